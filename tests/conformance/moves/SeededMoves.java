import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/** The subcommand `moves`: draws moves of each kind in turn, has each judged, and sums up. */
final class SeededMoves {
  private enum Result { ACCEPTED, REFUSED, FAULTY }

  private record Case(Move.Kind kind, Result result) {}

  private final Refsynth refsynth;
  private final String pattern;
  private final Random random;
  private final List<Case> cases = new ArrayList<>();
  private final Map<Fault.Kind, Integer> faults = new EnumMap<>(Fault.Kind.class);
  private Baseline baseline;
  /** Where a printed command is to be run. */
  private String origin;

  static boolean run(Arguments arguments) throws IOException, InterruptedException {
    var moves = new SeededMoves(arguments);
    String classPath = arguments.text("--classpath", "");
    int count = arguments.number("--count", 50);
    String into = arguments.text("--into", "");
    int together = into.isEmpty() ? 0 : arguments.number("--apply", 5);
    String symbol = arguments.text("--symbol", "");
    String to = symbol.isEmpty() ? "" : arguments.text("--to", "");
    boolean widen = !symbol.isEmpty() && arguments.flag("--widen");
    boolean recursive = !symbol.isEmpty() && arguments.flag("--recursive");
    List<String> operands = arguments.operands();
    if (operands.size() > 1)
      throw new CannotJudge("`moves` takes one program");
    if (count == 0 || (!into.isEmpty() && together == 0))
      throw new CannotJudge("--count and --apply must be at least 1");
    if (!symbol.isEmpty() && (to.isEmpty() || !into.isEmpty()))
      throw new CannotJudge("--symbol needs --to, and does not go with --into");

    moves.origin = operands.get(0);
    moves.baseline = new Baseline(Program.read(moves.origin, classPath));
    if (!symbol.isEmpty())
      moves.judgeApart(new Move(moves.kindOf(symbol), symbol, to, widen, recursive));
    else if (into.isEmpty())
      moves.judgeApart(count);
    else
      moves.judgeTogether(count, together, Path.of(into).toAbsolutePath());
    return moves.sumUp(Math.max(together, 1));
  }

  private SeededMoves(Arguments arguments) {
    refsynth = new Refsynth(arguments);
    pattern = arguments.text("--modules", "");
    random = new Random(arguments.number("--seed", 1));
  }

  private Move.Kind kindOf(String symbol) {
    if (symbol.contains("#"))
      return Move.Kind.MEMBER;
    boolean isPackage = Layout.packages(baseline.program)
                            .stream()
                            .anyMatch(name -> (name + ".").startsWith(symbol + "."));
    return isPackage ? Move.Kind.PACKAGE : Move.Kind.CLASS;
  }

  /** A small program may run out of one kind. */
  private Optional<Move> draw(MoveDrawer drawer, int turn) {
    Move.Kind[] kinds = Move.Kind.values();
    for (int step = 0; step < kinds.length; ++step) {
      Optional<Move> move = drawer.draw(kinds[(turn + step) % kinds.length]);
      if (move.isPresent())
        return move;
    }
    return Optional.empty();
  }

  private void judgeApart(int count) throws IOException, InterruptedException {
    var drawer = new MoveDrawer(baseline, pattern, random);
    while (cases.size() < count) {
      Optional<Move> move = draw(drawer, cases.size());
      if (move.isEmpty())
        return;
      judgeApart(move.get());
    }
  }

  private void judgeApart(Move move) throws IOException, InterruptedException {
    try (var checkout = new Checkout(baseline.program)) {
      MoveJudge.Verdict verdict = MoveJudge.judge(refsynth, move, baseline, checkout.folder);
      verdict.result().close();
      count(move, verdict);
    }
  }

  /** Each is drawn from what the last has left, so that its symbols exist. A fault ends the run. */
  private void judgeTogether(int count, int together, Path folder)
      throws IOException, InterruptedException {
    copy(Path.of(origin), folder);
    origin = folder.toString();
    baseline = new Baseline(baseline.program.rereadFrom(folder));
    var drawer = new MoveDrawer(baseline, pattern, random);
    while (cases.size() < count && faults.isEmpty()) {
      Optional<Move> move = draw(drawer, (int) total(Result.ACCEPTED));
      if (move.isEmpty())
        return;
      MoveJudge.Verdict verdict = MoveJudge.judge(refsynth, move.get(), baseline, folder);
      if (count(move.get(), verdict) != Result.ACCEPTED)
        continue;
      if (total(Result.ACCEPTED) == together)
        return;
      baseline.close();
      baseline = verdict.result();
      drawer = new MoveDrawer(baseline, pattern, random);
    }
  }

  private static void copy(Path project, Path folder) throws IOException {
    if (!Files.isDirectory(project))
      throw new CannotJudge("--into needs a program that is a folder");
    Path from = project.toRealPath();
    if (Files.exists(folder) || folder.normalize().startsWith(from))
      throw new CannotJudge("--into needs a new folder outside the program, not " + folder);
    Files.createDirectories(folder.getParent());
    try (Stream<Path> all = Files.walk(from)) {
      for (Path path : all.filter(path -> !path.startsWith(from.resolve(".git"))).toList()) {
        Files.copy(path, folder.resolve(from.relativize(path)), LinkOption.NOFOLLOW_LINKS,
            StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }

  private Result count(Move move, MoveJudge.Verdict verdict) {
    Result result = verdict.refusal() == null ? Result.ACCEPTED : Result.REFUSED;
    if (!verdict.faults().isEmpty())
      result = Result.FAULTY;
    cases.add(new Case(move.kind(), result));
    System.out.println(result.name().toLowerCase(Locale.ROOT) + ": " + forShell(move.command()));
    if (result == Result.REFUSED)
      System.out.println("  " + verdict.refusal());
    for (Fault fault : verdict.faults()) {
      faults.merge(fault.kind(), 1, Integer::sum);
      System.out.println("  FAULT: " + fault.kind().text + ": " + fault.detail());
    }
    if (result == Result.FAULTY) {
      List<String> words = refsynth.command(move.command().toArray(String[] ::new)).command();
      baseline.program.classPath().forEach(entry -> words.add("--classpath=" + entry));
      System.out.println("  " + forShell(List.of("cd", origin)) + " && " + forShell(words) + " .");
    }
    return result;
  }

  private static String forShell(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w./=-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  private long total(Result result) {
    return cases.stream().filter(each -> each.result == result).count();
  }

  private boolean sumUp(int leastAccepted) {
    String row = "%-16s %8s %8s %8s%n";
    System.out.printf(row, "", "accepted", "refused", "faulty");
    for (Move.Kind kind : Move.Kind.values()) {
      Stream<Integer> counts =
          Stream.of(Result.values())
              .map(result -> Collections.frequency(cases, new Case(kind, result)));
      System.out.printf(row, Stream.concat(Stream.of(kind.text), counts).toArray());
    }
    faults.forEach((kind, count) -> System.out.printf("%5d FAULT: %s%n", count, kind.text));
    boolean acceptsEnough = total(Result.ACCEPTED) >= leastAccepted;
    if (faults.isEmpty() && !acceptsEnough)
      System.out.println("FAULT: fewer than " + leastAccepted + " accepted");
    return faults.isEmpty() && acceptsEnough;
  }
}
