import java.util.*;

/** One edit. `symbol` and `destination` are spelled as refsynth takes them. */
record Move(Kind kind, String symbol, String destination, boolean widen, boolean recursive) {
  enum Kind {
    CLASS("class moves"),
    MEMBER("member moves"),
    PACKAGE("package renames");

    final String text;

    Kind(String text) {
      this.text = text;
    }
  }

  List<String> command() {
    List<String> words = new ArrayList<>(
        List.of(kind == Kind.PACKAGE ? "rename" : "move", "--symbol", symbol, "--to", destination));
    if (widen)
      words.add("--widen");
    if (recursive)
      words.add("--recursive");
    return words;
  }

  /** What a file must spell to refer to the subject, or to be captured by it. */
  String word() {
    if (kind == Kind.MEMBER)
      return symbol.replaceAll(".*#|\\(.*", "");
    return kind == Kind.CLASS ? symbol.substring(symbol.lastIndexOf('.') + 1) : symbol;
  }

  /** The symbol that a class or a member is to have, if it is the subject. */
  String newSymbol() {
    String last = kind == Kind.MEMBER ? symbol.substring(symbol.indexOf('#')) : "." + word();
    return destination + last;
  }

  /** The name that a package of the sources is to have. */
  String newPackage(String name) {
    boolean isCovered = name.equals(symbol) || (recursive && name.startsWith(symbol + "."));
    return kind == Kind.PACKAGE && isCovered ? destination + name.substring(symbol.length()) : name;
  }
}
