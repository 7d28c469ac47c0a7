import java.util.*;

/** The shares of the verdicts. A case counts once under each kind of edit that it has. */
final class Tally {
  private final List<Trial.Verdict> all = new ArrayList<>();
  private final Map<Edit.Kind, List<Trial.Verdict>> byKind = new EnumMap<>(Edit.Kind.class);
  private final Map<Trial.Harm, List<Trial.Verdict>> byHarm = new EnumMap<>(Trial.Harm.class);
  private int edits;

  void count(Trial trial) {
    all.add(trial.verdict());
    byHarm.computeIfAbsent(trial.harm(), unused -> new ArrayList<>()).add(trial.verdict());
    edits += trial.edits().size();
    trial.edits()
        .stream()
        .map(Edit::kind)
        .distinct()
        .forEach(
            kind -> byKind.computeIfAbsent(kind, unused -> new ArrayList<>()).add(trial.verdict()));
  }

  boolean passes() {
    int harmful = with(Trial.Harm.OTHER_OUTPUT).size() + with(Trial.Harm.COMPILE_ERROR).size();
    return all.stream().noneMatch(Trial.Verdict::isFault)
        && 100 * Collections.frequency(all, Trial.Verdict.MISSED) <= harmful;
  }

  private List<Trial.Verdict> with(Trial.Harm harm) {
    return byHarm.getOrDefault(harm, List.of());
  }

  void print(boolean withNeedless, boolean withMissed) {
    List<Trial.Verdict> columns = new ArrayList<>(List.of(Trial.Verdict.values()));
    if (!withNeedless)
      columns.remove(Trial.Verdict.NEEDLESS);
    if (!withMissed)
      columns.remove(Trial.Verdict.MISSED);
    System.out.printf("%-16s%7s", "edit", "cases");
    columns.forEach(column -> System.out.printf("%10s", column));
    System.out.println();
    byKind.forEach((kind, verdicts) -> printRow(kind.toString(), verdicts, columns));
    printRow("all", all, columns);
    byHarm.forEach((harm, verdicts) -> {
      if (harm != Trial.Harm.NOT_TRIED)
        printRow(harm.toString(), verdicts, columns);
    });
    System.out.printf("%d cases with %d edits: %d wrong, %d failed, %d unjudged.%n", all.size(),
        edits, Collections.frequency(all, Trial.Verdict.WRONG),
        Collections.frequency(all, Trial.Verdict.FAILED),
        Collections.frequency(all, Trial.Verdict.UNJUDGED));
  }

  private static void printRow(
      String name, List<Trial.Verdict> verdicts, List<Trial.Verdict> columns) {
    System.out.printf("%-16s%7d", name, verdicts.size());
    for (Trial.Verdict column : columns) {
      int count = Collections.frequency(verdicts, column);
      if (column == Trial.Verdict.REFUSED)
        count += Collections.frequency(verdicts, Trial.Verdict.NEEDLESS);
      System.out.printf(Locale.ROOT, "%9.1f%%", 100.0 * count / verdicts.size());
    }
    System.out.println();
  }
}
