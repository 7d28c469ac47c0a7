import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import java.util.regex.*;
import javax.lang.model.element.*;

/** The simple names in one file, which decide what it can import and what it has to. */
final class FileNames {
  private static final Pattern FIRST_NAME = Pattern.compile("(?<![.#\\w$])[\\w$]+");

  private final Analysis analysis;
  private final CompilationUnitTree unit;
  private final Set<String> inLinks = new HashSet<>();
  private final Set<String> inCode = new HashSet<>();
  /** The types and variables that the file declares, or names without a qualifier. */
  private final Map<String, Set<Element>> meanings = new HashMap<>();

  FileNames(Analysis analysis, CompilationUnitTree unit) {
    this.analysis = analysis;
    this.unit = unit;
    new Finder().scan(unit, null);
  }

  void addLink(String signature) {
    FIRST_NAME.matcher(signature).results().map(MatchResult::group).forEach(inLinks::add);
  }

  /** Whether the class's simple name means something else in the file, or at `use`. */
  boolean importWouldClash(TypeElement type, TreePath use) {
    String name = type.getSimpleName().toString();
    if (meanings.getOrDefault(name, Set.of()).stream().anyMatch(other -> !other.equals(type)))
      return true;
    for (ImportTree line : unit.getImports()) {
      if (lastName(line).equals(name) && !nameOf(line).equals(type.getQualifiedName().toString()))
        return true;
    }
    if (inLinks.contains(name) && !inCode.contains(name) && hasNamesakeInSight(type))
      return true;
    for (TreePath path = use; path != null; path = path.getParentPath()) {
      if (path.getLeaf() instanceof ClassTree && hasMemberNamed(path, type.getSimpleName()))
        return true;
    }
    return false;
  }

  /** The single imports that are unused, repeated, or of a class in the file's own package. */
  List<ImportTree> idleImports() {
    Set<String> seen = new HashSet<>();
    List<ImportTree> idle = new ArrayList<>();
    for (ImportTree line : unit.getImports()) {
      String name = lastName(line);
      boolean isUsed = name.equals("*") || inCode.contains(name) || inLinks.contains(name);
      boolean isNear = !name.equals("*") && nameOf(line).equals(unit.getPackageName() + "." + name);
      if (!seen.add(line.toString()) || !isUsed || isNear)
        idle.add(line);
    }
    return idle;
  }

  static String lastName(ImportTree line) {
    return ((MemberSelectTree) line.getQualifiedIdentifier()).getIdentifier().toString();
  }

  private static String nameOf(ImportTree line) {
    return line.getQualifiedIdentifier().toString();
  }

  private boolean hasMemberNamed(TreePath type, Name name) {
    return analysis.elements.getAllMembers((TypeElement) analysis.trees.getElement(type))
        .stream()
        .anyMatch(member
            -> !(member instanceof ExecutableElement) && member.getSimpleName().equals(name));
  }

  /** One that a link by the simple name could mean. */
  private boolean hasNamesakeInSight(TypeElement type) {
    List<String> holders = new ArrayList<>(List.of("java.lang.*", unit.getPackageName() + ".*"));
    unit.getImports().forEach(line -> holders.add(nameOf(line)));
    return holders.stream()
        .filter(holder -> holder.endsWith("*"))
        .map(holder -> analysis.elements.getTypeElement(holder.replace("*", type.getSimpleName())))
        .anyMatch(other -> other != null && !other.equals(type));
  }

  private final class Finder extends TreePathScanner<Void, Void> {
    private void note() {
      Element element = analysis.trees.getElement(getCurrentPath());
      if (element != null && !(element instanceof ExecutableElement))
        meanings.computeIfAbsent(element.getSimpleName().toString(), name -> new HashSet<>())
            .add(element);
    }

    @Override
    public Void visitImport(ImportTree tree, Void unused) {
      return null;
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void unused) {
      inCode.add(tree.getName().toString());
      note();
      return null;
    }

    @Override
    public Void visitClass(ClassTree tree, Void unused) {
      note();
      return super.visitClass(tree, null);
    }

    @Override
    public Void visitVariable(VariableTree tree, Void unused) {
      note();
      return super.visitVariable(tree, null);
    }

    @Override
    public Void visitTypeParameter(TypeParameterTree tree, Void unused) {
      note();
      return super.visitTypeParameter(tree, null);
    }
  }
}
