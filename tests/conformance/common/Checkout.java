import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Stream;

/** A program in a temporary folder, so that no tool touches the user's files. */
final class Checkout implements AutoCloseable {
  final Program program;
  final Path folder = Files.createTempDirectory("conformance");

  Checkout(Program program) throws IOException {
    this(program, Stream.concat(program.sources().stream(), program.others().stream()).toList());
  }

  /** With only some of the files. */
  Checkout(Program program, List<Source> files) throws IOException {
    this.program = program;
    for (Source source : files) write(source);
  }

  private void write(Source source) throws IOException {
    Path file = folder.resolve(source.path());
    Files.createDirectories(file.getParent());
    Files.writeString(file, source.text());
  }

  /** Undoes the edits that `reread` found. */
  void restore(Program edited) throws IOException {
    Set<Source> before = new HashSet<>(program.sources());
    for (Source source : edited.sources()) {
      if (!before.remove(source))
        Files.delete(folder.resolve(source.path()));
    }
    for (Source source : before) write(source);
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
