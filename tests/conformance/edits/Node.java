import java.util.*;
import java.util.function.Predicate;
import java.util.regex.*;

/** A piece of a generated program: a token, or a list of pieces. */
final class Node {
  enum Kind {
    PROGRAM,
    FILE,
    /** A class, an interface, or the body of an anonymous class. */
    CLASS,
    /** `Main`, `Log` and each package's `Run`, which no edit moves or renames. */
    FIXTURE,
    IMPORT,
    MODIFIERS,
    TYPE_PARAMETER,
    EXTENDS,
    IMPLEMENTS,
    FIELD,
    METHOD,
    CONSTRUCTOR,
    PARAMETER,
    BLOCK,
    LOCAL,
    /** A statement that declares nothing for those after it, and can stand in another method. */
    STATEMENT,
    /** Any other piece that a program can do without. */
    OPTIONAL,
    /** The last child of a class or block: its closing brace, after any `return`. */
    END,
    /** The token that names its parent. */
    NAME,
    TOKEN
  }

  private static final Pattern TOKEN =
      Pattern.compile("(\\w+|\"[^\"]*\"|->|::|\\.\\.\\.|\\S|^(?=\\s))(\\s*)");

  final Kind kind;
  final List<Node> children = new ArrayList<>();
  Node parent;
  /** The same in every copy of a program. It is positive, unless an edit added the node. */
  int id;
  /** Of a token: its text before and after any rename, and the white space that follows. */
  String oldText, text, space;
  /** Of a file: its path. Of a parameter: its type, with `T` for any type variable. */
  String detail;
  /** Of a class: the direct supertypes that the program declares. */
  List<Node> supertypes = new ArrayList<>();

  Node(Kind kind, Object... parts) {
    this.kind = kind;
    add(parts);
  }

  static Node name(String text) {
    return token(Kind.NAME, text, "");
  }

  static Node file(String packageName, String className) {
    var file = new Node(Kind.FILE, "package " + packageName + ";");
    file.detail = packageName + "/" + className + ".java";
    return file;
  }

  private static Node token(Kind kind, String text, String space) {
    var token = new Node(kind);
    token.oldText = token.text = text;
    token.space = space;
    return token;
  }

  /** Appends nodes, and the tokens of strings. */
  Node add(Object... parts) {
    return insert(children.size(), parts);
  }

  Node insert(int index, Object... parts) {
    for (Object part : parts) {
      List<Node> nodes = part instanceof Node node ? List.of(node) : tokensOf((String) part);
      for (Node node : nodes) {
        node.parent = this;
        children.add(index++, node);
      }
    }
    return this;
  }

  private static List<Node> tokensOf(String text) {
    return TOKEN.matcher(text)
        .results()
        .map(match -> token(Kind.TOKEN, match.group(1), match.group(2)))
        .toList();
  }

  /** Appends a new node, and gives it. */
  Node open(Kind childKind, Object... parts) {
    var child = new Node(childKind, parts);
    add(child);
    return child;
  }

  void remove() {
    parent.children.remove(this);
  }

  int index() {
    return parent.children.indexOf(this);
  }

  /** Copies a whole program. */
  Node copy() {
    Map<Node, Node> classes = new HashMap<>();
    Node copy = copy(classes);
    classes.forEach(
        (old, type) -> old.supertypes.forEach(s -> type.supertypes.add(classes.get(s))));
    return copy;
  }

  private Node copy(Map<Node, Node> classes) {
    Node copy = token(kind, text, space);
    copy.id = id;
    copy.detail = detail;
    for (Node child : children) copy.add(child.copy(classes));
    if (kind == Kind.CLASS)
      classes.put(this, copy);
    return copy;
  }

  boolean is(Kind... kinds) {
    for (Kind other : kinds) {
      if (kind == other)
        return true;
    }
    return false;
  }

  /** Those of this node and all below it that pass, in the order of the text. */
  List<Node> all(Predicate<Node> test) {
    List<Node> found = new ArrayList<>();
    collect(test, found);
    return found;
  }

  private void collect(Predicate<Node> test, List<Node> found) {
    if (test.test(this))
      found.add(this);
    for (Node child : children) child.collect(test, found);
  }

  List<Node> all(Kind... kinds) {
    return all(node -> node.is(kinds));
  }

  List<Node> tokens() {
    return all(node -> node.text != null);
  }

  List<Node> own(Kind... kinds) {
    return children.stream().filter(child -> child.is(kinds)).toList();
  }

  /** This node and those around it, from the inside out. */
  List<Node> path() {
    List<Node> path = new ArrayList<>();
    for (Node node = this; node != null; node = node.parent) path.add(node);
    return path;
  }

  List<Node> around(Kind... kinds) {
    return path().stream().filter(node -> node.is(kinds)).toList();
  }

  Node file() {
    return around(Kind.FILE).get(0);
  }

  String packageName() {
    return file().detail.split("/")[0];
  }

  /** Empty for an anonymous class. */
  String name() {
    for (Node child : children) {
      if (child.kind == Kind.NAME)
        return child.text;
    }
    return "";
  }

  /** Whether a declaration has this modifier or keyword. */
  boolean has(String word) {
    for (Node child : children) {
      if (word.equals(child.text) || child.kind == Kind.MODIFIERS && child.has(word))
        return true;
    }
    return false;
  }

  /** What starts a line for a child of this node. */
  String newLine() {
    return "\n"
        + "  ".repeat(around(Kind.CLASS, Kind.FIXTURE, Kind.BLOCK).size());
  }
}
