import java.util.*;

/** The generator's seeded choices. */
final class Chance {
  private final SplittableRandom random;
  private int labels;

  Chance(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean percent(int share) {
    return random.nextInt(100) < share;
  }

  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  String pick(String... choices) {
    return pick(List.of(choices));
  }

  <T> Optional<T> any(List<T> choices) {
    return choices.isEmpty() ? Optional.empty() : Optional.of(pick(choices));
  }

  /** A number that tells one declaration or use from all others in the output. */
  int label() {
    return ++labels;
  }
}
