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

  private record Declaration(Place place, String name, ElementKind kind) {}

  private record Draw(Declaration declaration, String to) {}

  /** A name in the text, with the place of its declaration, which is null for a library's. */
  private record Occurrence(String name, Place declaration) {}

  private final Program program;
  private final Random random;
  private final NavigableMap<Place, Occurrence> written = new TreeMap<>();
  private final List<List<Declaration>> declarationsByKind;
  private final String freshName;
  private final Set<Draw> drawn = new HashSet<>();
  private final Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);
  private int neededRepair;

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var refsynth = new Refsynth(arguments);
    String classPath = arguments.text("--classpath", "");
    int count = arguments.number("--count", 200);
    int seed = arguments.number("--seed", 1);
    int leastPercent = arguments.number("--min-repaired", 50);
    boolean onlyFresh = arguments.flag("--fresh");
    String pattern = arguments.text("--modules", "");
    boolean withholds = arguments.flag("--no-classpath");
    List<String> options =
        arguments.flag("--trust-missing") ? List.of("--trust-missing") : List.of();
    List<String> operands = arguments.operands();
    if (operands.size() > 1)
      throw new CannotJudge("`renames` takes one program");
    if (count == 0)
      throw new CannotJudge("--count must be at least 1");

    Program program = Program.read(operands.get(0), classPath);
    var modules = new Modules(program);
    var renames = new SeededRenames(program, modules, pattern, seed);
    try (var checkout = new Checkout(withholds ? program.withoutClassPath() : program)) {
      var judge = new RenameJudge(refsynth, options, modules, checkout);
      for (int index = 0; index < count; ++index) {
        Optional<Draw> draw = onlyFresh || index % 2 == 0 ? renames.draw(false) : Optional.empty();
        if (draw.isEmpty() && !onlyFresh)
          draw = renames.draw(true);
        if (draw.isEmpty())
          break;
        renames.count(draw.get(), judge.judge(draw.get().declaration.place, draw.get().to));
      }
    }
    return renames.sumUp(leastPercent);
  }

  private SeededRenames(Program program, Modules modules, String pattern, int seed)
      throws IOException {
    this.program = program;
    random = new Random(seed);
    Set<Declaration> declarations = new LinkedHashSet<>();
    for (Unit unit : program.unitsLike(pattern)) {
      modules.namesIn(unit).ifPresent(names -> read(names, unit, declarations));
    }
    if (declarations.isEmpty())
      throw new CannotJudge("the program declares nothing");
    declarationsByKind = List.copyOf(
        declarations.stream()
            .collect(Collectors.groupingBy(Declaration::kind, TreeMap::new, Collectors.toList()))
            .values());
    var name = new StringBuilder("renamed");
    while (program.sources().stream().anyMatch(source -> source.text().contains(name)))
      name.append('X');
    freshName = name.toString();
  }

  private void read(Names names, Unit unit, Set<Declaration> declarations) {
    names.declarations.forEach((element, place) -> {
      String name = element.getSimpleName().toString();
      written.put(place, new Occurrence(name, place));
      if (unit.editable().contains(place.file()))
        declarations.add(new Declaration(place, name, element.getKind()));
    });
    names.references.forEach((place, targets)
                                 -> written.put(place,
                                     new Occurrence(targets.get(0).getSimpleName().toString(),
                                         names.declarations.get(targets.get(0)))));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Optional<Draw> draw(boolean nearby) {
    for (int attempt = 0; attempt < DRAWS_PER_RENAME; ++attempt) {
      // Locals far outnumber the rest, so the kind is drawn first.
      Declaration declaration = pick(pick(declarationsByKind));
      String to = nearby ? nearbyName(declaration) : freshName;
      if (!declaration.name.equals(to) && drawn.add(new Draw(declaration, to)))
        return Optional.of(new Draw(declaration, to));
    }
    return Optional.empty();
  }

  private String nearbyName(Declaration declaration) {
    Place place = pick(written.keySet()
                           .stream()
                           .filter(at -> declaration.place.equals(written.get(at).declaration))
                           .toList());
    var nearby = written.subMap(new Place(place.file(), place.offset() - NEARBY_CHARACTERS),
        new Place(place.file(), place.offset() + NEARBY_CHARACTERS));
    return pick(nearby.values().stream().map(Occurrence::name).distinct().toList());
  }

  private void count(Draw draw, RenameJudge.Verdict verdict) {
    counts.merge(verdict.outcome(), 1, Integer::sum);
    if (verdict.neededRepair())
      ++neededRepair;
    if (verdict.outcome().isFault() || verdict.outcome() == Outcome.UNREPAIRED
        || verdict.outcome() == Outcome.OVERREPAIRED) {
      System.out.printf("%s: %s to %s: %s%n", program.describe(draw.declaration.place),
          draw.declaration.name, draw.to, verdict.outcome().text);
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
