import com.sun.source.tree.*;
import com.sun.source.util.TreePath;
import java.util.*;

/** Compares the outline that a module is to have after a move with the one that it has. */
final class Comparison {
  private final Outline wanted;
  private final Outline actual;
  private final boolean mayWiden;
  /** The first of each kind. */
  private final Map<Fault.Kind, Fault> faults = new EnumMap<>(Fault.Kind.class);

  static Collection<Fault> faults(Outline wanted, Outline actual, boolean mayWiden) {
    var comparison = new Comparison(wanted, actual, mayWiden);
    comparison.compare();
    return comparison.faults.values();
  }

  private Comparison(Outline wanted, Outline actual, boolean mayWiden) {
    this.wanted = wanted;
    this.actual = actual;
    this.mayWiden = mayWiden;
  }

  private void compare() {
    compareSets(Fault.Kind.MISPLACED, wanted.parts.keySet(), actual.parts.keySet());
    if (!faults.isEmpty())
      return;
    wanted.parts.forEach((symbol, words) -> compareWords(words, actual.parts.get(symbol)));
    compareSets(Fault.Kind.CHANGED, wanted.overrides, actual.overrides);
    compareImports();
  }

  private void add(Fault.Kind kind, String detail) {
    faults.putIfAbsent(kind, new Fault(kind, detail));
  }

  private void add(Fault.Kind kind, TreePath where, String detail) {
    if (!faults.containsKey(kind))
      add(kind, actual.describe(where) + ": " + detail);
  }

  private void compareSets(Fault.Kind kind, Set<String> expected, Set<String> found) {
    for (String each : expected) {
      if (!found.contains(each))
        add(kind, "missing: " + each);
    }
    for (String each : found) {
      if (!expected.contains(each))
        add(kind, "unexpected: " + each);
    }
  }

  private void compareWords(List<Outline.Word> expected, List<Outline.Word> found) {
    for (int index = 0; index < Math.min(expected.size(), found.size()); ++index) {
      if (!compareWord(expected.get(index), found.get(index)))
        return;
    }
    if (expected.size() != found.size())
      add(Fault.Kind.CHANGED, found.get(found.size() - 1).path(), "code was added or removed");
  }

  /** Gives whether the words that follow still correspond. */
  private boolean compareWord(Outline.Word old, Outline.Word now) {
    String difference = "expected " + old.text() + ", found " + now.text();
    boolean differs = !old.text().equals(now.text());
    boolean isCode = old.role() == Outline.Role.CODE || old.role() == Outline.Role.NAME;
    if (old.role() != now.role() || (differs && isCode)) {
      add(Fault.Kind.CHANGED, now.path(), difference);
      return false;
    }
    if (differs && old.role() == Outline.Role.ACCESS
        && (!mayWiden || Outline.ACCESS.indexOf(now.text()) < Outline.ACCESS.indexOf(old.text())))
      add(Fault.Kind.ACCESS, now.path(), difference);
    if (differs && old.role() == Outline.Role.LINK && !old.text().equals(Outline.UNRESOLVED))
      add(Fault.Kind.LINK, now.path(), difference);
    if (!differs && old.spelledOut() == null && now.spelledOut() != null
        && !actual.files.get(now.path().getCompilationUnit())
                .importWouldClash(now.spelledOut(), now.path()))
      add(Fault.Kind.QUALIFIED, now.path(),
          now.spelledOut() + (now.role() == Outline.Role.LINK ? " in Javadoc" : ""));
    return true;
  }

  /** Files come and go, so the imports that were idle before are counted by their last names. */
  private void compareImports() {
    List<String> excused = new ArrayList<>();
    for (FileNames file : wanted.files.values())
      file.idleImports().forEach(line -> excused.add(FileNames.lastName(line)));
    actual.files.forEach((unit, file) -> {
      for (ImportTree line : file.idleImports()) {
        if (!excused.remove(FileNames.lastName(line)))
          add(Fault.Kind.IMPORT, new TreePath(new TreePath(unit), line), line.toString().strip());
      }
    });
  }
}
