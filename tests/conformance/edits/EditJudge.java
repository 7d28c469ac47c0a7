import java.io.IOException;
import java.util.*;
import java.util.regex.*;

/** Has refsynth carry a program through edits, and compares what it prints before and after. */
final class EditJudge {
  private record Finding(Trial.Verdict verdict, String symptom, String detail) {}

  private static final Pattern REASON = Pattern.compile("\"reason\": ?\"(\\w+)\"");

  private final Protection protection;
  private final MemoryJavac javac;
  private final boolean findsNeedless;

  EditJudge(Protection protection, MemoryJavac javac, boolean findsNeedless) {
    this.protection = protection;
    this.javac = javac;
    this.findsNeedless = findsNeedless;
  }

  /** Empty if the edits do not fit the program. */
  Optional<Trial> judge(Specimen specimen, List<Edit> edits)
      throws IOException, InterruptedException {
    Optional<Node> edited = Edit.apply(edits, specimen.program());
    if (edited.isEmpty())
      return Optional.empty();
    Protection.Result result = protection.carry(specimen.program(), edited.get());
    Map<String, String> plain = Printer.files(edited.get());
    if (!protection.mayOverlook()) {
      Finding found = examine(specimen.output(), plain, result);
      return Optional.of(new Trial(specimen, edits, edited.get(), result, found.verdict,
          found.symptom, found.detail, Trial.Harm.NOT_TRIED));
    }
    MemoryJavac.Run run = javac.run(plain);
    Optional<Finding> damage = compare(specimen.output(), run);
    // An error in the new text itself is no finding, but it is reported, and `--write` refuses it.
    boolean isNoticed = result.report().contains("{\"finding\"")
        || (result.exitCode() == 1 && !run.errors().isEmpty());
    Finding found = isNoticed || result.exitCode() > 1
        ? examine(specimen.output(), plain, result)
        : damage.map(EditJudge::missed).orElse(new Finding(Trial.Verdict.KEPT, "", ""));
    Trial.Harm harm = damage.isEmpty() || run.showsJavacBug() ? Trial.Harm.HARMLESS
        : run.errors().isEmpty()                              ? Trial.Harm.OTHER_OUTPUT
                                                              : Trial.Harm.COMPILE_ERROR;
    return Optional.of(new Trial(
        specimen, edits, edited.get(), result, found.verdict, found.symptom, found.detail, harm));
  }

  private static Finding missed(Finding damage) {
    return damage.verdict == Trial.Verdict.WRONG
        ? new Finding(Trial.Verdict.MISSED, damage.symptom, damage.detail)
        : damage;
  }

  private Finding examine(String expected, Map<String, String> plain, Protection.Result result)
      throws IOException, InterruptedException {
    String report = firstLine(result.report());
    if (result.exitCode() == 0) {
      var verdict = result.left().equals(plain) ? Trial.Verdict.KEPT : Trial.Verdict.REPAIRED;
      return compare(expected, javac.run(result.left())).orElse(new Finding(verdict, "", ""));
    }
    if (result.exitCode() != 1)
      return new Finding(Trial.Verdict.FAILED, "exit " + result.exitCode(), report);
    if (!result.left().equals(result.given()))
      return new Finding(Trial.Verdict.FAILED, "a refusal changed files", report);
    boolean isNeedless = findsNeedless && compare(expected, javac.run(plain)).isEmpty();
    Matcher reason = REASON.matcher(result.report());
    return new Finding(isNeedless ? Trial.Verdict.NEEDLESS : Trial.Verdict.REFUSED,
        reason.find() ? reason.group(1) : "error", report);
  }

  private static Optional<Finding> compare(String expected, MemoryJavac.Run run) {
    if (run.showsJavacBug())
      return Optional.of(
          new Finding(Trial.Verdict.UNJUDGED, "javac", firstLine("" + run.thrown())));
    if (!run.errors().isEmpty()) {
      MemoryJavac.Error error = run.errors().get(0);
      return wrong(error.code().replace("compiler.err.", ""),
          error.path() + ": " + firstLine(error.message()));
    }
    if (run.thrown() != null)
      return wrong("throws", run.thrown().getClass().getName());
    if (run.output().equals(expected))
      return Optional.empty();
    String[] before = (expected + "nothing").split("\n");
    String[] after = (run.output() + "nothing").split("\n");
    int line = Arrays.mismatch(before, after);
    return wrong("prints something else", "`" + before[line] + "` became `" + after[line] + "`");
  }

  private static Optional<Finding> wrong(String symptom, String detail) {
    return Optional.of(new Finding(Trial.Verdict.WRONG, symptom, detail));
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }
}
