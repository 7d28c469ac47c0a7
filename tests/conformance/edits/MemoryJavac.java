import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import java.io.*;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.util.*;
import java.util.function.BiConsumer;
import javax.tools.*;

/** Compiles and runs generated programs in this JVM, without files. */
final class MemoryJavac {
  record Error(String path, int offset, String code, String message) {}

  /** A program either has errors, or it ran: it printed something, and perhaps it threw. */
  record Run(List<Error> errors, String output, Throwable thrown) {
    boolean succeeded() {
      return errors.isEmpty() && thrown == null;
    }

    /** Whether javac crashed or wrote bad code, as it does on some nests of local classes. */
    boolean showsJavacBug() {
      return thrown instanceof IllegalStateException
          || thrown instanceof LinkageError && !(thrown instanceof ExceptionInInitializerError);
    }
  }

  private static final List<String> OPTIONS = List.of("-proc:none", "-g:none", "-Xlint:none",
      "-nowarn", "-Xmaxerrs", "1000", "--limit-modules", "java.base", "-XDstringConcat=inline");
  /** Ends a recursion soon, once shrinking has removed its guard. */
  private static final int STACK_BYTES = 512 << 10;

  private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
  private final Map<String, byte[]> classes = new HashMap<>();
  private final JavaFileManager fileManager = new MemoryFiles();
  private byte[] logClass;

  MemoryJavac() throws IOException {
    List<Error> errors = new ArrayList<>();
    compile(Map.of(LogClass.PATH, LogClass.SOURCE), (task, unit) -> {}, errors);
    if (!errors.isEmpty())
      throw new CannotJudge("javac rejects the class Log: " + errors.get(0).message());
    logClass = classes.get("log.Log");
  }

  Run run(Map<String, String> files) throws IOException, InterruptedException {
    return run(files, (task, unit) -> {});
  }

  /** The inspector sees each file of a program without errors, after attribution. */
  Run run(Map<String, String> files, BiConsumer<JavacTask, CompilationUnitTree> inspector)
      throws IOException, InterruptedException {
    Map<String, String> sources = new TreeMap<>(files);
    sources.remove(LogClass.PATH, LogClass.SOURCE);
    List<Error> errors = new ArrayList<>();
    try {
      compile(sources, inspector, errors);
      return errors.isEmpty() ? execute() : new Run(errors, "", null);
    } catch (IllegalStateException crash) {
      return new Run(errors, "", errors.isEmpty() ? crash : null);
    }
  }

  private void compile(Map<String, String> sources,
      BiConsumer<JavacTask, CompilationUnitTree> inspector, List<Error> errors) throws IOException {
    classes.clear();
    DiagnosticListener<JavaFileObject> listener = found -> {
      if (found.getKind() == Diagnostic.Kind.ERROR)
        errors.add(new Error(found.getSource() == null ? "" : found.getSource().getName(),
            (int) found.getPosition(), found.getCode(), found.getMessage(Locale.ROOT)));
    };
    List<MemoryFile> units = new ArrayList<>();
    sources.forEach((path, text) -> units.add(new MemoryFile(path, text)));
    var task = (JavacTask) compiler.getTask(
        Writer.nullWriter(), fileManager, listener, OPTIONS, null, units);
    Iterable<? extends CompilationUnitTree> trees = task.parse();
    task.analyze();
    if (errors.isEmpty()) {
      trees.forEach(tree -> inspector.accept(task, tree));
      task.generate();
    }
  }

  private Run execute() throws InterruptedException {
    classes.putIfAbsent("log.Log", logClass);
    ClassLoader loader = new ClassLoader(null) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] code = classes.get(name);
        if (code == null)
          throw new ClassNotFoundException(name);
        return defineClass(name, code, 0, code.length);
      }
    };
    Throwable[] thrown = {null};
    var thread = new Thread(null, () -> {
      try {
        loader.loadClass("Main").getMethod("main", String[].class).invoke(null, (Object) null);
      } catch (InvocationTargetException problem) {
        thrown[0] = problem.getCause();
      } catch (ReflectiveOperationException | LinkageError problem) {
        thrown[0] = problem;
      }
    }, "program", STACK_BYTES);
    var output = new ByteArrayOutputStream();
    PrintStream console = System.out;
    System.setOut(new PrintStream(output));
    try {
      thread.start();
      thread.join();
    } finally {
      System.setOut(console);
    }
    return new Run(List.of(), output.toString(), thrown[0]);
  }

  /** A source with its path and text, or a class file with its binary name. */
  private final class MemoryFile extends SimpleJavaFileObject {
    private final String name;
    private final String text;

    MemoryFile(String name, String text) {
      super(URI.create("memory:/" + name), text == null ? Kind.CLASS : Kind.SOURCE);
      this.name = name;
      this.text = text;
    }

    @Override
    public String getName() {
      return name;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    @Override
    public InputStream openInputStream() {
      return new ByteArrayInputStream(logClass);
    }

    @Override
    public OutputStream openOutputStream() {
      return new ByteArrayOutputStream() {
        @Override
        public void close() {
          classes.put(name, toByteArray());
        }
      };
    }
  }

  /**
   * The class path holds only `Log`, which is compiled once. Listing the JDK's packages would take
   * much of javac's time, so the lists are kept.
   */
  private final class MemoryFiles extends ForwardingJavaFileManager<JavaFileManager> {
    private final Map<List<Object>, Iterable<JavaFileObject>> listings = new HashMap<>();
    private final Map<JavaFileObject, String> binaryNames = new IdentityHashMap<>();

    MemoryFiles() {
      super(compiler.getStandardFileManager(null, null, null));
    }

    @Override
    public Iterable<JavaFileObject> list(Location location, String packageName,
        Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
      if (location == StandardLocation.CLASS_PATH)
        return packageName.equals("log") && logClass != null
            ? List.of(new MemoryFile("log.Log", null))
            : List.of();
      List<Object> key = List.of(location.getName(), packageName, Set.copyOf(kinds), recurse);
      if (!listings.containsKey(key)) {
        List<JavaFileObject> files = new ArrayList<>();
        for (JavaFileObject file : super.list(location, packageName, kinds, recurse)) {
          binaryNames.put(file, super.inferBinaryName(location, file));
          files.add(file);
        }
        listings.put(key, files);
      }
      return listings.get(key);
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
      return file instanceof MemoryFile ? file.getName() : binaryNames.get(file);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
      return new MemoryFile(className, null);
    }
  }
}
