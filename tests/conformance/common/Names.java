import com.sun.source.tree.*;
import com.sun.source.util.*;
import com.sun.tools.javac.tree.JCTree;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.util.*;

/**
 * The names that are written in a program, with what javac resolves them to. Packages, modules,
 * labels, keywords, an array's length, comments and the trees that javac adds have none.
 */
final class Names {
  final Analysis analysis;
  /** In the order of the trees, which a rename keeps. */
  final Map<Element, Place> declarations = new LinkedHashMap<>();
  /** Only a static import can have several targets. */
  final NavigableMap<Place, List<Element>> references = new TreeMap<>();
  /** The names in constructors' declarations, with their classes. */
  final Map<Place, Element> constructors = new HashMap<>();
  /** The field of a record's component, for its implicit accessor and compact parameter. */
  private final Map<Element, Element> implied = new HashMap<>();
  /** From the start to the end of each of Lombok's annotations. */
  private final NavigableMap<Place, Place> lombokOptions = new TreeMap<>();
  /** The string literals in those that name a field. */
  final Map<Place, Element> mentions = new HashMap<>();
  /** Lombok's members, each with the field, parameter or class that it is made from. */
  final Map<Element, Element> generated = new HashMap<>();

  Names(Analysis analysis) {
    this.analysis = analysis;
    analysis.units.forEach((file, unit) -> new Finder(file).scan(unit, null));
  }

  /** The element whose written name declares this one; most often, itself. */
  Element written(Element element) {
    Element origin = generated.getOrDefault(element, element);
    return implied.getOrDefault(origin, origin);
  }

  /** Such as a field's name in a string, or an annotation that Lombok moves to what it adds. */
  boolean isForLombok(Place place) {
    var around = lombokOptions.floorEntry(place);
    return around != null && place.compareTo(around.getValue()) < 0;
  }

  static Element fieldOf(Element record, Name component) {
    return ElementFilter.fieldsIn(record.getEnclosedElements())
        .stream()
        .filter(field -> field.getSimpleName().equals(component))
        .findFirst()
        .orElseThrow();
  }

  private final class Finder extends TreePathScanner<Void, Void> {
    private final int file;
    private final String text;
    private final NavigableMap<Integer, Source.Token> tokens;

    Finder(int file) {
      this.file = file;
      Source source = analysis.program.sources().get(file);
      text = source.text();
      tokens = source.tokens();
    }

    private Element element() {
      return analysis.trees.getElement(getCurrentPath());
    }

    /** Negative if javac added the tree. */
    private int end(Tree tree) {
      if (analysis.isGenerated(tree))
        return -1;
      return (int) analysis.trees.getSourcePositions().getEndPosition(
          analysis.units.get(file), tree);
    }

    /** javac points at the name of a method or variable, but at the first modifier of a type. */
    private Place placeOfName(Tree tree, Name name, List<? extends Tree> annotations) {
      int from = ((JCTree) tree).pos;
      for (Tree annotation : annotations) from = Math.max(from, end(annotation));
      for (Source.Token token : tokens.tailMap(from, true).values()) {
        if (name.toString().equals(token.name()))
          return new Place(file, token.start());
      }
      throw new IllegalStateException("no token declares " + name);
    }

    private void declare(Tree tree, List<? extends Tree> annotations) {
      Element element = element();
      if (analysis.isGenerated(tree)) {
        if (element.getEnclosingElement() instanceof TypeElement
            && !(tree instanceof TypeParameterTree))
          generated.put(element, Lombok.origin(element, analysis));
        return;
      }
      declarations.put(element, placeOfName(tree, element.getSimpleName(), annotations));
    }

    /** A reference's name ends its tree, except that a resource of a `try` includes its `;`. */
    private void refer(Tree tree, Name name, List<Element> targets) {
      int end = end(tree);
      var last = tokens.lowerEntry(end);
      if (last == null || last.getValue().end() != end)
        return;
      if (text.charAt(end - 1) == ';')
        last = tokens.lowerEntry(last.getKey());
      if (name.toString().equals(last.getValue().name()))
        references.putIfAbsent(new Place(file, last.getKey()), targets);
    }

    private void refer(Tree tree, Name name) {
      Element target = element();
      if (target == null || target instanceof PackageElement || target instanceof ModuleElement)
        return;
      if (target.toString().equals("lombok.val") && !isInImport())
        return;
      // In `new A() {}`, javac turns the name into one for the constructor.
      if (target.getKind() == ElementKind.CONSTRUCTOR)
        target = target.getEnclosingElement();
      refer(tree, name, List.of(target));
    }

    private boolean isInImport() {
      return getCurrentPath().getParentPath().getLeaf() instanceof ImportTree;
    }

    @Override
    public Void visitLiteral(LiteralTree tree, Void unused) {
      var place = new Place(file, ((JCTree) tree).pos);
      if (!(tree.getValue() instanceof String name) || end(tree) < 0 || !isForLombok(place))
        return null;
      TreePath owner = getCurrentPath();
      while (!(owner.getLeaf() instanceof ClassTree)) owner = owner.getParentPath();
      for (Element field :
          ElementFilter.fieldsIn(analysis.trees.getElement(owner).getEnclosedElements())) {
        if (field.getSimpleName().contentEquals(name))
          mentions.put(place, field);
      }
      return null;
    }

    /** javac resolves a single static import to no one member, since it imports all of its name. */
    @Override
    public Void visitImport(ImportTree tree, Void unused) {
      if (tree.isStatic() && tree.getQualifiedIdentifier() instanceof MemberSelectTree select) {
        var owner = (TypeElement) analysis.trees.getElement(
            new TreePath(getCurrentPath(), select.getExpression()));
        refer(select, select.getIdentifier(),
            analysis.elements.getAllMembers(owner)
                .stream()
                .filter(member -> member.getSimpleName().equals(select.getIdentifier()))
                .filter(member -> member.getModifiers().contains(Modifier.STATIC))
                .map(member -> (Element) member)
                .toList());
      }
      return super.visitImport(tree, null);
    }

    @Override
    public Void visitAnnotation(AnnotationTree tree, Void unused) {
      if (analysis.isLomboks(getCurrentPath()) && end(tree) >= 0)
        lombokOptions.put(new Place(file, ((JCTree) tree).pos), new Place(file, end(tree)));
      return super.visitAnnotation(tree, null);
    }

    @Override
    public Void visitClass(ClassTree tree, Void unused) {
      // The supertype of an anonymous class is written in its `new`.
      if (tree.getSimpleName().isEmpty())
        return scan(tree.getMembers(), null);
      declare(tree, tree.getModifiers().getAnnotations());
      super.visitClass(tree, null);
      for (RecordComponentElement component : ((TypeElement) element()).getRecordComponents()) {
        if (!declarations.containsKey(component.getAccessor()))
          implied.put(component.getAccessor(), fieldOf(element(), component.getSimpleName()));
      }
      return null;
    }

    @Override
    public Void visitMethod(MethodTree tree, Void unused) {
      // Lombok moves some initializers into its methods.
      if (analysis.isGenerated(tree) && tree.getReturnType() != null) {
        declare(tree, List.of());
        return scan(tree.getBody(), null);
      }
      if (end(tree) < 0)
        return null;
      if (tree.getReturnType() != null) {
        declare(tree, List.of());
      } else {
        Element type = element().getEnclosingElement();
        constructors.put(placeOfName(tree, type.getSimpleName(), List.of()), type);
      }
      return super.visitMethod(tree, null);
    }

    @Override
    public Void visitVariable(VariableTree tree, Void unused) {
      boolean ofCompactConstructor =
          end(tree) < 0 && getCurrentPath().getParentPath().getLeaf() instanceof MethodTree;
      boolean isReceiver = tree.getNameExpression() != null;
      if (ofCompactConstructor)
        implied.put(element(),
            fieldOf(element().getEnclosingElement().getEnclosingElement(), tree.getName()));
      else if (!isReceiver && !tree.getName().isEmpty())
        declare(tree, List.of());
      return super.visitVariable(tree, null);
    }

    @Override
    public Void visitTypeParameter(TypeParameterTree tree, Void unused) {
      declare(tree, tree.getAnnotations());
      return super.visitTypeParameter(tree, null);
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void unused) {
      refer(tree, tree.getName());
      return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
      boolean isArrayLength = tree.getIdentifier().contentEquals("length") && element() != null
          && element().getKind().isField() && isOfArray(element());
      if (!isArrayLength)
        refer(tree, tree.getIdentifier());
      return super.visitMemberSelect(tree, null);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
      refer(tree, tree.getName());
      return super.visitMemberReference(tree, null);
    }
  }

  /** javac keeps `length` and `clone` in a class of its own, which is in no package. */
  static boolean isOfArray(Element member) {
    return member.getEnclosingElement() instanceof TypeElement owner
        && owner.getQualifiedName().contentEquals("Array")
        && !(owner.getEnclosingElement() instanceof PackageElement);
  }
}
