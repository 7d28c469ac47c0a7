import java.io.IOException;
import java.util.*;

/**
 * The modules of a program before any rename. javac analyzes each once, when it is first needed.
 */
final class Modules {
  private record Analyzed(Names names, Meaning meaning) {}

  private final Program program;
  private final List<Unit> outermost;
  private final Map<String, Optional<Analyzed>> analyzed = new HashMap<>();

  Modules(Program program) {
    this.program = program;
    outermost = program.outermostUnits();
  }

  Optional<Names> namesIn(Unit unit) throws IOException {
    return analyze(unit).map(Analyzed::names);
  }

  private Optional<Analyzed> analyze(Unit unit) throws IOException {
    if (!analyzed.containsKey(unit.name())) {
      analyzed.put(unit.name(),
          Analysis.ofInput(program, unit)
              .map(Names::new)
              .map(names -> new Analyzed(names, new Meaning(names))));
    }
    return analyzed.get(unit.name());
  }

  /**
   * The rename in each module that it can affect: one that sees a renamed declaration and spells
   * its old or new name, or one whose files differ in `result`.
   */
  List<Rename> renames(Place declaration, String to, Program result) throws IOException {
    Map<Place, String> asked = new HashMap<>(Map.of(declaration, to));
    while (true) {
      List<Rename> renames = renames(asked, result);
      int size = asked.size();
      renames.forEach(rename -> rename.byPlace().forEach(asked::putIfAbsent));
      if (asked.size() == size)
        return renames;
    }
  }

  private List<Rename> renames(Map<Place, String> asked, Program result) throws IOException {
    Set<String> words = new HashSet<>(asked.values());
    for (Place place : asked.keySet())
      words.add(program.sources().get(place.file()).tokens().get(place.offset()).name());
    List<Rename> renames = new ArrayList<>();
    Set<Integer> covered = new HashSet<>();
    // Where javac rejects an outermost module, those inside it take its place.
    for (List<Unit> units : List.of(outermost, program.units())) {
      for (Unit unit : units) {
        boolean sees =
            asked.keySet().stream().anyMatch(place -> unit.files().contains(place.file()));
        if (unit.files().stream().noneMatch(file
                -> !covered.contains(file)
                    && (differs(file, result) || (sees && spellsAny(file, words)))))
          continue;
        analyze(unit).ifPresent(module -> {
          renames.add(new Rename(module.names, module.meaning, asked));
          covered.addAll(unit.files());
        });
      }
    }
    return renames;
  }

  private boolean differs(int file, Program result) {
    return !program.sources().get(file).equals(result.sources().get(file));
  }

  /** Lombok's names may lack a field's first two letters, and escapes may hide any name. */
  private boolean spellsAny(int file, Set<String> words) {
    String text = program.sources().get(file).text();
    return text.contains("\\u")
        || words.stream().anyMatch(
            word -> text.contains(word.substring(Math.min(2, word.length() - 1))));
  }
}
