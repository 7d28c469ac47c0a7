import java.util.*;

/** An edit's seeded choices. */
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

  /** Takes the one with the highest hash, which stays so while shrinking removes the others. */
  Node node(List<Node> candidates) {
    long salt = random.nextLong();
    return candidates.stream()
        .max(Comparator.comparingLong(node -> new SplittableRandom(salt + node.id).nextLong()))
        .orElseThrow(NoCandidate::new);
  }

  <T> T item(List<T> choices) {
    if (choices.isEmpty())
      throw new NoCandidate();
    return choices.get(random.nextInt(choices.size()));
  }

  String word(String... choices) {
    return item(List.of(choices));
  }
}
