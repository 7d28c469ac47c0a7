import java.io.IOException;
import java.util.*;
import java.util.regex.*;

/** Protects an edit with `lock` and `unlock`. Each token takes its markers along. */
final class Markers implements Protection {
  private static final Pattern MARKER = Pattern.compile("\\[\\[(@|->)([^\\[\\]]|\\[\\])++\\]\\]");
  /** No exit code of refsynth: whatever goes wrong in `lock`, it is not a refusal. */
  private static final int LOCK_FAILED = -1;

  private final Workbench workbench;
  private final Map<Integer, String> markersByToken = new HashMap<>();
  private Node locked;

  Markers(Workbench workbench) {
    this.workbench = workbench;
  }

  @Override
  public Result carry(Node original, Node edited) throws IOException, InterruptedException {
    if (original != locked) {
      locked = null;
      Result lock = workbench.run(Printer.files(original), "lock");
      if (lock.exitCode() != 0)
        return new Result(LOCK_FAILED, "lock: " + lock.report(), lock.given(), lock.given());
      readMarkers(original, lock.left());
      if (!marked(original).equals(lock.left()))
        return new Result(LOCK_FAILED, "lock did more than to put markers behind tokens",
            lock.given(), lock.left());
      locked = original;
    }
    return workbench.run(marked(edited), "unlock");
  }

  private Map<String, String> marked(Node program) {
    return Printer.files(program, token -> markersByToken.getOrDefault(token.id, ""));
  }

  private void readMarkers(Node program, Map<String, String> files) {
    markersByToken.clear();
    for (Node file : program.children) {
      Map<Integer, Node> tokens = Printer.tokensByEnd(program, file.detail);
      int skipped = 0;
      for (Matcher marker = MARKER.matcher(files.getOrDefault(file.detail, "")); marker.find();) {
        Node token = tokens.get(marker.start() - skipped);
        if (token != null)
          markersByToken.merge(token.id, marker.group(), String::concat);
        skipped += marker.group().length();
      }
    }
  }
}
