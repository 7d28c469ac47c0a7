import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.*;
import java.util.regex.*;
import javax.lang.model.element.*;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.*;
import javax.tools.*;

/** What javac makes of a program: its errors, its names, and its meaning apart from the names. */
final class Analysis {
  /** A name token, by the index of its file and its offset in characters. */
  record Name(int file, int offset, Element element) {
    String text() {
      return element.getSimpleName().toString();
    }
  }

  final List<String> errors = new ArrayList<>();
  final List<Name> declarations = new ArrayList<>();
  /** The names of constructors count as uses of their classes. */
  final List<Name> uses = new ArrayList<>();
  /** Each source method with a method that it overrides. */
  final List<List<Element>> overrides = new ArrayList<>();
  /** The trees, with each reference reduced to its declaration and the object that it uses. */
  final List<String> meaning = new ArrayList<>();

  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
  private final Map<Element, Integer> numbers = new HashMap<>();
  private final Trees trees;
  private final Types types;
  private final Elements elements;

  Analysis(List<Path> files, List<String> options) throws IOException {
    DiagnosticListener<JavaFileObject> listener = diagnostic -> {
      if (diagnostic.getKind() == Diagnostic.Kind.ERROR)
        errors.add(diagnostic.toString());
    };
    try (var manager = COMPILER.getStandardFileManager(listener, null, StandardCharsets.UTF_8)) {
      var task = (JavacTask) COMPILER.getTask(
          null, manager, listener, options, null, manager.getJavaFileObjectsFromPaths(files));
      trees = Trees.instance(task);
      types = task.getTypes();
      elements = task.getElements();
      List<CompilationUnitTree> units = new ArrayList<>();
      task.parse().forEach(units::add);
      task.analyze();
      if (!errors.isEmpty())
        return;
      for (int file = 0; file < units.size(); ++file) {
        new NameFinder(file, units.get(file)).scan(units.get(file), null);
      }
      for (CompilationUnitTree unit : units) new MeaningWriter().scan(unit, null);
      overrides.stream()
          .map(pair -> id(pair.get(0)) + " overrides " + id(pair.get(1)))
          .sorted()
          .forEach(meaning::add);
    }
  }

  boolean isDeclaredHere(Element element) {
    return numbers.containsKey(element);
  }

  private String id(Element element) {
    if (numbers.containsKey(element))
      return "#" + numbers.get(element);
    if (element instanceof QualifiedNameable named)
      return named.getQualifiedName().toString();
    Element owner = element.getEnclosingElement();
    // A member that the compiler adds has the names of source classes in its signature.
    return id(owner) + "." + (numbers.containsKey(owner) ? element.getSimpleName() : element);
  }

  private Set<TypeElement> supertypes(TypeElement type) {
    Set<TypeElement> all = new LinkedHashSet<>(List.of(type));
    for (TypeMirror direct : types.directSupertypes(type.asType())) {
      all.addAll(supertypes((TypeElement) types.asElement(direct)));
    }
    return all;
  }

  private final class NameFinder extends TreePathScanner<Void, Void> {
    private final int file;
    private final CompilationUnitTree unit;
    private final String text;

    NameFinder(int file, CompilationUnitTree unit) throws IOException {
      this.file = file;
      this.unit = unit;
      text = unit.getSourceFile().getCharContent(true).toString();
    }

    private int end(Tree tree) {
      return (int) trees.getSourcePositions().getEndPosition(unit, tree);
    }

    /** The name is the first such word after the given parts of the declaration. */
    private void declare(Tree... before) {
      Tree tree = getCurrentPath().getLeaf();
      Element element = trees.getElement(getCurrentPath());
      numbers.put(element, numbers.size());
      boolean constructor = element.getKind() == ElementKind.CONSTRUCTOR;
      if (constructor)
        element = element.getEnclosingElement();
      if (end(tree) < 0 || element.getSimpleName().isEmpty())
        return;
      int from = (int) trees.getSourcePositions().getStartPosition(unit, tree);
      for (Tree part : before) from = part == null ? from : Math.max(from, end(part));
      Matcher word = Pattern.compile("\\b" + Pattern.quote(element.getSimpleName() + "") + "\\b")
                         .matcher(text)
                         .region(from, end(tree));
      if (word.find())
        (constructor ? uses : declarations).add(new Name(file, word.start(), element));
    }

    private void use(CharSequence name) {
      Element element = trees.getElement(getCurrentPath());
      int offset = end(getCurrentPath().getLeaf()) - name.length();
      if (element != null && text.startsWith(element.getSimpleName().toString(), offset)) {
        uses.add(new Name(file, offset, element));
      }
    }

    @Override
    public Void visitClass(ClassTree tree, Void unused) {
      declare(tree.getModifiers());
      return super.visitClass(tree, null);
    }

    @Override
    public Void visitMethod(MethodTree tree, Void unused) {
      declare(tree.getModifiers(), tree.getReturnType());
      var method = (ExecutableElement) trees.getElement(getCurrentPath());
      var owner = (TypeElement) method.getEnclosingElement();
      for (TypeElement supertype : supertypes(owner)) {
        for (ExecutableElement other : ElementFilter.methodsIn(supertype.getEnclosedElements())) {
          if (elements.overrides(method, other, owner))
            overrides.add(List.of(method, other));
        }
      }
      return super.visitMethod(tree, null);
    }

    @Override
    public Void visitVariable(VariableTree tree, Void unused) {
      declare(tree.getModifiers(), tree.getType());
      return super.visitVariable(tree, null);
    }

    @Override
    public Void visitTypeParameter(TypeParameterTree tree, Void unused) {
      declare();
      return super.visitTypeParameter(tree, null);
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void unused) {
      use(tree.getName());
      return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
      use(tree.getIdentifier());
      return super.visitMemberSelect(tree, null);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
      use(tree.getName());
      return super.visitMemberReference(tree, null);
    }
  }

  private final class MeaningWriter extends TreePathScanner<Void, Void> {
    @Override
    public Void scan(Tree tree, Void unused) {
      if (tree == null || tree instanceof ImportTree)
        return null;
      boolean isName = tree instanceof IdentifierTree || tree instanceof MemberSelectTree;
      if (!isName)
        meaning.add(tree instanceof LiteralTree ? tree.toString() : tree.getKind().name());
      return super.scan(tree, null);
    }

    @Override
    public Void visitNewClass(NewClassTree tree, Void unused) {
      meaning.add(id(trees.getElement(getCurrentPath())));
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
      Element element = trees.getElement(getCurrentPath());
      if (element == null)
        return null;
      meaning.add(id(element));
      boolean member = element.getKind().isField() || element.getKind() == ElementKind.METHOD;
      if (!member || element.getModifiers().contains(Modifier.STATIC))
        return null;
      if (qualifier == null) {
        meaning.add("on " + id(implicitReceiver(element)));
        return null;
      }
      ExpressionTree object = withoutCasts(qualifier);
      Element self = trees.getElement(new TreePath(getCurrentPath(), object));
      String word = self == null ? "" : self.getSimpleName().toString();
      if (!word.equals("this") && !word.equals("super"))
        return scan(object, null);
      meaning.add("on " + id(self.getEnclosingElement()));
      if (word.equals("super") && element.getKind() == ElementKind.METHOD)
        meaning.add("not virtual");
      return null;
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
        var type = (TypeElement) trees.getElement(path);
        boolean inherits = !member.getModifiers().contains(Modifier.PRIVATE);
        if (type.equals(owner) || (inherits && supertypes(type).contains(owner)))
          return type;
      }
      return owner;
    }
  }
}
