import java.util.*;
import java.util.function.BiConsumer;

/**
 * A seeded edit of a tree. It knows nothing of markers. It causes no mere type error, adds nothing
 * that prints, and changes the order of no side effects, so the program must print the same if all
 * its uses keep their meaning.
 */
record Edit(Kind kind, long seed) {
  /** In the order in which edits are made: added text spells the final names and places. */
  enum Kind {
    MOVE_CLASS(3, Moves::moveClass),
    MOVE_MEMBER(2, Moves::moveMember),
    PULL_UP(2, Moves::pullUp),
    PUSH_DOWN(2, Moves::pushDown),
    REORDER(1, Moves::reorder),
    RENAME(5, Renaming::rename),
    ADD_SUPERTYPE(3, Additions::supertype),
    WRAP(2, Additions::wrap),
    ADD_FIELD(2, Additions::field),
    ADD_LOCAL(2, Additions::local),
    ADD_OVERLOAD(2, Additions::overload),
    ADD_CONSTRUCTOR(1, Additions::constructor),
    ADD_IMPORT(1, Additions::anImport);

    private final int weight;
    private final BiConsumer<Node, Picker> change;

    Kind(int weight, BiConsumer<Node, Picker> change) {
      this.weight = weight;
      this.change = change;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  private static final List<Kind> WEIGHTED_KINDS =
      Arrays.stream(Kind.values()).flatMap(k -> Collections.nCopies(k.weight, k).stream()).toList();

  /** One to three edits that fit the program, and that change its text. */
  static List<Edit> draw(Node program, long seed) {
    var random = new SplittableRandom(seed);
    int count = List.of(1, 1, 1, 2, 2, 3).get(random.nextInt(6));
    while (true) {
      List<Edit> edits = new ArrayList<>();
      while (edits.size() < count)
        edits.add(
            new Edit(WEIGHTED_KINDS.get(random.nextInt(WEIGHTED_KINDS.size())), random.nextLong()));
      edits.sort(Comparator.comparing(Edit::kind));
      if (apply(edits, program)
              .filter(e -> !Printer.files(e).equals(Printer.files(program)))
              .isPresent())
        return edits;
    }
  }

  /** An edited copy, unless one of the edits does not fit. */
  static Optional<Node> apply(List<Edit> edits, Node program) {
    Node copy = program.copy();
    try {
      for (Edit edit : edits) edit.kind.change.accept(copy, new Picker(edit.seed));
      return Optional.of(copy);
    } catch (Picker.NoCandidate misfit) {
      return Optional.empty();
    }
  }
}
