import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.util.ElementFilter;

/**
 * A program apart from its names: the trees, with each reference reduced to its declaration and the
 * object that it uses, and what overrides what.
 */
final class Meaning {
  /** Each method with one that it overrides, in some class of the program. */
  final Set<List<Element>> overrides = new HashSet<>();

  private final Names names;
  private final Analysis analysis;
  private final Map<Element, Integer> numbers = new HashMap<>();
  private final List<String> words = new ArrayList<>();

  Meaning(Names names) {
    this.names = names;
    analysis = names.analysis;
    for (Element element : names.declarations.keySet()) numbers.put(element, numbers.size());
    for (CompilationUnitTree unit : analysis.units.values()) new ClassFinder().scan(unit, null);
    for (CompilationUnitTree unit : analysis.units.values()) new Writer().scan(unit, null);
  }

  boolean isSameAs(Meaning other) {
    return words.equals(other.words) && overridesAsIn(other);
  }

  boolean overridesAsIn(Meaning other) {
    return overrideIds().equals(other.overrideIds());
  }

  private List<String> overrideIds() {
    return overrides.stream()
        .map(pair -> id(pair.get(0)) + " " + id(pair.get(1)))
        .sorted()
        .toList();
  }

  private String id(Element element) {
    Integer number = numbers.get(names.written(element));
    if (number != null && names.generated.containsKey(element))
      return "#" + number + " " + element.getKind()
          + (element instanceof ExecutableElement method ? method.getParameters().size() : "");
    if (number != null)
      return "#" + number;
    if (element instanceof QualifiedNameable named)
      return named.getQualifiedName().toString();
    Element owner = element.getEnclosingElement();
    // A member that the compiler adds has the names of source classes in its signature.
    return id(owner) + "." + (numbers.containsKey(owner) ? element.getSimpleName() : element);
  }

  /** Numbers the anonymous classes and the constructors, and finds the overrides. */
  private final class ClassFinder extends TreePathScanner<Void, Void> {
    @Override
    public Void visitClass(ClassTree tree, Void unused) {
      var type = (TypeElement) analysis.trees.getElement(getCurrentPath());
      numbers.putIfAbsent(type, numbers.size());
      for (Element constructor : ElementFilter.constructorsIn(type.getEnclosedElements()))
        numbers.putIfAbsent(constructor, numbers.size());
      // An inherited method can implement an interface that only this class has.
      Map<Name, List<ExecutableElement>> methods = new HashMap<>();
      for (TypeElement owner : analysis.supertypes(type)) {
        for (ExecutableElement method : ElementFilter.methodsIn(owner.getEnclosedElements()))
          methods.computeIfAbsent(method.getSimpleName(), name -> new ArrayList<>()).add(method);
      }
      for (List<ExecutableElement> namesakes : methods.values()) findOverrides(namesakes, type);
      return super.visitClass(tree, null);
    }

    private void findOverrides(List<ExecutableElement> namesakes, TypeElement type) {
      for (ExecutableElement method : namesakes) {
        for (ExecutableElement other : namesakes) {
          if (analysis.elements.overrides(method, other, type))
            overrides.add(List.of(method, other));
        }
      }
    }
  }

  private final class Writer extends TreePathScanner<Void, Void> {
    @Override
    public Void scan(Tree tree, Void unused) {
      if (tree == null || tree instanceof ImportTree)
        return null;
      // What Lombok adds comes and goes with the names, and spells them in strings.
      if (analysis.isGenerated(tree))
        return super.scan(tree, null);
      if (tree instanceof AnnotationTree annotation
          && analysis.isLomboks(new TreePath(getCurrentPath(), tree)))
        return scan(annotation.getAnnotationType(), null);
      boolean isName = tree instanceof IdentifierTree || tree instanceof MemberSelectTree;
      boolean isAtom = tree instanceof LiteralTree || tree instanceof PrimitiveTypeTree;
      if (!isName)
        words.add(isAtom ? tree.toString() : tree.getKind().name());
      if (tree instanceof ModifiersTree modifiers)
        words.add(modifiers.getFlags().toString());
      return super.scan(tree, null);
    }

    @Override
    public Void visitNewClass(NewClassTree tree, Void unused) {
      if (!analysis.isGenerated(tree))
        words.add(id(analysis.trees.getElement(getCurrentPath())));
      return super.visitNewClass(tree, null);
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void unused) {
      return reference(null);
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
      return reference(tree.getExpression());
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
      return reference(tree.getQualifierExpression());
    }

    private Void reference(ExpressionTree qualifier) {
      if (analysis.isGenerated(getCurrentPath().getLeaf()))
        return scan(qualifier, null);
      Element element = analysis.trees.getElement(getCurrentPath());
      if (element == null)
        return null;
      words.add(id(element));
      boolean member = element.getKind().isField() || element.getKind() == ElementKind.METHOD;
      if (!member)
        return null;
      if (element.getModifiers().contains(Modifier.STATIC))
        return evaluated(qualifier);
      if (qualifier == null) {
        words.add("on " + id(implicitReceiver(element)));
        return null;
      }
      ExpressionTree object = withoutCasts(qualifier);
      Element self = analysis.trees.getElement(new TreePath(getCurrentPath(), object));
      String word = self == null ? "" : self.getSimpleName().toString();
      if (!word.equals("this") && !word.equals("super"))
        return scan(object, null);
      words.add("on " + id(self.getEnclosingElement()));
      if (word.equals("super") && element.getKind() == ElementKind.METHOD)
        words.add("not virtual");
      return null;
    }

    /** The qualifier of a static member matters only for its side effects, which names lack. */
    private Void evaluated(ExpressionTree qualifier) {
      ExpressionTree tree = withoutCasts(qualifier);
      if (tree instanceof MemberSelectTree select)
        return evaluated(select.getExpression());
      return tree instanceof IdentifierTree ? null : scan(tree, null);
    }

    private ExpressionTree withoutCasts(ExpressionTree tree) {
      if (tree instanceof ParenthesizedTree inner)
        return withoutCasts(inner.getExpression());
      return tree instanceof TypeCastTree cast ? withoutCasts(cast.getExpression()) : tree;
    }

    private Element implicitReceiver(Element member) {
      Element owner = member.getEnclosingElement();
      for (TreePath path = getCurrentPath(); path != null; path = path.getParentPath()) {
        if (!(path.getLeaf() instanceof ClassTree))
          continue;
        var type = (TypeElement) analysis.trees.getElement(path);
        boolean inherits = !member.getModifiers().contains(Modifier.PRIVATE);
        if (type.equals(owner) || (inherits && analysis.supertypes(type).contains(owner)))
          return type;
      }
      return owner;
    }
  }
}
