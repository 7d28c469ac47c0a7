import java.util.*;

/**
 * Generates the files, classes and imports of a program. Most of it compiles; {@link Specimen}
 * prunes the rest. `Main` calls each package's `Run`, which uses that package's classes.
 */
final class ProgramGenerator {
  private final Node program = new Node(Node.Kind.PROGRAM);
  private final Chance chance;
  private final Visibility visibility;
  private final MemberGenerator members;

  static Node generate(long seed) {
    return new ProgramGenerator(seed).generate();
  }

  private ProgramGenerator(long seed) {
    chance = new Chance(seed);
    visibility = new Visibility(program, chance);
    members = new MemberGenerator(chance, visibility);
  }

  private Node generate() {
    List<String> packages = Vocabulary.PACKAGES.subList(0, chance.pick(List.of(1, 2, 2, 3)));
    for (int count = chance.between(2, 4); count > 0; --count) addTopLevel(chance.pick(packages));
    for (int count = chance.between(1, 3); count > 0; --count)
      addNested(chance.pick(program.all(Node.Kind.CLASS)));
    List<Node> classes = program.all(Node.Kind.CLASS);
    List<String> used = classes.stream().map(Node::packageName).distinct().toList();
    List<Node> drivers = used.stream().map(this::addDriver).toList();
    for (Node file : program.children) addTypeImports(file);
    // A supertype stands earlier than its subtypes, so there is no cycle.
    for (int index = 0; index < classes.size(); ++index)
      members.addSupertypes(classes.get(index), classes.subList(0, index));
    classes.forEach(members::declareMembers);
    for (Node file : program.children) addStaticImport(file);
    classes.forEach(members::defineMembers);
    for (Node driver : drivers) members.statements.drive(driver, classes);
    addMain(used);
    program.open(Node.Kind.FILE, new Node(Node.Kind.FIXTURE, LogClass.SOURCE.strip())).detail =
        LogClass.PATH;
    int id = 0;
    for (Node node : program.all(node -> true)) node.id = ++id;
    return program;
  }

  private void addTopLevel(String packageName) {
    String name = chance.pick(Vocabulary.CLASSES);
    Node file = Node.file(packageName, name);
    if (program.children.stream().anyMatch(other -> other.detail.equals(file.detail)))
      return;
    program.add(file);
    members.addClass(file, chance.percent(75) ? "public " : "", chance.percent(22), name);
  }

  private void addNested(Node outer) {
    List<String> names = new ArrayList<>(Vocabulary.CLASSES);
    outer.around(Node.Kind.CLASS).forEach(type -> names.remove(type.name()));
    outer.own(Node.Kind.CLASS).forEach(type -> names.remove(type.name()));
    boolean isInterface = chance.percent(12);
    String modifiers = Classes.isInterface(outer)
        ? ""
        : members.access() + (!isInterface && chance.percent(35) ? "static " : "");
    chance.any(names).ifPresent(name -> members.addClass(outer, modifiers, isInterface, name));
  }

  /** Gives the body of the package's `run`. */
  private Node addDriver(String packageName) {
    Node file = Node.file(packageName, "Run");
    program.add(file);
    Node driver = file.open(Node.Kind.FIXTURE, "\npublic class Run {\n  public static void run() ");
    Node body = driver.open(Node.Kind.BLOCK, "{", new Node(Node.Kind.END, "\n  }"));
    driver.add("\n}");
    return body;
  }

  private void addMain(List<String> packages) {
    var main = new Node(Node.Kind.FIXTURE, "public class Main {\n",
        "  public static void main(String[] arguments) {");
    for (String name : packages) main.open(Node.Kind.OPTIONAL, "\n    " + name + ".Run.run();");
    main.add("\n    System.out.println(\"end\");\n  }\n}");
    program.open(Node.Kind.FILE, main).detail = "Main.java";
  }

  private void addTypeImports(Node file) {
    for (Node type : visibility.classes(file)) {
      boolean isNear = !Classes.isMember(type) && type.packageName().equals(file.packageName());
      if (isNear || type.file() == file || !chance.percent(Classes.isMember(type) ? 25 : 65))
        continue;
      String name = Classes.canonicalName(type);
      addImport(file, chance.percent(65) ? name : name.replaceFirst("\\w+$", "*"), List.of(type));
    }
  }

  private void addStaticImport(Node file) {
    List<Node> candidates = new ArrayList<>();
    for (Node type : visibility.classes(file)) {
      for (Node member : type.own(Node.Kind.FIELD, Node.Kind.METHOD)) {
        if (type.file() != file && Classes.isStatic(member)
            && Visibility.isAccessible(member, file))
          candidates.add(member);
      }
    }
    if (candidates.isEmpty() || chance.percent(45))
      return;
    Node member = chance.pick(candidates);
    String owner = "static " + Classes.canonicalName(member.parent);
    if (chance.percent(50))
      addImport(file, owner + "." + member.name(), List.of(member));
    else
      addImport(file, owner + ".*",
          candidates.stream().filter(other -> other.parent == member.parent).toList());
  }

  private void addImport(Node file, String what, List<Node> declarations) {
    file.insert(file.children.size() - 1, new Node(Node.Kind.IMPORT, "\nimport " + what + ";"));
    visibility.imported(file).addAll(declarations);
  }
}
