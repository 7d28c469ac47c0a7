import java.util.*;

/** Writes a trial in the notation of tests/files/README.md, by following each token's identity. */
final class FileTest {
  /** Tokens that are neighbours in the edited file, and are either all new or were neighbours. */
  private record Stretch(List<Node> tokens) {
    int firstId() {
      return tokens.get(0).id;
    }
  }

  private final Map<String, List<Node>> oldFiles = new TreeMap<>();
  private final Map<String, List<Stretch>> newFiles = new TreeMap<>();
  /** By the id of its first token. */
  private final Map<Integer, Stretch> oldStretches = new HashMap<>();
  private final Set<Stretch> staying = new HashSet<>();

  /** What the command is expected to give is what it gave, for `run.py --update` to correct. */
  static String of(Trial trial, int seed, boolean guards) {
    var text =
        new StringBuilder("Seed %d, %s (%s).\n".formatted(seed, trial.kind(), trial.detail()));
    text.append(new FileTest(trial.specimen().program(), trial.edited()).sources());
    text.append(guards ? "$ edit\n$ guard\n" : "$ lock\n$ edit\n$ unlock\n");
    if (trial.result().exitCode() == 0) {
      Map<String, String> before = Printer.files(guards ? trial.edited() : trial.specimen().program());
      Map<String, String> after = trial.result().left();
      for (String path : before.keySet()) {
        if (!after.containsKey(path))
          text.append("removed " + path + "\n");
      }
      after.forEach((path, file) -> {
        if (!file.equals(before.get(path)))
          text.append("+++ " + path + "\n" + file);
      });
    }
    return text + "$ judge Main\n";
  }

  private FileTest(Node original, Node edited) {
    Map<Integer, Integer> successors = new HashMap<>();
    for (Node file : original.children) {
      List<Node> tokens = file.tokens();
      oldFiles.put(file.detail, tokens);
      for (int index = 1; index < tokens.size(); ++index)
        successors.put(tokens.get(index - 1).id, tokens.get(index).id);
    }
    for (Node file : edited.children) {
      List<Stretch> stretches = new ArrayList<>();
      Node last = null;
      for (Node token : file.tokens()) {
        boolean continues = last != null
            && (last.id == 0 ? token.id == 0 : successors.getOrDefault(last.id, -1) == token.id);
        if (!continues)
          stretches.add(new Stretch(new ArrayList<>()));
        stretches.get(stretches.size() - 1).tokens.add(token);
        last = token;
      }
      newFiles.put(file.detail, stretches);
      stretches.forEach(stretch -> oldStretches.put(stretch.firstId(), stretch));
      chooseStaying(stretches, oldFiles.getOrDefault(file.detail, List.of()));
    }
  }

  /** The longest stretches stay, as far as they keep their order; the others are cut and pasted. */
  private void chooseStaying(List<Stretch> stretches, List<Node> oldTokens) {
    List<Stretch> chosen = new ArrayList<>();
    stretches.stream()
        .filter(stretch -> oldTokens.stream().anyMatch(token -> token.id == stretch.firstId()))
        .sorted(Comparator.comparingInt(stretch -> - stretch.tokens.size()))
        .forEachOrdered(stretch -> {
          if (chosen.stream().allMatch(other
                  -> other.firstId() < stretch.firstId()
                      == stretches.indexOf(other) < stretches.indexOf(stretch)))
            chosen.add(stretch);
        });
    staying.addAll(chosen);
  }

  private String sources() {
    Set<String> paths = new TreeSet<>(oldFiles.keySet());
    paths.addAll(newFiles.keySet());
    var text = new StringBuilder();
    for (String path : paths) text.append("--- " + path + "\n" + source(path) + "\n");
    return text.toString();
  }

  private String source(String path) {
    var text = new StringBuilder();
    Deque<Stretch> coming = new ArrayDeque<>(newFiles.getOrDefault(path, List.of()));
    List<Node> tokens = oldFiles.getOrDefault(path, List.of());
    for (int start = 0, end; start < tokens.size(); start = end) {
      Stretch stretch = oldStretches.get(tokens.get(start).id);
      if (stretch == null) {
        end = start;
        while (end < tokens.size() && !oldStretches.containsKey(tokens.get(end).id)) ++end;
        text.append("{%delete " + spell(tokens.subList(start, end)) + "%}");
        continue;
      }
      end = start + stretch.tokens.size();
      if (staying.contains(stretch)) {
        while (coming.peek() != stretch) text.append(arrival(coming.remove()));
        text.append(spell(coming.remove().tokens));
      } else {
        text.append("{%cut c" + stretch.firstId() + " " + spell(stretch.tokens) + "%}");
      }
    }
    coming.forEach(stretch -> text.append(arrival(stretch)));
    return text.toString();
  }

  private static String arrival(Stretch stretch) {
    return stretch.firstId() == 0 ? "{%insert " + spell(stretch.tokens) + "%}"
                                  : "{%paste c" + stretch.firstId() + "%}";
  }

  private static String spell(List<Node> tokens) {
    var text = new StringBuilder();
    for (Node token : tokens) {
      boolean isRenamed = !token.text.equals(token.oldText);
      text.append(
          isRenamed ? "{%rename " + token.oldText + " => " + token.text + "%}" : token.text);
      text.append(token.space);
    }
    return text.toString();
  }
}
