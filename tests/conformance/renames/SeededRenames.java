import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.regex.*;
import java.util.stream.Stream;
import javax.lang.model.element.Element;

/**
 * Makes seeded renames in the sources of a JDK module, and lets javac judge each. An accepted
 * rename must compile and mean the same. A refusal is confirmed if the same rename without repairs
 * does not. Every second rename goes to a name that occurs within a few lines of the renamed one.
 */
final class SeededRenames {
  private static final int NEARBY_CHARACTERS = 400;
  private static final Pattern EDIT_TEXT = Pattern.compile("\"text\": ?\"([^\"]*)\"");
  private static final Pattern REASON = Pattern.compile("\"reason\": ?\"(\\w+)\"");

  private final String refsynth;
  private final String module;
  private final Path folder;
  private final List<Path> files;
  private final List<String> texts = new ArrayList<>();
  private final Analysis original;
  private final Random random = new Random(1);
  private final Set<List<Object>> tried = new HashSet<>();

  /**
   * The arguments are the refsynth binary, the module, a scratch copy of its sources, and a count.
   */
  public static void main(String[] arguments) throws Exception {
    var renames = new SeededRenames(arguments[0], arguments[1], Path.of(arguments[2]));
    Map<String, Integer> counts = new TreeMap<>();
    for (int index = 0; index < Integer.parseInt(arguments[3]); ++index) {
      counts.merge(renames.tryOne(index % 2 == 1), 1, Integer::sum);
    }
    counts.forEach((outcome, count) -> System.out.printf("%4d %s%n", count, outcome));
    System.exit(counts.keySet().stream().anyMatch(outcome -> outcome.startsWith("FAULT")) ? 1 : 0);
  }

  private SeededRenames(String refsynth, String module, Path folder) throws IOException {
    this.refsynth = refsynth;
    this.module = module;
    this.folder = folder;
    files = listFiles();
    for (Path file : files) texts.add(Files.readString(file));
    original = analyze();
    if (!original.errors.isEmpty())
      throw new IOException(original.errors.get(0));
  }

  private List<Path> listFiles() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(path -> path.toString().endsWith(".java")).sorted().toList();
    }
  }

  /** A file that was moved keeps its place in the order. */
  private Analysis analyze() throws IOException {
    List<Path> moved = new ArrayList<>(listFiles());
    moved.removeAll(files);
    return new Analysis(
        files.stream().map(file -> Files.exists(file) ? file : moved.get(0)).toList(),
        List.of("-proc:none", "--patch-module", module + "=" + folder));
  }

  private boolean meansTheSame() throws IOException {
    Analysis now = analyze();
    return now.errors.isEmpty() && now.meaning.equals(original.meaning);
  }

  private void restore() throws IOException {
    for (Path file : listFiles()) Files.delete(file);
    for (int file = 0; file < files.size(); ++file)
      Files.writeString(files.get(file), texts.get(file));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String nearbyName(Analysis.Name declaration) {
    Analysis.Name place = pick(occurrences(Set.of(declaration.element())));
    List<String> names =
        Stream.concat(original.declarations.stream(), original.uses.stream())
            .filter(name
                -> name.file() == place.file()
                    && Math.abs(name.offset() - place.offset()) <= NEARBY_CHARACTERS)
            .map(Analysis.Name::text)
            .distinct()
            .filter(text -> !List.of("this", "super", "class", declaration.text()).contains(text))
            .toList();
    return names.isEmpty() ? null : pick(names);
  }

  private List<Analysis.Name> occurrences(Set<Element> elements) {
    return Stream.concat(original.declarations.stream(), original.uses.stream())
        .filter(name -> elements.contains(name.element()))
        .distinct()
        .toList();
  }

  private String tryOne(boolean nearby) throws Exception {
    // Locals far outnumber the rest, so the kind is drawn first.
    var kind = pick(
        original.declarations.stream().map(name -> name.element().getKind()).distinct().toList());
    Analysis.Name declaration = pick(
        original.declarations.stream().filter(name -> name.element().getKind() == kind).toList());
    String to = nearby ? nearbyName(declaration) : "renamed";
    if (to == null || !tried.add(List.of(declaration, to)))
      return tryOne(nearby);
    String before = texts.get(declaration.file()).substring(0, declaration.offset());
    String at = files.get(declaration.file()) + ":" + (before + "x").lines().count() + ":"
        + (before.length() - before.lastIndexOf('\n'));
    Process process = new ProcessBuilder(
        refsynth, "rename", "--at", at, "--to", to, "--write", "--json", folder.toString())
                          .redirectErrorStream(true)
                          .start();
    String output = new String(process.getInputStream().readAllBytes());
    String outcome = judge(process.waitFor(), output, declaration, to);
    if (!outcome.startsWith("renamed")) {
      System.out.printf(
          "%s: %s %s to %s%n", outcome, folder.relativize(Path.of(at)), declaration.text(), to);
    }
    restore();
    return outcome;
  }

  private String judge(int exitCode, String output, Analysis.Name declaration, String to)
      throws IOException {
    if (exitCode == 0) {
      Analysis now = analyze();
      if (!now.errors.isEmpty())
        return "FAULT, does not compile";
      if (!now.meaning.equals(original.meaning))
        return "FAULT, means something else";
      Analysis.Name renamed = now.declarations.get(original.declarations.indexOf(declaration));
      if (!renamed.text().equals(to))
        return "FAULT, not renamed";
      boolean repaired =
          EDIT_TEXT.matcher(output).results().anyMatch(edit -> !edit.group(1).equals(to));
      return repaired ? "renamed with repairs" : "renamed";
    }
    Matcher reason = REASON.matcher(output);
    if (exitCode != 1 || !reason.find())
      return "FAULT, exit code " + exitCode;
    renameWithoutRepairs(declaration, to);
    return (meansTheSame() ? "FAULT, needlessly refused as " : "refused as ") + reason.group(1);
  }

  private void renameWithoutRepairs(Analysis.Name declaration, String to) throws IOException {
    Set<Element> family = new HashSet<>(Set.of(declaration.element()));
    for (int size = 0; size != family.size();) {
      size = family.size();
      for (List<Element> pair : original.overrides) {
        if (!Collections.disjoint(family, pair))
          family.addAll(pair);
      }
    }
    family.removeIf(element -> !original.isDeclaredHere(element));
    List<Analysis.Name> names = new ArrayList<>(occurrences(family));
    names.sort(Comparator.comparing(Analysis.Name::offset).reversed());
    List<StringBuilder> edited = texts.stream().map(StringBuilder::new).toList();
    for (Analysis.Name name : names) {
      edited.get(name.file()).replace(name.offset(), name.offset() + name.text().length(), to);
    }
    for (int file = 0; file < files.size(); ++file)
      Files.writeString(files.get(file), edited.get(file));
    Path file = files.get(declaration.file());
    Path moved = file.resolveSibling(to + ".java");
    if (file.endsWith(declaration.text() + ".java") && !Files.exists(moved))
      Files.move(file, moved);
  }
}
