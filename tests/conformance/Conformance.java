import java.io.IOException;
import java.util.List;

/** The entry point of scripts/conformance. */
final class Conformance {
  // clang-format off
  private static final String USAGE = """
      Usage: scripts/conformance bindings [OPTIONS] PROGRAM...
             scripts/conformance renames [OPTIONS] PROGRAM
             scripts/conformance moves [OPTIONS] PROGRAM
             scripts/conformance edits [OPTIONS]
             scripts/conformance history [OPTIONS] REPOSITORY

      bindings compares every name that javac resolves with `refsynth lock --json`.
      renames makes seeded renames in a copy of the program, and lets javac judge each.
      moves does the same with moves of classes and static members, and renames of packages.
      edits locks generated programs, edits and unlocks them, and compares what they print.
      history runs guard on the last commits of a git repository that touch Java, in a clone.

      A PROGRAM is a folder of UTF-8 Java sources that compile, or the name of a JDK module.
      If the folder has a refsynth.json, javac compiles each module of that with its own class path.
      Lombok runs where its jar is on the class path.
      The JDK is that of JAVA_HOME, else that of the `java` on the PATH.

        --refsynth FILE         The binary to judge, also as --binary; build/bin/refsynth by default
        --classpath PATHS       Jars and class folders, separated by ':'; DIR/* for DIR's jars
        --modules REGEX         Judge only the names in these modules; refsynth reads them all
        --no-classpath          renames: keep the class path and refsynth.json from refsynth
        --trust-missing         renames: pass this option to refsynth
        --show N                bindings: list the first N faults of a program; 20 by default
        --count N               how many cases; 200 by default, and 50 for moves
        --seed N                which cases; for edits, the first one's seed; 1 by default
        --fresh                 renames: only to a name that the program does not use
        --min-repaired PERCENT  renames: the least share repaired that passes; 50 by default
        --symbol S --to DEST    moves: judge only this one, perhaps with --widen or --recursive
        --into DIR              moves: copy the program's folder to the new folder DIR, and make
                                each move there on top of the last, for the program's own tests
        --apply N               moves: with --into, stop after N accepted ones; 5 by default
        --guard                 edits: give the two versions to guard, without markers. It passes
                                if it overlooks at most 1% of the edits that do harm
        --until REVISION        history: the newest commit; HEAD by default
        --max-findings PERCENT  history: the share of commits with findings that passes; 2 by default
        --needless              edits: find the refusals of edits that were right as they stood
        --failures DIR          edits: shrink one case of each kind into a file test in DIR
        --shrink N              edits: how many cases at most; 10 by default

      The exit code is 0 if refsynth passes, 1 if it fails, and 2 if it could not be judged.""";
  // clang-format on

  public static void main(String[] words) throws InterruptedException {
    if (List.of(words).contains("--help")) {
      System.out.println(USAGE);
      return;
    }
    try {
      System.exit(passes(new Arguments(words)) ? 0 : 1);
    } catch (CannotJudge problem) {
      System.err.println("conformance: " + problem.getMessage());
    } catch (IOException | RuntimeException | OutOfMemoryError problem) {
      problem.printStackTrace();
    }
    System.exit(2);
  }

  private static boolean passes(Arguments arguments) throws IOException, InterruptedException {
    return switch (arguments.subcommand()) {
      case "bindings" -> Bindings.run(arguments);
      case "renames" -> SeededRenames.run(arguments);
      case "moves" -> SeededMoves.run(arguments);
      case "edits" -> SeededEdits.run(arguments);
      case "history" -> History.run(arguments);
      default -> throw new CannotJudge("expected bindings, renames, moves, edits or history");
    };
  }
}
