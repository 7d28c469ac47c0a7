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
  private final Names names;
  private final Map<Path, Integer> files = new HashMap<>();
  private final List<IntUnaryOperator> offsets = new ArrayList<>();
  private final Set<Place> reported = new HashSet<>();
  private final SortedMap<Place, Fault> faults = new TreeMap<>();
  private int tokenizedFile = -1;
  private NavigableMap<Integer, Source.Token> tokens;

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var refsynth = new Refsynth(arguments);
    String classPath = arguments.text("--classpath", "");
    int shown = arguments.number("--show", 20);
    List<String> operands = arguments.operands();
    System.out.printf(ROW, "references", "unknown", "wrong", "extra", "program");
    boolean passes = true;
    for (String operand : operands) {
      var bindings = new Bindings(Program.read(operand, classPath));
      int exitCode = bindings.compareWith(refsynth);
      bindings.print(operand, shown);
      if (exitCode != 0)
        System.out.println("  `refsynth lock` exited with " + exitCode);
      passes &= exitCode == 0 && bindings.faults.isEmpty();
    }
    return passes;
  }

  private Bindings(Program program) throws IOException {
    this.program = program;
    names = new Names(Analysis.ofInput(program));
    for (Source source : program.sources()) {
      files.put(Path.of(source.path()), files.size());
      offsets.add(source.offsetsOfBytes());
    }
  }

  private int compareWith(Refsynth refsynth) throws IOException, InterruptedException {
    try (var checkout = new Checkout(program)) {
      int exitCode = refsynth.run(checkout, List.of("lock"), Map.of("reference", this::read));
      for (Place place : names.references.keySet()) {
        if (!reported.contains(place))
          compare(place, NONE);
      }
      return exitCode;
    }
  }

  private void read(JsonObject reference) {
    Place place = place(reference.getAsJsonObject("name"));
    reported.add(place);
    compare(place,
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
      if (!isInJavadoc(place))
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
    System.out.printf(ROW, names.references.size(), count(Kind.UNKNOWN), count(Kind.WRONG),
        count(Kind.EXTRA), name);
    faults.keySet().stream().limit(shown).forEach(place -> {
      Fault fault = faults.get(place);
      System.out.printf("  %s: %s: %s%n", program.describe(place),
          fault.kind.name().toLowerCase(Locale.ROOT), fault.detail);
    });
  }
}
