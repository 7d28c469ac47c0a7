import java.nio.file.Path;
import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

/**
 * Judges what javac is not shown: the folders of files, and the `module-info.java` of a project,
 * whose modules are compiled as unnamed ones.
 */
final class Layout {
  private static final Pattern DIRECTIVE = Pattern.compile("\\b(exports|opens) (\\S+)");

  static List<Fault> faults(Move move, Program before, Program after) {
    List<Fault> faults = new ArrayList<>();
    List<String> strays = strays(after);
    if (strays.size() > strays(before).size()) {
      strays.removeAll(strays(before));
      faults.add(
          new Fault(Fault.Kind.MISPLACED, strays.get(0) + " is not in its package's folder"));
    }
    for (Source old : before.sources()) {
      if (!isDescriptor(old))
        continue;
      Source now = after.sources()
                       .stream()
                       .filter(file -> file.path().equals(old.path()))
                       .findAny()
                       .orElse(new Source(old.path(), ""));
      staleDirective(move, old, now, packages(before), packages(after))
          .ifPresent(detail -> faults.add(new Fault(Fault.Kind.DESCRIPTOR, old.path() + detail)));
    }
    return faults;
  }

  /** Those that have a class. */
  static SortedSet<String> packages(Program program) {
    return program.sources()
        .stream()
        .filter(file -> !file.path().endsWith("-info.java"))
        .map(Source::packageName)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static boolean isDescriptor(Source file) {
    return file.path().endsWith("module-info.java");
  }

  private static List<String> strays(Program program) {
    return program.sources()
        .stream()
        .filter(file -> !Path.of(file.path()).endsWith(folderAndName(file)))
        .map(Source::path)
        .collect(Collectors.toList());
  }

  private static Path folderAndName(Source file) {
    return Path.of(file.packageName().replace('.', '/'))
        .resolve(Path.of(file.path()).getFileName());
  }

  private static Optional<String> staleDirective(
      Move move, Source old, Source now, Set<String> packagesBefore, Set<String> packagesAfter) {
    List<String> found = directives(now).map(MatchResult::group).toList();
    for (MatchResult directive : directives(old).toList()) {
      String name = move.newPackage(directive.group(2));
      String wanted = directive.group(1) + " " + name;
      if (packagesAfter.contains(name) && !found.contains(wanted))
        return Optional.of(" lacks `" + wanted + "`");
      if (packagesBefore.contains(directive.group(2)) && !packagesAfter.contains(directive.group(2))
          && directive.group(1).equals("exports") && found.contains(directive.group()))
        return Optional.of(" has `" + directive.group() + "`, which has no class");
    }
    return Optional.empty();
  }

  private static Stream<MatchResult> directives(Source descriptor) {
    return DIRECTIVE.matcher(String.join(" ", descriptor.code()).replace(" . ", ".")).results();
  }
}
