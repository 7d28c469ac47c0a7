import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.*;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import javax.lang.model.element.*;

/** The subcommand `bindings`: compares the target of every name with javac's. */
final class Bindings {
  private enum Kind { UNKNOWN, WRONG, EXTRA }

  private record Fault(Kind kind, String detail) {}

  /** A declaration in the sources, or else a library's symbol. With neither, it is unknown. */
  private record Target(Place place, String symbol) {}

  private static final Target NONE = new Target(null, null);
  private static final String ROW = "%10s %8s %8s %8s  %s%n";

  private final Program program;
  private final Map<Path, Integer> files = new HashMap<>();
  private final List<IntUnaryOperator> offsets = new ArrayList<>();
  private final NavigableMap<Place, Target> reported = new TreeMap<>();
  private final SortedMap<Place, Fault> faults = new TreeMap<>();
  private int references;
  /** Those of the module that is being compared. */
  private Names names;
  private int tokenizedFile = -1;
  private NavigableMap<Integer, Source.Token> tokens;

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var refsynth = new Refsynth(arguments);
    String classPath = arguments.text("--classpath", "");
    String modules = arguments.text("--modules", "");
    int shown = arguments.number("--show", 20);
    List<String> operands = arguments.operands();
    System.out.printf(ROW, "references", "unknown", "wrong", "extra", "program");
    boolean passes = true;
    for (String operand : operands) {
      var bindings = new Bindings(Program.read(operand, classPath));
      List<Unit> units = bindings.program.unitsLike(modules);
      int exitCode = bindings.ask(refsynth);
      for (Unit unit : units) bindings.compare(unit);
      if (bindings.names == null)
        throw new CannotJudge("javac rejects every module");
      bindings.print(operand, shown);
      if (exitCode != 0)
        System.out.println("  `refsynth lock` exited with " + exitCode);
      passes &= exitCode == 0 && bindings.faults.isEmpty();
    }
    return passes;
  }

  private Bindings(Program program) {
    this.program = program;
    for (Source source : program.sources()) {
      files.put(Path.of(source.path()), files.size());
      offsets.add(source.offsetsOfBytes());
    }
  }

  private int ask(Refsynth refsynth) throws IOException, InterruptedException {
    try (var checkout = new Checkout(program)) {
      return refsynth.run(checkout, List.of("lock"), Map.of("reference", this::read));
    }
  }

  private void compare(Unit unit) throws IOException {
    Optional<Analysis> analysis = Analysis.ofInput(program, unit);
    if (analysis.isEmpty())
      return;
    try (Analysis opened = analysis.get()) {
      names = new Names(opened);
      unit.own().forEach(this::compareFile);
    }
  }

  private void compareFile(int file) {
    var start = new Place(file, 0);
    var end = new Place(file + 1, 0);
    reported.subMap(start, end).forEach(this::compare);
    for (Place place : names.references.subMap(start, end).keySet()) {
      ++references;
      if (!reported.containsKey(place))
        compare(place, NONE);
    }
  }

  private void read(JsonObject reference) {
    reported.put(place(reference.getAsJsonObject("name")),
        new Target(reference.has("target") ? place(reference.getAsJsonObject("target")) : null,
            reference.has("external") ? reference.get("external").getAsString() : null));
  }

  private Place place(JsonObject span) {
    Integer file = files.get(Path.of(span.get("file").getAsString()).normalize());
    if (file == null)
      throw new CannotJudge("refsynth names a file that it was not given: " + span);
    return new Place(file, offsets.get(file).applyAsInt(span.get("start").getAsInt()));
  }

  private void compare(Place place, Target found) {
    Element constructed = names.constructors.get(place);
    List<Element> elements =
        constructed != null ? List.of(constructed) : names.references.get(place);
    if (elements == null) {
      if (!isInJavadoc(place) && !names.isForLombok(place))
        faults.put(place, new Fault(Kind.EXTRA, "refsynth has " + describe(found)));
      return;
    }
    List<Target> expected = elements.stream().map(this::target).toList();
    if (expected.contains(found))
      return;
    String javac = expected.stream().map(this::describe).collect(Collectors.joining(" or "));
    faults.put(place,
        new Fault(found.equals(NONE) ? Kind.UNKNOWN : Kind.WRONG,
            "javac has " + javac + ", refsynth has " + describe(found)));
  }

  private Target target(Element element) {
    Place place = names.declarations.get(names.written(element));
    return new Target(place, place == null ? LibrarySymbol.of(element, names) : null);
  }

  private boolean isInJavadoc(Place place) {
    Source source = program.sources().get(place.file());
    if (tokenizedFile != place.file())
      tokens = source.tokens();
    tokenizedFile = place.file();
    var previous = tokens.floorEntry(place.offset());
    int gap = previous == null ? 0 : previous.getValue().end();
    int line = source.text().lastIndexOf('\n', place.offset()) + 1;
    if (source.text().substring(line, place.offset()).stripLeading().startsWith("///")) return true;
    int opening = source.text().lastIndexOf("/**", place.offset());
    return opening >= gap && source.text().indexOf("*/", opening + 2) > place.offset();
  }

  private String describe(Target target) {
    if (target.place != null)
      return program.describe(target.place);
    return target.symbol != null ? target.symbol : "no target";
  }

  private long count(Kind kind) {
    return faults.values().stream().filter(fault -> fault.kind == kind).count();
  }

  private void print(String name, int shown) {
    System.out.printf(
        ROW, references, count(Kind.UNKNOWN), count(Kind.WRONG), count(Kind.EXTRA), name);
    faults.keySet().stream().limit(shown).forEach(place -> {
      Fault fault = faults.get(place);
      System.out.printf("  %s: %s: %s%n", program.describe(place),
          fault.kind.name().toLowerCase(Locale.ROOT), fault.detail);
    });
  }
}
