import java.util.*;

/**
 * What the generator expects to be in scope at a place. This is a good guess and no more: javac
 * has the last word on what compiles, and on what a name means.
 */
final class Visibility {
  private final Node program;
  private final Chance chance;
  /** By file: the classes and static members that its imports bring. */
  private final Map<Node, List<Node>> imported = new HashMap<>();

  Visibility(Node program, Chance chance) {
    this.program = program;
    this.chance = chance;
  }

  List<Node> imported(Node place) {
    return imported.computeIfAbsent(place.file(), file -> new ArrayList<>());
  }

  static boolean isAccessible(Node declaration, Node place) {
    if (declaration.has("private"))
      return declaration.file() == place.file();
    return declaration.has("public") || Classes.isInterface(declaration.parent)
        || declaration.packageName().equals(place.packageName())
        || declaration.has("protected")
        && place.around(Node.Kind.CLASS)
               .stream()
               .anyMatch(type -> Classes.ancestry(type).contains(declaration.parent));
  }

  static boolean canName(Node type, Node place) {
    if (type.parent.is(Node.Kind.BLOCK))
      return place.path().contains(type.parent);
    return !type.name().isEmpty() && isAccessible(type, place)
        && (!Classes.isMember(type) || canName(type.parent, place));
  }

  List<Node> classes(Node place) {
    return program.all(node -> node.is(Node.Kind.CLASS) && canName(node, place));
  }

  /** The classes around a place that have an instance there, from the inside out. */
  static List<Node> instances(Node place) {
    List<Node> classes = new ArrayList<>();
    for (Node node : place.path()) {
      if (node.is(Node.Kind.CLASS))
        classes.add(node);
      if (node.is(Node.Kind.FILE, Node.Kind.FIXTURE) || Classes.isStatic(node))
        break;
    }
    return classes;
  }

  static boolean hasEnclosingInstance(Node type, Node place) {
    return !Classes.isInner(type)
        || instances(place).stream().anyMatch(c -> Classes.ancestry(c).contains(type.parent));
  }

  /** The locals and parameters that have been generated around a place. */
  static List<Node> variables(Node place) {
    return place.path()
        .stream()
        .flatMap(node -> node.own(Node.Kind.LOCAL, Node.Kind.PARAMETER).stream())
        .toList();
  }

  String type(Node type, Node place) {
    String arguments = Classes.typeArguments(type);
    if (!Classes.isInner(type) || hasSimpleName(type, place))
      return name(type, place) + arguments;
    return type(type.parent, place) + "." + type.name() + arguments;
  }

  String name(Node type, Node place) {
    if (type.parent.is(Node.Kind.BLOCK) || hasSimpleName(type, place) && chance.percent(92))
      return type.name();
    return (Classes.isMember(type) ? name(type.parent, place) : type.packageName()) + "."
        + type.name();
  }

  private boolean hasSimpleName(Node type, Node place) {
    List<Node> inScope = new ArrayList<>();
    for (Node node : place.path()) inScope.addAll(Classes.members(node, Node.Kind.CLASS));
    for (Node file : program.children) {
      if (file.packageName().equals(place.packageName()))
        inScope.addAll(file.own(Node.Kind.CLASS));
    }
    inScope.addAll(imported(place));
    return inScope.stream().filter(c -> c.name().equals(type.name())).findFirst().orElse(null)
        == type;
  }
}
