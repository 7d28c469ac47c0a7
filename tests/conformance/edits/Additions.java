import java.util.*;

/** The edits that add text. It names classes in full, so that the tree knows what it means. */
final class Additions {
  private Additions() {}

  static void field(Node program, Picker picker) {
    Node host = picker.node(program.all(Node.Kind.CLASS));
    String modifiers = access(host, picker) + picker.word("", "static ", "final ", "static final ");
    Moves.addMember(host, added(host, modifiers + variable(picker)), picker);
  }

  static void local(Node program, Picker picker) {
    Node next = picker.node(program.all(Node.Kind.STATEMENT, Node.Kind.LOCAL));
    next.parent.insert(next.index(), added(next.parent, variable(picker)));
  }

  static void overload(Node program, Picker picker) {
    Node host = picker.node(program.all(Node.Kind.CLASS));
    String name = picker.node(program.all(Node.Kind.METHOD)).name();
    String parameter = picker.item(Vocabulary.PARAMETERS);
    boolean isStatic = picker.percent(25);
    if (!isStatic && wouldOverride(host, name, parameter))
      throw new Picker.NoCandidate();
    String modifiers = access(host, picker)
        + (isStatic                         ? "static "
                : Classes.isInterface(host) ? "default "
                                            : "");
    String text = modifiers + picker.word("String ", "Object ") + name + parameters(parameter);
    Moves.addMember(host, added(host, text + " { return \"added\"; }"), picker);
  }

  static void constructor(Node program, Picker picker) {
    Node host = picker.node(program.all(
        node -> node.is(Node.Kind.CLASS) && !Classes.isInterface(node) && !node.name().isEmpty()));
    String parameter = picker.item(Vocabulary.PARAMETERS);
    String text = access(host, picker) + host.name() + parameters(parameter) + " { }";
    Moves.addMember(host, added(host, text), picker);
  }

  static void anImport(Node program, Picker picker) {
    Node file = picker.node(program.all(node -> node.is(Node.Kind.FILE) && node.has("package")));
    Node type = picker.node(
        program.all(node -> node.is(Node.Kind.CLASS) && Classes.hasCanonicalName(node)));
    String name = Classes.canonicalName(type);
    String what = picker.word(name, name.replaceFirst("\\w+$", "*"), "static " + name + ".*", "");
    if (what.isEmpty()) {
      Node member = picker.node(type.all(
          node -> node.parent == type && !node.name().isEmpty() && Classes.isStatic(node)));
      what = "static " + name + "." + member.name();
    }
    file.insert(file.children.size() - 1, added(file, "import " + what + ";"));
  }

  static void supertype(Node program, Picker picker) {
    Node host =
        picker.node(program.all(node -> node.is(Node.Kind.CLASS) && !node.name().isEmpty()));
    boolean takesClass = !Classes.isInterface(host) && host.own(Node.Kind.EXTENDS).isEmpty();
    boolean allowsCycleOrRepeat = picker.percent(4);
    Node supertype = picker.node(program.all(type
        -> isHarmlessSupertype(type) && (takesClass || Classes.isInterface(type))
            && !sharesGenericSupertype(host, type)
            && (allowsCycleOrRepeat || !isCycleOrRepeat(host, type))));
    boolean extend = Classes.isInterface(supertype) == Classes.isInterface(host);
    Node.Kind kind = extend ? Node.Kind.EXTENDS : Node.Kind.IMPLEMENTS;
    if (host.own(kind).isEmpty()) {
      List<Node> before = host.own(Node.Kind.NAME, Node.Kind.TYPE_PARAMETER, Node.Kind.EXTENDS);
      host.insert(before.get(before.size() - 1).index() + 1,
          new Node(kind, (extend ? " extends " : " implements ") + type(supertype)));
    } else {
      host.own(kind).get(0).add(", " + type(supertype));
    }
    host.supertypes.add(supertype);
  }

  /** Puts a statement into a method of an anonymous class, and calls that. */
  static void wrap(Node program, Picker picker) {
    Node statement = picker.node(program.all(
        node -> node.is(Node.Kind.STATEMENT) && !node.around(Node.Kind.CLASS).isEmpty()));
    Node block = statement.parent;
    var wrapper = new Node(Node.Kind.CLASS);
    wrapper.id = -statement.id;
    String supertype = "Object";
    String method = picker.word("wrapped", "m", "n");
    if (picker.percent(60)) {
      wrapper.supertypes.add(picker.node(program.all(Additions::isHarmlessSupertype)));
      supertype = type(wrapper.supertypes.get(0));
      method = "wrapped";
    }
    block.insert(statement.index(),
        added(block, "new " + supertype + "()").add(wrapper, "." + method + "();"));
    statement.remove();
    wrapper.add(" { void " + method + "() ", new Node(Node.Kind.BLOCK, "{", statement, " }"),
        new Node(Node.Kind.END, " }"));
  }

  private static boolean isCycleOrRepeat(Node host, Node supertype) {
    return host.supertypes.contains(supertype)
        || Classes.ancestry(supertype).stream().anyMatch(type -> type.path().contains(host));
  }

  /** It asks for no method, and a call of its constructor without arguments prints nothing. */
  private static boolean isHarmlessSupertype(Node type) {
    if (!type.is(Node.Kind.CLASS) || !Classes.hasCanonicalName(type))
      return false;
    for (Node constructor : Classes.members(type, Node.Kind.CONSTRUCTOR)) {
      boolean takesNothing = Classes.signature(constructor).stream().allMatch("int..." ::equals);
      if (takesNothing && !constructor.all(Node.Kind.STATEMENT, Node.Kind.OPTIONAL).isEmpty())
        return false;
    }
    return Classes.abstractMethods(type).isEmpty();
  }

  /** One of the two ways to it might be raw. */
  private static boolean sharesGenericSupertype(Node host, Node supertype) {
    List<Node> generic = Classes.ancestry(supertype).stream().filter(Classes::isGeneric).toList();
    return Classes.progeny(host).stream().anyMatch(
        type -> !Collections.disjoint(Classes.ancestry(type), generic));
  }

  /** A new override is taken to be intended, also where only a subclass inherits both methods. */
  private static boolean wouldOverride(Node host, String name, String parameter) {
    for (Node type : Classes.progeny(host)) {
      for (Node method : Classes.members(type, Node.Kind.METHOD)) {
        String other = String.join(",", Classes.signature(method));
        boolean matches =
            other.equals(parameter) || other.equals("T") && parameter.matches("String|Object");
        if (matches && method.parent != host && !method.has("static") && !method.has("private")
            && Renaming.mayBeNamed(method, name))
          return true;
      }
    }
    return false;
  }

  private static Node added(Node parent, String text) {
    return new Node(Node.Kind.OPTIONAL, parent.newLine() + text);
  }

  private static String type(Node type) {
    String outer =
        Classes.isInner(type) ? type(type.parent) + "." + type.name() : Classes.canonicalName(type);
    return outer + Classes.typeArguments(type);
  }

  private static String access(Node host, Picker picker) {
    String access = picker.word("public ", "protected ", "", "private ");
    return Classes.isInterface(host) ? "" : access;
  }

  private static String variable(Picker picker) {
    String name = picker.item(Renaming.variableNames(picker));
    return picker.word("String %s = \"added\";", "int %s = 0;").formatted(name);
  }

  private static String parameters(String type) {
    return type.isEmpty() ? "()" : "(" + type + " added)";
  }
}
