import java.io.IOException;
import java.nio.file.Path;
import java.util.*;

/** Has refsynth make one move, and javac judge the result. */
final class MoveJudge {
  /** `refusal` is null unless it was cleanly refused. The caller closes `result`. */
  record Verdict(String refusal, List<Fault> faults, Baseline result) {}

  /** `folder` holds a copy of the program, and keeps the edit. */
  static Verdict judge(Refsynth refsynth, Move move, Baseline before, Path folder)
      throws IOException, InterruptedException {
    List<String> command = move.command();
    command.add("--write");
    List<String> refusals = new ArrayList<>();
    int exitCode = refsynth.run(folder, before.program, command,
        Map.of("refusal", refusal -> refusals.add(String.valueOf(refusal.get("message")))));
    var after = new Baseline(before.program.rereadFrom(folder));
    if (exitCode == 0)
      return new Verdict(null, faults(move, before, after), after);
    if (exitCode != 1 || refusals.isEmpty())
      return failed("exit code " + exitCode + " and " + refusals.size() + " refusals", after);
    if (!after.program.sources().equals(before.program.sources()))
      return failed("it changed files", after);
    return new Verdict(refusals.get(0), List.of(), after);
  }

  private static Verdict failed(String detail, Baseline after) {
    return new Verdict(null, List.of(new Fault(Fault.Kind.FAILED, detail)), after);
  }

  /** Compiles each module that has a file which was changed, or which spells the moved name. */
  private static List<Fault> faults(Move move, Baseline before, Baseline after) throws IOException {
    List<Fault> faults = new ArrayList<>(Layout.faults(move, before.program, after.program));
    Set<Integer> open = concernedFiles(move, before.program, after.program);
    for (Unit unit : before.outermostFirst) {
      if (Collections.disjoint(unit.files(), open) || before.analyze(unit).isEmpty())
        continue;
      open.removeAll(unit.files());
      Unit edited = after.program.units().get(before.program.units().indexOf(unit));
      Collection<Fault> found = faultsIn(move, before.analyze(unit).get(), after, edited);
      faults.addAll(found);
      if (!found.isEmpty())
        break;
    }
    return faults;
  }

  private static Set<Integer> concernedFiles(Move move, Program before, Program after) {
    Set<Source> kept = new HashSet<>(after.sources());
    Set<Integer> files = new HashSet<>();
    for (int file = 0; file < before.sources().size(); ++file) {
      Source source = before.sources().get(file);
      if (!kept.contains(source) || source.text().contains(move.word()))
        files.add(file);
    }
    return files;
  }

  private static Collection<Fault> faultsIn(
      Move move, Baseline.Analyzed old, Baseline after, Unit unit) throws IOException {
    if (unit.files().isEmpty())
      return List.of(new Fault(Fault.Kind.MISPLACED, unit.name() + " has no files left"));
    var analysis = new Analysis(after.program, unit);
    if (!analysis.errors.isEmpty()) {
      analysis.close();
      return List.of(new Fault(Fault.Kind.BROKEN, analysis.errors.get(0).toString()));
    }
    var now = new Baseline.Analyzed(analysis);
    after.remember(now);
    return Comparison.faults(new Outline(old.analysis(), old.overrides(), move, true),
        new Outline(analysis, now.overrides(), move, false), move.widen());
  }
}
