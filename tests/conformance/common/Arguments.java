import java.util.*;

/** A command line. A subcommand takes out its options, and then asks for the operands. */
final class Arguments {
  private final List<String> words;

  Arguments(String[] words) {
    this.words = new ArrayList<>(List.of(words));
  }

  String subcommand() {
    return words.isEmpty() ? "" : words.remove(0);
  }

  boolean flag(String option) {
    return words.remove(option);
  }

  String text(String option, String otherwise) {
    int index = words.indexOf(option);
    if (index < 0)
      return otherwise;
    words.remove(index);
    if (index == words.size())
      throw new CannotJudge(option + " needs a value");
    return words.remove(index);
  }

  int number(String option, int otherwise) {
    String value = text(option, Integer.toString(otherwise));
    if (!value.matches("\\d{1,9}"))
      throw new CannotJudge(option + " needs a number, not `" + value + "`");
    return Integer.parseInt(value);
  }

  void expectNoOperands() {
    if (!words.isEmpty())
      throw new CannotJudge("unexpected argument " + words.get(0));
  }

  List<String> operands() {
    for (String word : words) {
      if (word.startsWith("--"))
        throw new CannotJudge("unexpected option " + word);
    }
    if (words.isEmpty())
      throw new CannotJudge("expected a folder or a JDK module; see --help");
    return words;
  }
}
