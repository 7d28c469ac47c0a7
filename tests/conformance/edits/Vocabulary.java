import java.util.List;

/** The names of generated programs. There are few, so that they collide. */
final class Vocabulary {
  static final List<String> PACKAGES = List.of("p", "q", "r");
  static final List<String> CLASSES = List.of("A", "B", "C", "D", "E");
  static final List<String> METHODS = List.of("m", "n", "k");
  static final List<String> VARIABLES = List.of("x", "y", "z");
  /** The types of a method's one parameter; the empty one stands for no parameter. */
  static final List<String> PARAMETERS =
      List.of("", "", "", "int", "long", "String", "Object", "Object", "int...");

  private Vocabulary() {}
}
