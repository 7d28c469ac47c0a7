import java.util.*;
import java.util.function.Predicate;

/** The edits that move a declaration. They adapt its modifiers to the new place. */
final class Moves {
  private Moves() {}

  static void moveClass(Node program, Picker picker) {
    Node type = picker.node(program.all(node
        -> node.is(Node.Kind.CLASS) && (Classes.isMember(node) || node.parent.is(Node.Kind.FILE))));
    if (picker.percent(50)) {
      moveInto(picker.node(hosts(program, type, host -> true)), type, picker);
      return;
    }
    List<String> packages = new ArrayList<>(Vocabulary.PACKAGES);
    packages.removeIf(name
        -> program.children.stream().anyMatch(
            file -> file.detail.equals(name + "/" + type.name() + ".java")));
    Node file = Node.file(picker.item(packages), type.name());
    if (type.parent.is(Node.Kind.FILE))
      type.parent.own(Node.Kind.IMPORT).forEach(file::add);
    if (Classes.isInterface(type.parent))
      addModifier(type, "public");
    dropModifiers(type, "static", "private", "protected");
    Specimen.remove(type);
    program.add(file.add(type));
  }

  static void moveMember(Node program, Picker picker) {
    // An instance member that is used can seldom leave its objects.
    boolean onlyStatic = picker.percent(70);
    Node member = picker.node(program.all(node
        -> isMovable(node) && !node.is(Node.Kind.CLASS)
            && (!onlyStatic || Classes.isStatic(node))));
    moveInto(picker.node(hosts(program, member, host -> true)), member, picker);
  }

  static void pullUp(Node program, Picker picker) {
    Node member =
        picker.node(program.all(node -> isMovable(node) && !node.parent.supertypes.isEmpty()));
    moveInto(
        picker.node(hosts(program, member, member.parent.supertypes::contains)), member, picker);
  }

  static void pushDown(Node program, Picker picker) {
    List<Node> supertypes =
        program.all(Node.Kind.CLASS).stream().flatMap(type -> type.supertypes.stream()).toList();
    Node member =
        picker.node(program.all(node -> isMovable(node) && supertypes.contains(node.parent)));
    Node host =
        picker.node(hosts(program, member, type -> type.supertypes.contains(member.parent)));
    moveInto(host, member, picker);
  }

  static void reorder(Node program, Picker picker) {
    Node member =
        picker.node(program.all(node -> isMovable(node) || node.is(Node.Kind.CONSTRUCTOR)));
    member.remove();
    addMember(member.parent, member, picker);
  }

  static void addMember(Node host, Node member, Picker picker) {
    Node next = picker.node(host.own(
        Node.Kind.FIELD, Node.Kind.METHOD, Node.Kind.CONSTRUCTOR, Node.Kind.CLASS, Node.Kind.END));
    host.insert(next.index(), member);
  }

  /** An abstract method would leave other classes without an implementation. */
  private static boolean isMovable(Node node) {
    return node.is(Node.Kind.FIELD, Node.Kind.METHOD, Node.Kind.CLASS) && Classes.isMember(node)
        && !node.has("abstract");
  }

  /** An interface would make a field static and final, which changes when it gets its value. */
  private static List<Node> hosts(Node program, Node member, Predicate<Node> test) {
    boolean needsClass = member.is(Node.Kind.FIELD) && !Classes.isStatic(member);
    return program.all(host
        -> host.is(Node.Kind.CLASS) && host != member.parent && test.test(host)
            && !host.path().contains(member) && !(needsClass && Classes.isInterface(host)));
  }

  private static void moveInto(Node host, Node member, Picker picker) {
    boolean isMethod = member.is(Node.Kind.METHOD);
    if (Classes.isInterface(member.parent) && !member.has("private"))
      addModifier(member, "public");
    if (Classes.isStatic(member) || member.parent.is(Node.Kind.FILE))
      addModifier(member, "static");
    if (Classes.isInterface(host)) {
      dropModifiers(member, "protected", isMethod ? "final" : "private");
      if (isMethod && !member.has("static") && !member.has("private"))
        addModifier(member, "default");
    } else {
      dropModifiers(member, "default");
    }
    Specimen.remove(member);
    addMember(host, member, picker);
  }

  private static void addModifier(Node declaration, String word) {
    if (!declaration.has(word))
      declaration.own(Node.Kind.MODIFIERS).get(0).add(word + " ");
  }

  private static void dropModifiers(Node declaration, String... words) {
    declaration.own(Node.Kind.MODIFIERS)
        .get(0)
        .children.removeIf(t -> List.of(words).contains(t.text));
  }
}
