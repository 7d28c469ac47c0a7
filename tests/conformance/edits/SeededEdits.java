import java.io.IOException;
import java.nio.file.*;
import java.util.*;

/**
 * The subcommand `edits`: has a run of cases judged, and reports. A case depends only on its seed.
 */
final class SeededEdits {
  /** Neighbouring seeds share a program, which costs several compilations to make. */
  private static final int CASES_PER_PROGRAM = 40;

  private final MemoryJavac javac = new MemoryJavac();
  private final EditJudge judge;
  private final Shrinker shrinker;
  private final String folder;
  private final int mostShrunk;
  private final Set<String> shrunkKinds = new HashSet<>();

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var refsynth = new Refsynth(arguments);
    int seed = arguments.number("--seed", 1);
    int count = arguments.number("--count", 200);
    boolean findsNeedless = arguments.flag("--needless");
    boolean guards = arguments.flag("--guard");
    String folder = arguments.text("--failures", "");
    int mostShrunk = arguments.number("--shrink", 10);
    arguments.expectNoOperands();
    if (count == 0)
      throw new CannotJudge("--count must be at least 1");
    var workbench = new Workbench(refsynth);
    Protection protection = guards ? new Guard(workbench) : new Markers(workbench);
    var edits = new SeededEdits(protection, findsNeedless, folder, mostShrunk);
    Tally tally = edits.judgeCases(seed, seed + count);
    tally.print(findsNeedless, guards);
    return tally.passes();
  }

  private SeededEdits(Protection protection, boolean findsNeedless, String folder, int mostShrunk)
      throws IOException {
    judge = new EditJudge(protection, javac, findsNeedless);
    shrinker = new Shrinker(judge, javac);
    this.folder = folder;
    this.mostShrunk = folder.isEmpty() ? 0 : mostShrunk;
  }

  private Tally judgeCases(int first, int end) throws IOException, InterruptedException {
    var tally = new Tally();
    Specimen specimen = null;
    for (int seed = first; seed < end; ++seed) {
      if (specimen == null || seed % CASES_PER_PROGRAM == 0)
        specimen = Specimen.generate(seed / CASES_PER_PROGRAM, javac);
      Trial trial = judge.judge(specimen, Edit.draw(specimen.program(), seed)).orElseThrow();
      tally.count(trial);
      switch (trial.verdict()) {
        case MISSED, WRONG, FAILED, NEEDLESS, UNJUDGED -> report(trial, seed);
        default -> {}
      }
    }
    return tally;
  }

  private void report(Trial trial, int seed) throws IOException, InterruptedException {
    System.out.printf("Seed %d, %s (%s)%n", seed, trial.kind(), trial.detail());
    if (shrunkKinds.size() >= mostShrunk)
      return;
    trial = shrinker.withFewerEdits(trial);
    if (!shrunkKinds.add(trial.kind()))
      return;
    trial = shrinker.shrink(trial);
    Path file = Files.createDirectories(Path.of(folder))
                    .resolve(trial.kind().replaceAll("\\W+", "_") + "_" + seed + ".test");
    Files.writeString(file, FileTest.of(trial, seed, trial.harm() != Trial.Harm.NOT_TRIED));
    System.out.println("  shrunk to " + file);
  }
}
