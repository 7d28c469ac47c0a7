import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.annotation.processing.Processor;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * For each line "CLASS FOLDER", compiles FOLDER/sources, runs CLASS unless it is empty, and answers
 * with a line. What javac or the program prints goes to FOLDER/output.
 */
class Judge {
  static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  static final StandardJavaFileManager FILES =
      JAVAC.getStandardFileManager(null, null, StandardCharsets.UTF_8);
  static final Path LOMBOK = Path.of("/usr/share/java/lombok.jar");
  static ClassLoader lombok;

  public static void main(String[] unused) throws Exception {
    PrintStream answers = System.out;
    var requests = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] words = line.split(" ", 2);
      Path folder = Path.of(words[1]);
      try (var output = new PrintStream(folder.resolve("output").toFile(), "UTF-8")) {
        System.setOut(output);
        System.setErr(output);
        Path classes = Files.createDirectory(folder.resolve("classes"));
        boolean compiles = compile(folder.resolve("sources"), classes);
        answers.println(!compiles ? "does not compile" : run(words[0], classes));
      }
    }
  }

  static boolean compile(Path sources, Path classes) throws Exception {
    FILES.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(classes));
    List<Path> files;
    try (var paths = Files.walk(sources)) {
      files = paths.filter(path -> path.toString().endsWith(".java")).toList();
    }
    boolean usesLombok = false;
    for (Path file : files) {
      usesLombok |= Files.readString(file, StandardCharsets.ISO_8859_1).contains("lombok.");
    }
    FILES.setLocationFromPaths(StandardLocation.CLASS_PATH,
        usesLombok ? List.of(LOMBOK) : List.of());
    var messages = new StringWriter();
    var task = JAVAC.getTask(messages, FILES, null, usesLombok ? null : List.of("-proc:none"), null,
        FILES.getJavaFileObjectsFromPaths(files));
    if (usesLombok) task.setProcessors(List.of(newLombok()));
    if (task.call()) return true;
    System.out.print(messages);
    return false;
  }

  /** All cases share its classes, which take a second to load. */
  static Processor newLombok() throws Exception {
    if (lombok == null) lombok = new URLClassLoader(new URL[] {LOMBOK.toUri().toURL()});
    return (Processor) lombok.loadClass("lombok.launch.AnnotationProcessorHider$AnnotationProcessor")
        .getConstructor()
        .newInstance();
  }

  static String run(String mainClass, Path classes) throws Exception {
    if (mainClass.isEmpty()) return "ok";
    URL[] path = {classes.toUri().toURL()};
    try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      var task = new FutureTask<>(() -> {
        var main = loader.loadClass(mainClass).getMethod("main", String[].class);
        main.setAccessible(true);
        return main.invoke(null, (Object) new String[0]);
      });
      new Thread(task).start();
      task.get(60, TimeUnit.SECONDS);
      return "ok";
    } catch (ExecutionException thrown) {
      thrown.getCause().printStackTrace();
      return "throws";
    } catch (TimeoutException endless) {
      return "does not end";
    }
  }
}
