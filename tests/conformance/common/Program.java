import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/**
 * Sources and what they compile against. `others` are the files that describe the build, and
 * `classPath` is what refsynth is told besides. `jdkModule` is the module that the sources replace,
 * or null.
 */
record Program(List<Source> sources, List<Source> others, List<Unit> units, List<Path> classPath,
    String jdkModule) {
  static final Path JDK = Path.of(System.getProperty("java.home"));

  /** Reads a folder or, if there is none of that name, a module of the JDK's sources. */
  static Program read(String name, String classPath) throws IOException {
    Path folder = Path.of(name);
    if (Files.exists(folder.resolve(Project.FILE))) {
      if (!classPath.isEmpty())
        throw new CannotJudge("--classpath is not for a folder that has a " + Project.FILE);
      return Project.read(folder.toRealPath());
    }
    if (Files.isDirectory(folder))
      return read(folder.toRealPath(), classPath);
    if (!isJdkModule(name))
      throw new CannotJudge(name + " is neither a folder nor a JDK module");
    Path archive = JDK.resolve("lib/src.zip");
    if (!Files.exists(archive))
      throw new CannotJudge(archive + " is missing; on Debian, install openjdk-17-source");
    try (FileSystem zip = FileSystems.newFileSystem(archive)) {
      return read(zip.getPath(name), classPath);
    }
  }

  private static Program read(Path folder, String classPath) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (Path file : javaFiles(folder)) sources.add(Source.read(folder, file));
    if (sources.isEmpty())
      throw new CannotJudge(folder + " has no Java files");
    String name = String.valueOf(folder.getFileName());
    var all =
        IntStream.range(0, sources.size()).boxed().collect(Collectors.toCollection(TreeSet::new));
    var unit = new Unit(name, all, all, all, entries(classPath), 0);
    return new Program(sources, settings(folder), List.of(unit), unit.classPath(),
        isJdkModule(name) ? name : null);
  }

  /** Lombok's files, and those by whose places refsynth finds modules. */
  static List<Source> settings(Path folder) throws IOException {
    List<Source> found = new ArrayList<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        if (file.getFileName().toString().matches("lombok.config|pom.xml|.*\\.gradle(.kts)?"))
          found.add(Source.read(folder, file));
      }
    }
    return found;
  }

  /** The modules whose names match, or all for an empty pattern. */
  List<Unit> unitsLike(String pattern) {
    List<Unit> chosen =
        units.stream()
            .filter(unit
                -> !unit.own().isEmpty() && (pattern.isEmpty() || unit.name().matches(pattern)))
            .toList();
    if (chosen.isEmpty())
      throw new CannotJudge("no module with sources matches `" + pattern + "`");
    return chosen;
  }

  /** Those that no other includes, largest first. A module's tests stand for the module too. */
  List<Unit> outermostUnits() {
    List<Unit> largestFirst = new ArrayList<>(units);
    largestFirst.sort(Comparator.comparing(unit -> - unit.files().size()));
    List<Unit> outermost = new ArrayList<>();
    for (Unit unit : largestFirst) {
      if (outermost.stream().noneMatch(other -> other.files().containsAll(unit.files())))
        outermost.add(unit);
    }
    return outermost;
  }

  /** This program as a tool has left its copy in `folder`, perhaps with other files. */
  Program rereadFrom(Path folder) throws IOException {
    Program copy = read(
        folder.toString(), classPath.stream().map(Path::toString).collect(Collectors.joining(":")));
    return new Program(copy.sources, copy.others, copy.units, classPath, jdkModule);
  }

  /** As refsynth is to see it if it has to do without the libraries. javac keeps them. */
  Program withoutClassPath() {
    return new Program(sources,
        others.stream().filter(file -> !file.path().equals(Project.FILE)).toList(), units,
        List.of(), jdkModule);
  }

  /** With only what javac reads for this module. */
  List<Source> sourcesOf(Unit unit) {
    return Stream
        .concat(unit.files().stream().map(sources::get),
            others.stream().filter(file -> file.path().endsWith("lombok.config")))
        .toList();
  }

  static List<Path> javaFiles(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(path -> path.toString().endsWith(".java") && Files.isRegularFile(path))
          .sorted()
          .toList();
    }
  }

  private static boolean isJdkModule(String name) {
    return ModuleFinder.ofSystem().find(name).isPresent();
  }

  private static List<Path> entries(String classPath) throws IOException {
    List<Path> entries = new ArrayList<>();
    for (String entry : classPath.split(":")) {
      if (entry.isEmpty())
        continue;
      Path path = Path.of(entry.replaceFirst("/\\*$", "")).toAbsolutePath();
      if (!Files.exists(path))
        throw new CannotJudge("the class path's " + entry + " is missing");
      if (!entry.endsWith("/*")) {
        entries.add(path);
        continue;
      }
      try (Stream<Path> all = Files.list(path)) {
        all.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(entries::add);
      }
    }
    return entries;
  }

  Program with(List<Source> edited) {
    return new Program(edited, others, units, classPath, jdkModule);
  }

  String describe(Place place) {
    return sources.get(place.file()).describe(place.offset());
  }
}
