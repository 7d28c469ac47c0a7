import java.util.*;

/** The edit that changes the name of a declaration, and of none of its uses. */
final class Renaming {
  private static final List<Node.Kind> KINDS = List.of(Node.Kind.CLASS, Node.Kind.CLASS,
      Node.Kind.FIELD, Node.Kind.FIELD, Node.Kind.METHOD, Node.Kind.METHOD, Node.Kind.METHOD,
      Node.Kind.LOCAL, Node.Kind.PARAMETER, Node.Kind.TYPE_PARAMETER);

  private Renaming() {}

  static void rename(Node program, Picker picker) {
    // Locals outnumber the rest, so the kind is drawn first.
    Node.Kind kind = picker.item(KINDS);
    Node name = picker.node(program.all(node -> node.is(Node.Kind.NAME) && node.parent.is(kind)));
    List<String> names = new ArrayList<>(namesFor(kind, picker));
    names.remove(name.text);
    name.text = picker.item(names);
  }

  private static List<String> namesFor(Node.Kind kind, Picker picker) {
    if (kind == Node.Kind.CLASS || kind == Node.Kind.TYPE_PARAMETER)
      return picker.percent(8) ? List.of("T", "F") : Vocabulary.CLASSES;
    return kind == Node.Kind.METHOD ? Vocabulary.METHODS : variableNames(picker);
  }

  /** Now and then a variable obscures a class or a package. */
  static List<String> variableNames(Picker picker) {
    return picker.percent(10) ? List.of("A", "B", "C", "p", "q") : Vocabulary.VARIABLES;
  }

  /** Whether a method has this name, or may get it because it follows one that was renamed. */
  static boolean mayBeNamed(Node method, String name) {
    Set<String> names = new HashSet<>(Set.of(method.name()));
    String oldName = method.own(Node.Kind.NAME).get(0).oldText;
    for (Node token : method.file().parent.all(Node.Kind.NAME)) {
      if (token.oldText.equals(oldName))
        names.add(token.text);
    }
    return names.contains(name);
  }
}
