import java.util.*;

/** The edit that changes the name of a declaration, and of none of its uses. */
final class Renaming {
  private Renaming() {}

  static void rename(Node program, Picker picker) {
    // Locals outnumber the rest, so the kind is drawn first.
    Node.Kind[] kinds = switch (picker.word("class", "field", "method", "variable")) {
      case "class" -> new Node.Kind[] {Node.Kind.CLASS, Node.Kind.TYPE_PARAMETER};
      case "field" -> new Node.Kind[] {Node.Kind.FIELD};
      case "method" -> new Node.Kind[] {Node.Kind.METHOD};
      default -> new Node.Kind[] {Node.Kind.LOCAL, Node.Kind.PARAMETER};
    };
    Node name = picker.node(program.all(node -> node.is(Node.Kind.NAME) && node.parent.is(kinds)));
    List<String> names = new ArrayList<>(switch (name.parent.kind) {
      case CLASS, TYPE_PARAMETER -> picker.percent(8) ? List.of("T", "F") :
        Vocabulary.CLASSES;
      case METHOD -> Vocabulary.METHODS;
      default -> variableNames(picker);
    });
    names.remove(name.text);
    name.text = picker.word(names);
  }

  /** Now and then a variable obscures a class or a package. */
  static List<String> variableNames(Picker picker) {
    return picker.percent(10) ? List.of("A", "B", "C", "p", "q") :
        Vocabulary.VARIABLES;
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
