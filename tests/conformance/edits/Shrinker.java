import java.io.IOException;
import java.util.*;

/** Makes a trial smaller while it keeps its verdict and its symptom. */
final class Shrinker {
  /** What used a removed declaration goes with it. */
  private static final int PRUNING_ROUNDS = 2;

  private final EditJudge judge;
  private final MemoryJavac javac;

  Shrinker(EditJudge judge, MemoryJavac javac) {
    this.judge = judge;
    this.javac = javac;
  }

  Trial withFewerEdits(Trial trial) throws IOException, InterruptedException {
    for (Edit edit : trial.edits()) {
      List<Edit> others = trial.edits().stream().filter(other -> other != edit).toList();
      if (!others.isEmpty())
        trial = retry(trial, trial.specimen(), others);
    }
    return trial;
  }

  Trial shrink(Trial trial) throws IOException, InterruptedException {
    for (Trial before = null; trial != before;) {
      before = trial;
      List<Node> pieces = new ArrayList<>(trial.specimen().program().all(Shrinker::isDispensable));
      pieces.sort(Comparator.comparingInt(piece -> - piece.tokens().size()));
      for (Node piece : pieces) trial = without(trial, piece.id);
      trial = withFewerEdits(trial);
    }
    return withoutLog(trial);
  }

  /** javac would not miss the file, since it has the class at hand. */
  private Trial withoutLog(Trial trial) throws IOException, InterruptedException {
    List<Node> files = trial.specimen()
                           .program()
                           .all(node -> "log".equals(node.text))
                           .stream()
                           .map(Node::file)
                           .toList();
    return files.size() == 1 ? without(trial, files.get(0).id) : trial;
  }

  private static boolean isDispensable(Node node) {
    return Specimen.isRemovable(node)
        || node.is(Node.Kind.FILE) && node.detail.endsWith("/Run.java");
  }

  private Trial without(Trial trial, int id) throws IOException, InterruptedException {
    Node program = trial.specimen().program().copy();
    List<Node> pieces = program.all(node -> node.id == id);
    if (pieces.isEmpty())
      return trial;
    Specimen.remove(pieces.get(0));
    Optional<Specimen> smaller = Specimen.of(program, PRUNING_ROUNDS, javac);
    return smaller.isPresent() ? retry(trial, smaller.get(), trial.edits()) : trial;
  }

  private Trial retry(Trial trial, Specimen specimen, List<Edit> edits)
      throws IOException, InterruptedException {
    return judge.judge(specimen, edits)
        .filter(
            other -> other.verdict() == trial.verdict() && other.symptom().equals(trial.symptom()))
        .orElse(trial);
  }
}
