import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.charset.CharacterCodingException;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Stream;

/** Sources and what they compile against. `jdkModule` is the module that they replace, or null. */
record Program(List<Source> sources, List<Path> classPath, String jdkModule) {
  static final Path JDK = Path.of(System.getProperty("java.home"));

  /** Reads a folder or, if there is none of that name, a module of the JDK's sources. */
  static Program read(String name, String classPath) throws IOException {
    Path folder = Path.of(name);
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
    for (Path file : javaFiles(folder)) {
      try {
        sources.add(new Source(folder.relativize(file).toString(), Files.readString(file)));
      } catch (CharacterCodingException problem) {
        throw new CannotJudge(file + " is not UTF-8");
      }
    }
    if (sources.isEmpty())
      throw new CannotJudge(folder + " has no Java files");
    String name = String.valueOf(folder.getFileName());
    return new Program(sources, entries(classPath), isJdkModule(name) ? name : null);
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
    return new Program(edited, classPath, jdkModule);
  }

  String describe(Place place) {
    return sources.get(place.file()).describe(place.offset());
  }
}
