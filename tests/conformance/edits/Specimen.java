import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;

/** A program that compiles and runs, and what it prints. Its supertypes are those of javac. */
record Specimen(Node program, String output) {
  private static final int ATTEMPTS = 100;
  private static final int PRUNING_ROUNDS = 8;
  private static final int LEAST_OUTPUT_LINES = 15;

  static Specimen generate(long seed, MemoryJavac javac) throws IOException, InterruptedException {
    var seeds = new SplittableRandom(seed);
    for (int attempt = 0; attempt < ATTEMPTS; ++attempt) {
      Optional<Specimen> found =
          of(ProgramGenerator.generate(seeds.nextLong()), PRUNING_ROUNDS, javac);
      if (found.isPresent() && found.get().output.lines().count() >= LEAST_OUTPUT_LINES)
        return found.get();
    }
    throw new CannotJudge("none of " + ATTEMPTS + " generated programs compiles and runs");
  }

  /** Takes over the tree, and removes what javac rejects, up to so many times. */
  static Optional<Specimen> of(Node program, int pruningRounds, MemoryJavac javac)
      throws IOException, InterruptedException {
    for (int round = 0; round <= pruningRounds; ++round) {
      Map<TypeElement, Node> classes = new HashMap<>();
      Map<Node, List<Element>> supertypes = new HashMap<>();
      MemoryJavac.Run run = javac.run(Printer.files(program),
          (task, unit) -> readClasses(program, task, unit, classes, supertypes));
      if (run.succeeded()) {
        supertypes.forEach(
            (type, elements)
                -> type.supertypes = new ArrayList<>(
                       elements.stream().filter(classes::containsKey).map(classes::get).toList()));
        return Optional.of(new Specimen(program, run.output()));
      }
      List<Optional<Node>> culprits = run.errors().stream().map(e -> culprit(program, e)).toList();
      if (culprits.isEmpty() || culprits.contains(Optional.empty()))
        break;
      culprits.forEach(culprit -> remove(culprit.orElseThrow()));
    }
    return Optional.empty();
  }

  static boolean isRemovable(Node node) {
    return node.is(Node.Kind.IMPORT, Node.Kind.EXTENDS, Node.Kind.IMPLEMENTS, Node.Kind.FIELD,
               Node.Kind.METHOD, Node.Kind.CONSTRUCTOR, Node.Kind.LOCAL, Node.Kind.STATEMENT,
               Node.Kind.OPTIONAL)
        || node.is(Node.Kind.CLASS) && !node.name().isEmpty();
  }

  /** A top-level class takes its file along. */
  static void remove(Node node) {
    (node.is(Node.Kind.CLASS) && node.parent.is(Node.Kind.FILE) ? node.parent : node).remove();
  }

  private static Optional<Node> culprit(Node program, MemoryJavac.Error error) {
    if (error.path().isEmpty())
      return Optional.empty();
    return Optional
        .ofNullable(Printer.tokensByEnd(program, error.path()).higherEntry(error.offset()))
        .flatMap(
            token -> token.getValue().path().stream().filter(Specimen::isRemovable).findFirst());
  }

  private static void readClasses(Node program, JavacTask task, CompilationUnitTree unit,
      Map<TypeElement, Node> classes, Map<Node, List<Element>> supertypes) {
    Trees trees = Trees.instance(task);
    Map<Integer, Node> tokens = Printer.tokensByEnd(program, unit.getSourceFile().getName());
    new TreePathScanner<Void, Void>() {
      @Override
      public Void visitClass(ClassTree tree, Void unused) {
        Node brace = tokens.get((int) trees.getSourcePositions().getEndPosition(unit, tree));
        if (brace.parent.is(Node.Kind.END)) {
          var element = (TypeElement) trees.getElement(getCurrentPath());
          List<TypeMirror> types = new ArrayList<>(element.getInterfaces());
          types.add(element.getSuperclass());
          classes.put(element, brace.parent.parent);
          supertypes.put(brace.parent.parent,
              types.stream()
                  .filter(DeclaredType.class ::isInstance)
                  .map(type -> ((DeclaredType) type).asElement())
                  .toList());
        }
        return super.visitClass(tree, unused);
      }
    }.scan(unit, null);
  }
}
