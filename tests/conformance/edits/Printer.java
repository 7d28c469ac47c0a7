import java.util.*;
import java.util.function.Function;

/** Turns a tree into files, and places in the files back into nodes. */
final class Printer {
  private Printer() {}

  static Map<String, String> files(Node program) {
    return files(program, token -> "");
  }

  static Map<String, String> files(Node program, Function<Node, String> behindToken) {
    Map<String, String> files = new TreeMap<>();
    for (Node file : program.children) {
      var text = new StringBuilder();
      for (Node token : file.tokens())
        text.append(token.text).append(behindToken.apply(token)).append(token.space);
      files.put(file.detail, text.append('\n').toString());
    }
    return files;
  }

  /** A file's tokens, by the offset at which their text ends. */
  static NavigableMap<Integer, Node> tokensByEnd(Node program, String path) {
    Node file =
        program.children.stream().filter(f -> f.detail.equals(path)).findAny().orElseThrow();
    NavigableMap<Integer, Node> tokens = new TreeMap<>();
    int offset = 0;
    for (Node token : file.tokens()) {
      offset += token.text.length();
      if (!token.text.isEmpty())
        tokens.put(offset, token);
      offset += token.space.length();
    }
    return tokens;
  }
}
