import java.util.*;
import java.util.stream.Collectors;

/**
 * Edits of a program, and what came of them. The symptom is short, and the same for faults of one
 * kind; the detail is a line for the reader.
 */
record Trial(Specimen specimen, List<Edit> edits, Node edited, Protection.Result result,
    Verdict verdict, String symptom, String detail, Harm harm) {
  /** What the edits do if nothing repairs them. */
  enum Harm {
    NOT_TRIED,
    HARMLESS,
    OTHER_OUTPUT,
    COMPILE_ERROR;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  enum Verdict {
    KEPT,
    REPAIRED,
    REFUSED,
    /** Refused, though the edit as it stood compiles and prints the same. */
    NEEDLESS,
    /** Guard has no finding, and yet the edits do harm. */
    MISSED,
    /** Exit 0, and the program does not compile or prints something else. */
    WRONG,
    /** Another exit code, or a refusal that changed files. */
    FAILED,
    /** javac itself failed on the result. */
    UNJUDGED;

    boolean isFault() {
      return this == WRONG || this == FAILED;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  String editKinds() {
    return edits.stream().map(edit -> edit.kind().toString()).collect(Collectors.joining(", "));
  }

  /** Trials with the same one probably show the same fault. */
  String kind() {
    return verdict + ": " + editKinds() + ": " + symptom;
  }
}
