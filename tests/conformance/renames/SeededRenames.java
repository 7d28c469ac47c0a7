import java.io.IOException;
import java.util.*;
import java.util.stream.Collectors;
import javax.lang.model.element.*;

/**
 * The subcommand `renames`: draws renames, has each judged, and sums up. Every second one goes to a
 * name that occurs within a few lines of the renamed one, so that it may capture.
 */
final class SeededRenames {
  private static final int NEARBY_CHARACTERS = 400;
  /** A small program may have fewer different renames than were asked for. */
  private static final int DRAWS_PER_RENAME = 1000;

  private final Names names;
  private final Meaning meaning;
  private final Random random;
  private final NavigableMap<Place, Element> written = new TreeMap<>();
  private final List<List<Element>> declarationsByKind;
  private final String freshName;
  private final Set<List<Object>> drawn = new HashSet<>();
  private final Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);
  private int neededRepair;

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var refsynth = new Refsynth(arguments);
    String classPath = arguments.text("--classpath", "");
    int count = arguments.number("--count", 200);
    int seed = arguments.number("--seed", 1);
    int leastPercent = arguments.number("--min-repaired", 50);
    boolean onlyFresh = arguments.flag("--fresh");
    List<String> operands = arguments.operands();
    if (operands.size() > 1)
      throw new CannotJudge("`renames` takes one program");
    if (count == 0)
      throw new CannotJudge("--count must be at least 1");

    var renames = new SeededRenames(Program.read(operands.get(0), classPath), seed);
    var judge = new RenameJudge(refsynth, renames.names, renames.meaning);
    for (int index = 0; index < count; ++index) {
      Optional<Rename> rename =
          onlyFresh || index % 2 == 0 ? renames.draw(false) : Optional.empty();
      if (rename.isEmpty() && !onlyFresh)
        rename = renames.draw(true);
      if (rename.isEmpty())
        break;
      renames.count(rename.get(), judge.judge(rename.get()));
    }
    return renames.sumUp(leastPercent);
  }

  private SeededRenames(Program program, int seed) throws IOException {
    names = new Names(Analysis.ofInput(program));
    if (names.declarations.isEmpty())
      throw new CannotJudge("the program declares nothing");
    meaning = new Meaning(names);
    random = new Random(seed);
    names.declarations.forEach((element, place) -> written.put(place, element));
    names.references.forEach((place, targets) -> written.put(place, targets.get(0)));
    declarationsByKind = List.copyOf(
        names.declarations.keySet()
            .stream()
            .collect(Collectors.groupingBy(Element::getKind, TreeMap::new, Collectors.toList()))
            .values());
    var name = new StringBuilder("renamed");
    while (program.sources().stream().anyMatch(source -> source.text().contains(name)))
      name.append('X');
    freshName = name.toString();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Optional<Rename> draw(boolean nearby) {
    for (int attempt = 0; attempt < DRAWS_PER_RENAME; ++attempt) {
      // Locals far outnumber the rest, so the kind is drawn first.
      Element declaration = pick(pick(declarationsByKind));
      String to = nearby ? nearbyName(declaration) : freshName;
      if (!declaration.getSimpleName().contentEquals(to) && drawn.add(List.of(declaration, to)))
        return Optional.of(new Rename(names, meaning, declaration, to));
    }
    return Optional.empty();
  }

  private String nearbyName(Element declaration) {
    Place place =
        pick(written.keySet().stream().filter(at -> written.get(at).equals(declaration)).toList());
    var nearby = written.subMap(new Place(place.file(), place.offset() - NEARBY_CHARACTERS),
        new Place(place.file(), place.offset() + NEARBY_CHARACTERS));
    return pick(
        nearby.values().stream().map(name -> name.getSimpleName().toString()).distinct().toList());
  }

  private void count(Rename rename, RenameJudge.Verdict verdict) {
    counts.merge(verdict.outcome(), 1, Integer::sum);
    if (verdict.neededRepair())
      ++neededRepair;
    if (verdict.outcome().isFault() || verdict.outcome() == Outcome.UNREPAIRED
        || verdict.outcome() == Outcome.OVERREPAIRED) {
      System.out.printf("%s: %s to %s: %s%n",
          names.analysis.program.describe(names.declarations.get(rename.declaration)),
          rename.declaration.getSimpleName(), rename.to, verdict.outcome().text);
      if (!verdict.detail().isEmpty())
        System.out.println("  " + verdict.detail());
    }
  }

  private boolean sumUp(int leastPercent) {
    counts.forEach((outcome, count) -> System.out.printf("%5d %s%n", count, outcome.text));
    int repaired = counts.getOrDefault(Outcome.REPAIRED, 0);
    if (neededRepair == 0)
      System.out.println("No rename needed a repair.");
    else
      System.out.printf("Repaired %d of the %d renames that needed a repair (%d%%).%n", repaired,
          neededRepair, 100 * repaired / neededRepair);
    boolean repairsEnough = 100L * repaired >= (long) leastPercent * neededRepair;
    if (!repairsEnough)
      System.out.println("FAULT: that is below --min-repaired " + leastPercent);
    return repairsEnough && counts.keySet().stream().noneMatch(Outcome::isFault);
  }
}
