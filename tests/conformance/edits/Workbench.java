import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.TimeUnit;

/** A temporary folder, and a private server for the commands that run in it. */
final class Workbench {
  private static final int TIMEOUT_SECONDS = 60;

  private final Refsynth refsynth;
  private final Path root = Files.createTempDirectory("conformance");
  private final Path sources = Files.createDirectory(root.resolve("sources"));
  private final Path socket = root.resolve("socket");
  private final Path report = root.resolve("report");
  private Map<String, String> files = Map.of();
  private Map<String, String> otherFiles = Map.of();
  private volatile Process server;

  Workbench(Refsynth refsynth) throws IOException {
    this.refsynth = refsynth;
    Runtime.getRuntime().addShutdownHook(new Thread(this::cleanUp));
  }

  /** Lets a command rewrite these files. */
  Protection.Result run(Map<String, String> given, String... command)
      throws IOException, InterruptedException {
    if (server == null || !server.isAlive())
      startServer();
    write(sources, files, given);
    ProcessBuilder builder = refsynth.command(command);
    builder.command().addAll(
        List.of("--server", "unix:" + socket, "--spec", "java", "--json", "--write", "."));
    Process process = builder.directory(sources.toFile())
                          .redirectErrorStream(true)
                          .redirectOutput(report.toFile())
                          .start();
    if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly();
      server.destroyForcibly().waitFor();
    }
    int exitCode = process.waitFor();
    // The next case must not meet a server that is about to die of this one.
    if (exitCode > 1)
      server.destroyForcibly().waitFor();
    files = new TreeMap<>();
    for (Path file : Program.javaFiles(sources))
      files.put(sources.relativize(file).toString(), Files.readString(file));
    return new Protection.Result(exitCode, Files.readString(report), given, files);
  }

  /** A second folder, which no command changes. */
  Path folderWith(Map<String, String> wanted) throws IOException {
    Path folder = root.resolve("other");
    write(folder, otherFiles, wanted);
    otherFiles = wanted;
    return folder;
  }

  private static void write(Path folder, Map<String, String> present, Map<String, String> wanted)
      throws IOException {
    for (Map.Entry<String, String> file : present.entrySet()) {
      if (!file.getValue().equals(wanted.get(file.getKey())))
        Files.delete(folder.resolve(file.getKey()));
    }
    for (Map.Entry<String, String> file : wanted.entrySet()) {
      if (file.getValue().equals(present.get(file.getKey())))
        continue;
      Path path = folder.resolve(file.getKey());
      if (!Files.isDirectory(path.getParent()))
        Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }
  }

  private void startServer() throws IOException, InterruptedException {
    Files.deleteIfExists(socket);
    server = refsynth.command("serve", "--listen", "unix:" + socket)
                 .redirectErrorStream(true)
                 .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                 .start();
    for (int waits = 0; !Files.exists(socket); ++waits) {
      if (server.waitFor(10, TimeUnit.MILLISECONDS) || waits > 100 * TIMEOUT_SECONDS)
        throw new CannotJudge("`refsynth serve` did not start");
    }
  }

  private void cleanUp() {
    if (server != null)
      server.destroyForcibly().onExit().join();
    try {
      Checkout.delete(root);
    } catch (IOException problem) {
      System.err.println("conformance: cannot remove " + root + ": " + problem.getMessage());
    }
  }
}
