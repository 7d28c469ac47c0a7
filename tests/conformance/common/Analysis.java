import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;
import javax.tools.*;

/** A program that javac has attributed. `Names` and `Meaning` need one without errors. */
final class Analysis {
  /** `code` is javac's key for the message, such as compiler.err.already.defined. */
  record Problem(String where, String code, String message) {
    @Override
    public String toString() {
      return where + message.lines().findFirst().orElse(code);
    }
  }

  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

  final Program program;
  final List<Problem> errors = new ArrayList<>();
  /** In the order of the program's sources. */
  final List<CompilationUnitTree> units = new ArrayList<>();
  final Trees trees;
  final Types types;
  final Elements elements;
  private final Map<TypeElement, Set<TypeElement>> supertypes = new HashMap<>();

  /** Analyzes a program that is to be judged, and so must compile. */
  static Analysis ofInput(Program program) throws IOException {
    var analysis = new Analysis(program);
    if (!analysis.errors.isEmpty())
      throw new CannotJudge("javac rejects the program: " + analysis.errors.get(0));
    return analysis;
  }

  Analysis(Program program) throws IOException {
    this.program = program;
    try (var checkout = new Checkout(program);
         var manager = COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      manager.setLocationFromPaths(StandardLocation.CLASS_PATH, program.classPath());
      if (program.sources().stream().anyMatch(file -> file.path().endsWith("module-info.java")))
        manager.setLocationFromPaths(StandardLocation.MODULE_PATH, program.classPath());
      List<String> options = new ArrayList<>(List.of("-proc:none", "-nowarn", "-Xmaxerrs", "9999"));
      if (program.jdkModule() != null)
        options.addAll(List.of("--patch-module", program.jdkModule() + "=" + checkout.folder));
      var files = program.sources().stream().map(file -> checkout.folder.resolve(file.path()));
      var task = (JavacTask) COMPILER.getTask(null, manager,
          found
          -> report(found, checkout),
          options, null, manager.getJavaFileObjectsFromPaths(files.toList()));
      trees = Trees.instance(task);
      types = task.getTypes();
      elements = task.getElements();
      task.parse().forEach(units::add);
      if (errors.isEmpty())
        task.analyze();
    }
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
