import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.annotation.processing.Processor;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;
import javax.tools.*;

/** A module that javac has attributed. `Names` and `Meaning` need one without errors. */
final class Analysis implements AutoCloseable {
  /** `code` is javac's key for the message, such as compiler.err.already.defined. */
  record Problem(String where, String code, String message) {
    @Override
    public String toString() {
      return where + message.lines().findFirst().orElse(code);
    }
  }

  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

  final Program program;
  final Unit module;
  final List<Problem> errors = new ArrayList<>();
  /** By the indexes of the program's sources. */
  final SortedMap<Integer, CompilationUnitTree> units = new TreeMap<>();
  final Trees trees;
  final Types types;
  final Elements elements;
  private final Map<TypeElement, Set<TypeElement>> supertypes = new HashMap<>();
  /** javac reads a library's class only when it is asked about it. */
  private final StandardJavaFileManager manager =
      COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8);
  /** The trees as they were parsed; empty unless Lombok runs. */
  private final Set<Tree> parsed = Collections.newSetFromMap(new IdentityHashMap<>());

  /**
   * Analyzes a module that is to be judged, and so must compile. In a program of several, one that
   * does not is reported and left out.
   */
  static Optional<Analysis> ofInput(Program program, Unit module) throws IOException {
    var analysis = new Analysis(program, module);
    if (analysis.errors.isEmpty())
      return Optional.of(analysis);
    analysis.close();
    if (program.units().size() == 1)
      throw new CannotJudge("javac rejects the program: " + analysis.errors.get(0));
    System.out.println(
        "Not judged: javac rejects " + module.name() + ": " + analysis.errors.get(0));
    return Optional.empty();
  }

  Analysis(Program program, Unit module) throws IOException {
    this.program = program;
    this.module = module;
    List<Source> sources = module.files().stream().map(program.sources()::get).toList();
    try (var checkout = new Checkout(program, program.sourcesOf(module))) {
      manager.setLocationFromPaths(StandardLocation.CLASS_PATH, module.classPath());
      if (sources.stream().anyMatch(file -> file.path().endsWith("module-info.java")))
        manager.setLocationFromPaths(StandardLocation.MODULE_PATH, module.classPath());
      Optional<Processor> lombok = sources.stream().anyMatch(file -> file.text().contains("lombok"))
          ? Lombok.processorOn(module.classPath())
          : Optional.empty();
      List<String> options = new ArrayList<>(List.of("-nowarn", "-Xmaxerrs", "9999"));
      if (lombok.isEmpty())
        options.add("-proc:none");
      if (module.release() != 0)
        options.addAll(List.of("--release", Integer.toString(Math.max(module.release(), 8))));
      if (program.jdkModule() != null)
        options.addAll(List.of("--patch-module", program.jdkModule() + "=" + checkout.folder));
      var files = sources.stream().map(file -> checkout.folder.resolve(file.path()));
      var task = (JavacTask) COMPILER.getTask(null, manager,
          found
          -> report(found, checkout),
          options, null, manager.getJavaFileObjectsFromPaths(files.toList()));
      lombok.ifPresent(processor -> task.setProcessors(List.of(processor)));
      trees = Trees.instance(task);
      types = task.getTypes();
      elements = task.getElements();
      Iterator<Integer> indexes = module.files().iterator();
      task.parse().forEach(unit -> units.put(indexes.next(), unit));
      if (lombok.isPresent())
        units.values().forEach(this::rememberParsed);
      if (errors.isEmpty())
        task.analyze();
    }
  }

  @Override
  public void close() throws IOException {
    manager.close();
  }

  private void rememberParsed(CompilationUnitTree unit) {
    new TreeScanner<Void, Void>() {
      @Override
      public Void scan(Tree tree, Void unused) {
        parsed.add(tree);
        return super.scan(tree, null);
      }
    }.scan(unit, null);
  }

  /** Whether Lombok ran, and it or javac added the tree. Lombok's have positions like any other. */
  boolean isGenerated(Tree tree) {
    return !parsed.isEmpty() && !parsed.contains(tree);
  }

  boolean isGenerated(Element element) {
    Tree tree = trees.getTree(element);
    return tree != null && isGenerated(tree);
  }

  boolean isLomboks(TreePath annotation) {
    var name =
        new TreePath(annotation, ((AnnotationTree) annotation.getLeaf()).getAnnotationType());
    return String.valueOf(trees.getElement(name)).startsWith("lombok.");
  }

  private void report(Diagnostic<? extends JavaFileObject> found, Checkout checkout) {
    if (found.getKind() != Diagnostic.Kind.ERROR)
      return;
    String where = found.getSource() == null
        ? ""
        : found.getSource().getName().replace(checkout.folder + "/", "") + ":"
            + found.getLineNumber() + ": ";
    errors.add(new Problem(where, found.getCode(), found.getMessage(Locale.ROOT)));
  }

  /** The type itself comes first. */
  Set<TypeElement> supertypes(TypeElement type) {
    if (!supertypes.containsKey(type)) {
      Set<TypeElement> all = new LinkedHashSet<>(List.of(type));
      for (TypeMirror direct : types.directSupertypes(type.asType())) {
        if (direct.getKind() == TypeKind.DECLARED)
          all.addAll(supertypes((TypeElement) types.asElement(direct)));
      }
      supertypes.put(type, all);
    }
    return supertypes.get(type);
  }
}
