import java.io.IOException;
import java.util.Map;

/** A way in which refsynth sees a program through an edit. */
interface Protection {
  /** How refsynth ended, what it said, and the files that it was given and that it left. */
  record Result(int exitCode, String report, Map<String, String> given, Map<String, String> left) {}

  /** The edited tree is a copy of the original. Many calls in a row have the same original. */
  Result carry(Node original, Node edited) throws IOException, InterruptedException;

  /** Whether it has to guess what the edit was, and so cannot promise to see all that it does. */
  default boolean mayOverlook() {
    return false;
  }
}
