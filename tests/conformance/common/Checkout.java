import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Stream;

/** A program in a temporary folder, so that no tool touches the user's files. */
final class Checkout implements AutoCloseable {
  final Program program;
  final Path folder = Files.createTempDirectory("conformance");

  Checkout(Program program) throws IOException {
    this.program = program;
    for (Source source : program.sources()) {
      Path file = folder.resolve(source.path());
      Files.createDirectories(file.getParent());
      Files.writeString(file, source.text());
    }
  }

  /** The program after a tool has edited it. A file that was moved keeps its index. */
  Program reread() throws IOException {
    List<Path> old = program.sources().stream().map(file -> folder.resolve(file.path())).toList();
    Deque<Path> added = new ArrayDeque<>(Program.javaFiles(folder));
    added.removeAll(new HashSet<>(old));
    List<Path> files = new ArrayList<>();
    for (Path file : old) {
      if (Files.exists(file))
        files.add(file);
      else if (!added.isEmpty())
        files.add(added.remove());
    }
    files.addAll(added);
    List<Source> sources = new ArrayList<>();
    for (Path file : files)
      sources.add(new Source(folder.relativize(file).toString(), Files.readString(file)));
    return program.with(sources);
  }

  @Override
  public void close() throws IOException {
    delete(folder);
  }

  static void delete(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) Files.delete(path);
    }
  }
}
