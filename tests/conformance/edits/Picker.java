import java.util.*;
import java.util.function.ToIntFunction;

/**
 * An edit's seeded choices. Each takes the candidate with the highest hash, so an edit stays the
 * same while shrinking removes the other candidates.
 */
final class Picker {
  /** The program has no place for the edit. */
  static final class NoCandidate extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final SplittableRandom random;

  Picker(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean percent(int share) {
    return random.nextInt(100) < share;
  }

  Node node(List<Node> candidates) {
    return pick(candidates, node -> node.id);
  }

  String word(List<String> candidates) {
    return pick(candidates, String::hashCode);
  }

  String word(String... candidates) {
    return word(List.of(candidates));
  }

  private <T> T pick(List<T> candidates, ToIntFunction<T> key) {
    long salt = random.nextLong();
    return candidates.stream()
        .max(Comparator.comparingLong(
            c -> new SplittableRandom(salt + key.applyAsInt(c)).nextLong()))
        .orElseThrow(NoCandidate::new);
  }
}
