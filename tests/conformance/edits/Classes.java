import java.util.*;

/** What the generator and the edits need to know about the classes of a tree. */
final class Classes {
  private Classes() {}

  static boolean isInterface(Node type) {
    return type.has("interface");
  }

  static boolean isGeneric(Node type) {
    return !type.own(Node.Kind.TYPE_PARAMETER).isEmpty();
  }

  static boolean isMember(Node declaration) {
    return declaration.parent.is(Node.Kind.CLASS);
  }

  static boolean isStatic(Node declaration) {
    return declaration.has("static") || isInterface(declaration)
        || isInterface(declaration.parent) && !declaration.is(Node.Kind.METHOD);
  }

  static boolean isInner(Node type) {
    return isMember(type) && !isStatic(type);
  }

  static boolean hasCanonicalName(Node type) {
    return type.parent.is(Node.Kind.FILE) || isMember(type) && hasCanonicalName(type.parent);
  }

  static String canonicalName(Node type) {
    return (isMember(type) ? canonicalName(type.parent) : type.packageName()) + "." + type.name();
  }

  /** Every generic class is used with the same argument, so that no edit mixes two. */
  static String typeArguments(Node type) {
    return isGeneric(type) ? "<String>" : "";
  }

  static Optional<Node> superclass(Node type) {
    return type.supertypes.stream().filter(supertype -> !isInterface(supertype)).findFirst();
  }

  /** The class and all its supertypes, nearest first. An edit may have made a cycle. */
  static List<Node> ancestry(Node type) {
    List<Node> found = new ArrayList<>(List.of(type));
    for (int index = 0; index < found.size(); ++index)
      found.get(index).supertypes.stream().filter(s -> !found.contains(s)).forEach(found::add);
    return found;
  }

  /** The class and all its subtypes. */
  static List<Node> progeny(Node type) {
    return type.file().parent.all(
        node -> node.is(Node.Kind.CLASS) && ancestry(node).contains(type));
  }

  /** The members of a class and of its supertypes, whether or not they are hidden. */
  static List<Node> members(Node type, Node.Kind... kinds) {
    return ancestry(type).stream().flatMap(owner -> owner.own(kinds).stream()).toList();
  }

  static List<Node> abstractMethods(Node type) {
    return members(type, Node.Kind.METHOD).stream().filter(m -> m.has("abstract")).toList();
  }

  static List<String> signature(Node method) {
    return method.own(Node.Kind.PARAMETER).stream().map(parameter -> parameter.detail).toList();
  }
}
