import com.google.gson.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.function.Consumer;

/** The binary that is judged. */
final class Refsynth {
  private final Path binary;

  Refsynth(Arguments arguments) {
    String built = System.getProperty("refsynth");
    binary =
        Path.of(arguments.text("--refsynth", arguments.text("--binary", built))).toAbsolutePath();
    if (!Files.isRegularFile(binary) || !Files.isExecutable(binary))
      throw new CannotJudge(binary + " is no executable; run scripts/build or give --refsynth");
  }

  ProcessBuilder command(String... words) {
    var builder = new ProcessBuilder(binary.toString());
    builder.command().addAll(List.of(words));
    // Both sides must see the same class library.
    builder.environment().put("JAVA_HOME", Program.JDK.toString());
    builder.environment().remove("REFSYNTH_SERVER");
    return builder;
  }

  /**
   * Runs a command on the whole checkout, and returns its exit code. Each JSON line goes to the
   * reader for its kind. Lines of other kinds are skipped, since a later version may add some.
   */
  int run(Checkout checkout, List<String> command, Map<String, Consumer<JsonObject>> readers)
      throws IOException, InterruptedException {
    return run(checkout.folder, checkout.program, command, readers);
  }

  /** Likewise, on a copy of the program in `folder`. */
  int run(Path folder, Program program, List<String> command,
      Map<String, Consumer<JsonObject>> readers) throws IOException, InterruptedException {
    ProcessBuilder builder = command(command.toArray(String[] ::new));
    for (Path entry : program.classPath()) builder.command().add("--classpath=" + entry);
    builder.command().addAll(List.of("--spec", "java", "--json", "."));
    builder.directory(folder.toFile()).redirectError(ProcessBuilder.Redirect.INHERIT);
    Process process = builder.start();
    try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
      output.lines().forEach(line -> read(line, readers));
      return process.waitFor();
    } finally {
      process.destroy();
    }
  }

  private void read(String line, Map<String, Consumer<JsonObject>> readers) {
    JsonObject object;
    try {
      object = JsonParser.parseString(line).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException problem) {
      throw new CannotJudge(binary + " printed a line that is no JSON object: " + line);
    }
    if (object.has("error"))
      System.err.println(line);
    readers.forEach((kind, reader) -> {
      if (object.has(kind))
        reader.accept(object.getAsJsonObject(kind));
    });
  }
}
