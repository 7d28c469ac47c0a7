import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.util.*;
import java.util.function.Predicate;
import javax.lang.model.element.*;

/** Draws moves. Each stays within its module, since another may not see it. */
final class MoveDrawer {
  private static final int ATTEMPTS = 200;
  private static final List<String> NEW_NAMES = List.of("moved", "core", "legacy", "support");

  /** A class or a static member. `owner` is the symbol of its class, or its package. */
  private record Subject(
      String symbol, String name, String owner, String home, String module, boolean isTopLevel) {}

  private final Program program;
  private final Random random;
  private final List<Subject> classes = new ArrayList<>();
  private final List<Subject> methods = new ArrayList<>();
  private final List<Subject> fields = new ArrayList<>();
  private final SortedSet<String> packages;
  private final Set<Move> drawn = new HashSet<>();

  /** Draws from the modules that match `pattern`. */
  MoveDrawer(Baseline baseline, String pattern, Random random) throws IOException {
    program = baseline.program;
    this.random = random;
    packages = Layout.packages(program);
    List<String> files = program.sources().stream().map(Source::qualifiedName).toList();
    for (Unit unit : program.unitsLike(pattern)) {
      Optional<Analysis> analysis = baseline.around(unit);
      for (int file : unit.own()) {
        // A symbol does not tell two modules' classes of one name apart.
        if (analysis.isPresent() && unit.editable().contains(file)
            && Collections.frequency(files, files.get(file)) == 1)
          read(analysis.get(), analysis.get().units.get(file), unit.name());
      }
    }
    if (classes.isEmpty())
      throw new CannotJudge("the program has no class in a named package");
  }

  private void read(Analysis analysis, CompilationUnitTree unit, String module) {
    if (unit.getPackageName() == null)
      return;
    for (Tree tree : unit.getTypeDecls()) {
      if (tree instanceof ClassTree)
        read(analysis, analysis.trees.getElement(new TreePath(new TreePath(unit), tree)), module);
    }
  }

  private void read(Analysis analysis, Element element, String module) {
    var symbols = new Symbols(analysis, null);
    Element owner = element.getEnclosingElement();
    boolean isTopLevel = owner instanceof PackageElement;
    if (!isTopLevel
        && (!element.getModifiers().contains(Modifier.STATIC)
            || analysis.trees.getTree(element) == null || analysis.isGenerated(element)))
      return;
    var subject = new Subject(symbols.of(element), element.getSimpleName().toString(),
        symbols.of(owner), symbols.of(analysis.elements.getPackageOf(element)), module, isTopLevel);
    if (element.getKind() == ElementKind.METHOD) {
      methods.add(subject);
    } else if (element.getKind() == ElementKind.FIELD) {
      fields.add(subject);
    } else if (element instanceof TypeElement) {
      classes.add(subject);
      element.getEnclosedElements().forEach(member -> read(analysis, member, module));
    }
  }

  /** One that was not drawn before, if there is one of this kind. */
  Optional<Move> draw(Move.Kind kind) {
    for (int attempt = 0; attempt < ATTEMPTS; ++attempt) {
      Optional<Move> move = attempt(kind);
      if (move.isPresent() && drawn.add(move.get()))
        return move;
    }
    return Optional.empty();
  }

  private Optional<Move> attempt(Move.Kind kind) {
    if (kind == Move.Kind.CLASS)
      return classMove();
    return kind == Move.Kind.MEMBER ? memberMove() : packageRename();
  }

  private Optional<Move> classMove() {
    int form = random.nextInt(4);
    boolean isNested = form == 0;
    return pickUsed(classes, type -> type.isTopLevel != isNested).flatMap(type -> {
      return destinationOf(type, form)
          .map(to -> new Move(Move.Kind.CLASS, type.symbol, to, random.nextBoolean(), false));
    });
  }

  private Optional<String> destinationOf(Subject type, int form) {
    if (!type.isTopLevel && random.nextBoolean())
      return Optional.of(type.home);
    if (form == 1)
      return otherClass(type);
    return form == 3 ? newPackage(type.home) : otherPackage(type);
  }

  private Optional<Move> memberMove() {
    return pickUsed(random.nextBoolean() ? methods : fields, member -> true)
        .flatMap(member
            -> otherClass(member).map(
                to -> new Move(Move.Kind.MEMBER, member.symbol, to, random.nextBoolean(), false)));
  }

  private Optional<Move> packageRename() {
    Subject inside = pick(classes, type -> true).orElseThrow();
    String name = inside.home;
    boolean recursive = hasSubpackages(name) && random.nextBoolean();
    boolean merges = !recursive && random.nextInt(6) == 0;
    return (merges ? otherPackage(inside) : newPackage(name))
        .map(to -> new Move(Move.Kind.PACKAGE, name, to, false, recursive));
  }

  private boolean hasSubpackages(String name) {
    return packages.stream().anyMatch(other -> other.startsWith(name + "."));
  }

  /** Half of them are in the subject's package, where more of the moves are possible. */
  private Optional<String> otherClass(Subject subject) {
    boolean staysNear = random.nextBoolean();
    return pick(classes,
        type
        -> type.module.equals(subject.module) && (!staysNear || type.home.equals(subject.home))
            && !type.symbol.equals(subject.owner)
            && !(type.symbol + ".").startsWith(subject.symbol + "."))
        .map(Subject::symbol);
  }

  private Optional<String> otherPackage(Subject subject) {
    return pick(
        classes, type -> type.module.equals(subject.module) && !type.home.equals(subject.home))
        .map(Subject::home);
  }

  /** Below the package, beside it, or under another root. */
  private Optional<String> newPackage(String near) {
    String word = NEW_NAMES.get(random.nextInt(NEW_NAMES.size()));
    int last = near.lastIndexOf('.') + 1;
    List<String> names = List.of(near + "." + word, near.substring(0, last) + word,
        "net." + word + "." + near.substring(last));
    String name = names.get(random.nextInt(names.size()));
    return packages.contains(name) || hasSubpackages(name) ? Optional.empty() : Optional.of(name);
  }

  /** Of three, the one that most files spell: few moves of an unused declaration go wrong. */
  private Optional<Subject> pickUsed(List<Subject> all, Predicate<Subject> fits) {
    List<Subject> few = new ArrayList<>();
    for (int index = 0; index < 3; ++index) pick(all, fits).ifPresent(few::add);
    return few.stream().max(Comparator.comparing(subject
        -> program.sources().stream().filter(file -> file.text().contains(subject.name)).count()));
  }

  private Optional<Subject> pick(List<Subject> all, Predicate<Subject> fits) {
    List<Subject> choices = all.stream().filter(fits).toList();
    return choices.isEmpty() ? Optional.empty()
                             : Optional.of(choices.get(random.nextInt(choices.size())));
  }
}
