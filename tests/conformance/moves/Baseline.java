import java.io.IOException;
import java.util.*;
import javax.lang.model.element.Element;

/** A program before a move. javac analyzes each module once, when it is first needed. */
final class Baseline {
  record Analyzed(Analysis analysis, Set<List<Element>> overrides) {
    Analyzed(Analysis analysis) {
      this(analysis, Overrides.in(analysis));
    }
  }

  final Program program;
  /** Where javac rejects an outermost module, those inside it take its place. */
  final Set<Unit> outermostFirst = new LinkedHashSet<>();
  private final Map<String, Optional<Analyzed>> analyzed = new HashMap<>();

  Baseline(Program program) {
    this.program = program;
    outermostFirst.addAll(program.outermostUnits());
    outermostFirst.addAll(program.units());
  }

  Optional<Analyzed> analyze(Unit unit) throws IOException {
    if (!analyzed.containsKey(unit.name()))
      analyzed.put(unit.name(), Analysis.ofInput(program, unit).map(Analyzed::new));
    return analyzed.get(unit.name());
  }

  /** Takes over an analysis that was made to judge this program. */
  void remember(Analyzed module) {
    analyzed.put(module.analysis.module.name(), Optional.of(module));
  }

  /** The analysis of the largest module that includes this one. */
  Optional<Analysis> around(Unit inner) throws IOException {
    for (Unit unit : outermostFirst) {
      if (unit.files().containsAll(inner.files()) && analyze(unit).isPresent())
        return analyze(unit).map(Analyzed::analysis);
    }
    return Optional.empty();
  }

  void close() throws IOException {
    for (Optional<Analyzed> module : analyzed.values()) {
      if (module.isPresent())
        module.get().analysis.close();
    }
  }
}
