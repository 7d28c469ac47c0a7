import com.sun.source.doctree.ReferenceTree;
import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import java.util.stream.Stream;
import javax.lang.model.element.*;
import javax.lang.model.type.TypeKind;

/**
 * The meaning of a module, member by member, so that it does not depend on where the members stand.
 * Given a move, it is the meaning that the module is to have afterwards.
 */
final class Outline extends MeaningWriter {
  /** `NAME` and `LINK` are references in code and in Javadoc. */
  enum Role { CODE, NAME, LINK, ACCESS }

  /** `spelledOut` is the class that a reference names through its package; or null. */
  record Word(Role role, String text, TreePath path, TypeElement spelledOut) {}

  static final String UNRESOLVED = "nothing";
  /** From the narrowest to the widest. */
  static final List<String> ACCESS = List.of("private", "package-private", "protected", "public");

  /** By the symbols of classes and members. A class has its header and the order of its members. */
  final Map<String, List<Word>> parts = new LinkedHashMap<>();
  final SortedSet<String> overrides = new TreeSet<>();
  final Map<CompilationUnitTree, FileNames> files = new LinkedHashMap<>();

  private final Symbols symbols;
  private final String moved;
  private final DocTrees docs;
  private final Map<String, Integer> initializers = new HashMap<>();
  private List<Word> words = new ArrayList<>();
  /** The class whose members are parts of their own. */
  private Tree holder;
  private FileNames file;

  /** `isBefore` tells whether the move is yet to be made. */
  Outline(Analysis analysis, Set<List<Element>> pairs, Move move, boolean isBefore) {
    super(analysis);
    symbols = new Symbols(analysis, isBefore ? move : null);
    moved = move.kind() == Move.Kind.PACKAGE ? "" : move.newSymbol();
    docs = (DocTrees) analysis.trees;
    for (CompilationUnitTree unit : analysis.units.values()) {
      file = new FileNames(analysis, unit);
      files.put(unit, file);
      scan(new TreePath(unit), null);
    }
    for (List<Element> pair : pairs)
      overrides.add(id(pair.get(0)) + " overrides " + id(pair.get(1)));
  }

  /** FILE:LINE:COL */
  String describe(TreePath path) {
    CompilationUnitTree unit = path.getCompilationUnit();
    long start = analysis.trees.getSourcePositions().getStartPosition(unit, path.getLeaf());
    int index = analysis.units.keySet()
                    .stream()
                    .filter(each -> analysis.units.get(each) == unit)
                    .findFirst()
                    .orElseThrow();
    return analysis.program.describe(new Place(index, (int) Math.max(start, 0)));
  }

  @Override
  protected String id(Element element) {
    return symbols.of(element);
  }

  @Override
  protected void write(String word) {
    words.add(new Word(Role.CODE, word, getCurrentPath(), null));
  }

  @Override
  protected void writeTarget(Element target) {
    words.add(new Word(Role.NAME, id(target), getCurrentPath(), spelledOut(getCurrentPath())));
  }

  /** Writes the implied ones too, since an interface implies others than a class does. */
  @Override
  protected void writeModifiers(ModifiersTree tree) {
    Element element = analysis.trees.getElement(getCurrentPath());
    Set<String> modifiers = new TreeSet<>();
    element.getModifiers().forEach(modifier -> modifiers.add(modifier.toString()));
    if (element.getEnclosingElement() instanceof PackageElement)
      modifiers.add("static");
    String access = ACCESS.stream().filter(modifiers::remove).findAny().orElse("package-private");
    // An implicit constructor has the access of its class.
    if (isWritten(getCurrentPath()))
      words.add(new Word(Role.ACCESS, access, getCurrentPath(), null));
    write(modifiers + " " + id(element));
    writeLinks();
  }

  @Override
  public Void visitCompilationUnit(CompilationUnitTree unit, Void unused) {
    holder = unit;
    if (unit.getSourceFile().getName().endsWith("package-info.java"))
      scan(unit.getPackage(), null);
    return scan(unit.getTypeDecls(), null);
  }

  @Override
  public Void visitPackage(PackageTree tree, Void unused) {
    writeLinks();
    return scan(tree.getAnnotations(), null);
  }

  @Override
  public Void scan(Tree tree, Void unused) {
    if (tree instanceof ModuleTree || tree instanceof EmptyStatementTree)
      return null;
    if (tree == null || getCurrentPath().getLeaf() != holder || !isPart(tree))
      return super.scan(tree, null);
    String symbol = symbolOfPart(tree);
    if (holder instanceof ClassTree && !symbol.equals(moved))
      write(symbol);
    List<Word> outerWords = words;
    Tree outer = holder;
    words = parts.computeIfAbsent(symbol, key -> new ArrayList<>());
    holder = tree instanceof ClassTree ? tree : null;
    symbols.enter(symbol);
    super.scan(tree, null);
    words = outerWords;
    holder = outer;
    return null;
  }

  private static boolean isPart(Tree tree) {
    return tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree
        || tree instanceof BlockTree || tree instanceof PackageTree;
  }

  private String symbolOfPart(Tree tree) {
    if (!(tree instanceof BlockTree))
      return id(analysis.trees.getElement(new TreePath(getCurrentPath(), tree)));
    String owner = id(analysis.trees.getElement(getCurrentPath()));
    return owner + "#initializer " + initializers.merge(owner, 1, Integer::sum);
  }

  private boolean isWritten(TreePath path) {
    return !analysis.isGenerated(path.getLeaf())
        && analysis.trees.getSourcePositions().getEndPosition(
               path.getCompilationUnit(), path.getLeaf())
        >= 0;
  }

  private TypeElement spelledOut(TreePath path) {
    Tree qualifier = null;
    if (path.getLeaf() instanceof MemberSelectTree select)
      qualifier = select.getExpression();
    else if (path.getLeaf() instanceof MemberReferenceTree reference)
      qualifier = reference.getQualifierExpression();
    if (qualifier == null)
      return null;
    var left = new TreePath(path, qualifier);
    if (!(analysis.trees.getElement(left) instanceof PackageElement))
      return spelledOut(left);
    return isWritten(path) && analysis.trees.getElement(path) instanceof TypeElement type ? type
                                                                                          : null;
  }

  private void writeLinks() {
    TreePath path = getCurrentPath();
    var comment = docs.getDocCommentTree(path);
    if (comment == null)
      return;
    write("Javadoc");
    new DocTreePathScanner<Void, Void>() {
      @Override
      public Void visitReference(ReferenceTree link, Void unused) {
        writeLink(path, link.getSignature(),
            exactOverload(docs.getElement(getCurrentPath()), link.getSignature()));
        return null;
      }
    }.scan(new DocTreePath(path, comment), null);
  }

  /** Before JDK 19, javac takes any overload whose parameters are supertypes of the link's. */
  private Element exactOverload(Element found, String signature) {
    if (!(found instanceof ExecutableElement) || !signature.contains("("))
      return found;
    String written = simpleParameters(signature);
    return Stream
        .concat(Stream.of(found), found.getEnclosingElement().getEnclosedElements().stream())
        .filter(other
            -> other instanceof ExecutableElement
                && other.getSimpleName().equals(found.getSimpleName()))
        .filter(other -> simpleParameters(new Symbols(analysis, null).of(other)).equals(written))
        .findFirst()
        .orElse(found);
  }

  private static String simpleParameters(String signature) {
    return signature.substring(signature.lastIndexOf('('))
        .replace("...", "[]")
        .replaceAll("[\\w$]+\\.|\\s", "");
  }

  private void writeLink(TreePath path, String signature, Element target) {
    boolean resolves = target != null && target.asType().getKind() != TypeKind.ERROR;
    TypeElement top = null;
    for (Element each = target; resolves && each != null; each = each.getEnclosingElement()) {
      if (each instanceof TypeElement type)
        top = type;
    }
    boolean hasPackage = top != null && !top.getQualifiedName().equals(top.getSimpleName())
        && signature.startsWith(top.getQualifiedName().toString());
    file.addLink(signature);
    words.add(
        new Word(Role.LINK, resolves ? id(target) : UNRESOLVED, path, hasPackage ? top : null));
  }
}
