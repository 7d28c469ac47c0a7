import com.google.gson.*;
import com.sun.source.util.JavacTask;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import javax.tools.*;

/**
 * The subcommand `history`: runs guard on each of a repository's last commits that touch Java. Those
 * have passed review, so few should get a finding.
 */
final class History {
  private final Refsynth refsynth;
  private final List<String> options;
  private final Path clone;
  private int withFindings;
  private int withSyntaxErrors;
  private int failed;

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var refsynth = new Refsynth(arguments);
    int count = arguments.number("--count", 200);
    int mostPercent = arguments.number("--max-findings", 2);
    String last = arguments.text("--until", "HEAD");
    String classPath = arguments.text("--classpath", "");
    List<String> repositories = arguments.operands();
    if (repositories.size() != 1)
      throw new CannotJudge("expected one git repository");
    Path clone = Files.createTempDirectory("history");
    try {
      git(Path.of("."), "clone", "--quiet", "--shared", "--no-checkout", "--", repositories.get(0),
          clone.toString());
      // Archives take time to check out, and a partial clone may lack them.
      git(clone, "sparse-checkout", "set", "--no-cone", "/*", "!*.gz", "!*.jar", "!*.zip");
      List<String> options = classPath.isEmpty() ? List.of() : List.of("--classpath=" + classPath);
      return new History(refsynth, options, clone).passes(last, count, mostPercent);
    } finally {
      Checkout.delete(clone);
    }
  }

  private History(Refsynth refsynth, List<String> options, Path clone) {
    this.refsynth = refsynth;
    this.options = options;
    this.clone = clone;
  }

  private boolean passes(String last, int count, int mostPercent)
      throws IOException, InterruptedException {
    List<String> commits = git(clone, "log", "--format=%H %s", "--min-parents=1", "--no-merges",
        "--max-count=" + count, last, "--", "*.java");
    if (commits.isEmpty())
      throw new CannotJudge("no commit with a parent touches a Java file");
    for (String commit : commits) guard(commit);
    System.out.printf(Locale.ROOT,
        "%d commits: %d with findings (%.1f%%), %d that do not parse, %d failed.%n", commits.size(),
        withFindings, 100.0 * withFindings / commits.size(), withSyntaxErrors, failed);
    return failed == 0 && 100 * withFindings <= mostPercent * commits.size();
  }

  private void guard(String commit) throws IOException, InterruptedException {
    String id = commit.split(" ", 2)[0];
    git(clone, "checkout", "--quiet", "--force", "--detach", id);
    ProcessBuilder builder = refsynth.command("guard", "--base", id + "^", "--spec=java", "--json");
    builder.command().addAll(options);
    Process process = builder.directory(clone.toFile()).redirectErrorStream(true).start();
    List<String> lines = linesOf(process);
    int exitCode = process.waitFor();
    List<String> findings = lines.stream().filter(line -> line.startsWith("{\"finding\"")).toList();
    if (exitCode == 0 && findings.isEmpty())
      return;
    System.out.println(commit);
    if (exitCode == 1 && !findings.isEmpty()) {
      ++withFindings;
      findings.forEach(line -> System.out.println("  " + describe(line)));
      return;
    }
    if (exitCode == 2 && hasSyntaxError(id))
      ++withSyntaxErrors;
    else
      ++failed;
    System.out.println("  exit " + exitCode + ": " + String.join("\n  ", lines));
  }

  /** By javac's word, in a file that the commit has changed. */
  private boolean hasSyntaxError(String id) throws IOException, InterruptedException {
    List<Path> files = git(clone, "diff", "--name-only", "--diff-filter=d", id + "^", id, "--", "*.java")
                           .stream()
                           .map(clone::resolve)
                           .toList();
    var errors = new DiagnosticCollector<JavaFileObject>();
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    try (var manager = javac.getStandardFileManager(errors, null, StandardCharsets.UTF_8)) {
      var task = (JavacTask) javac.getTask(
          null, manager, errors, null, null, manager.getJavaFileObjectsFromPaths(files));
      task.parse();
    }
    return errors.getDiagnostics().stream().anyMatch(
        error -> error.getKind() == Diagnostic.Kind.ERROR);
  }

  private static String describe(String line) {
    JsonObject finding = JsonParser.parseString(line).getAsJsonObject().getAsJsonObject("finding");
    JsonObject place = finding.getAsJsonObject("at");
    return "%s:%s: %s; the edit %s".formatted(place.get("file").getAsString(), place.get("line"),
        finding.get("message").getAsString(), finding.get("cause").getAsString());
  }

  private static List<String> git(Path folder, String... words)
      throws IOException, InterruptedException {
    var builder = new ProcessBuilder("git").directory(folder.toFile());
    builder.command().addAll(List.of(words));
    Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<String> lines = linesOf(process);
    if (process.waitFor() != 0)
      throw new CannotJudge("`git " + String.join(" ", words) + "` failed");
    return lines;
  }

  private static List<String> linesOf(Process process) throws IOException {
    try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
      return output.lines().toList();
    }
  }
}
