import com.sun.tools.javac.parser.ScannerFactory;
import com.sun.tools.javac.parser.Tokens.TokenKind;
import com.sun.tools.javac.util.Context;
import java.io.IOException;
import java.nio.charset.*;
import java.nio.file.*;
import java.util.*;
import java.util.function.IntUnaryOperator;
import java.util.regex.*;
import javax.tools.DiagnosticListener;

/** A file's path within its program, and its text. Offsets count UTF-16 units, as javac's do. */
record Source(String path, String text) {
  /** The `name` of an identifier has its Unicode escapes decoded; other tokens have none. */
  record Token(int start, int end, String name) {}

  private static final ScannerFactory SCANNERS = quietScanners();
  private static final Pattern PACKAGE = Pattern.compile("(?m)^\\s*package\\s+([^;\\s]+)\\s*;");

  static Source read(Path folder, Path file) throws IOException {
    try {
      return new Source(folder.relativize(file).toString(), Files.readString(file));
    } catch (CharacterCodingException problem) {
      throw new CannotJudge(file + " is not UTF-8");
    }
  }

  /** The package and the file's name. */
  String qualifiedName() {
    return packageName() + "/" + Path.of(path).getFileName();
  }

  String packageName() {
    Matcher declaration = PACKAGE.matcher(text);
    return declaration.find() ? declaration.group(1) : "";
  }

  /** A lexical error is the analysis's to report. */
  private static ScannerFactory quietScanners() {
    var context = new Context();
    context.put(DiagnosticListener.class, (DiagnosticListener<Object>) unused -> {});
    return ScannerFactory.instance(context);
  }

  /** The tokens by their starts. */
  NavigableMap<Integer, Token> tokens() {
    NavigableMap<Integer, Token> tokens = new TreeMap<>();
    var scanner = SCANNERS.newScanner(text, false);
    while (true) {
      scanner.nextToken();
      var next = scanner.token();
      if (next.kind == TokenKind.EOF)
        return tokens;
      String name = next.kind == TokenKind.IDENTIFIER ? next.name().toString() : null;
      tokens.put(next.pos, new Token(next.pos, next.endPos, name));
    }
  }

  /** The text without its comments and layout. */
  List<String> code() {
    return tokens().values().stream().map(token -> text.substring(token.start, token.end)).toList();
  }

  /** Converts refsynth's offsets, which count bytes. One beyond the text gives the text's end. */
  IntUnaryOperator offsetsOfBytes() {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (bytes.length == text.length())
      return offset -> Math.min(offset, bytes.length);
    return offset
        -> new String(bytes, 0, Math.min(offset, bytes.length), StandardCharsets.UTF_8).length();
  }

  /** FILE:LINE:COL, as `refsynth rename --at` takes it. */
  String describe(int offset) {
    List<String> lines = (text.substring(0, offset) + "^").lines().toList();
    return path + ":" + lines.size() + ":" + lines.get(lines.size() - 1).codePoints().count();
  }
}
