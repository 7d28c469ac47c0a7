/** What is wrong with the answer to a move. */
record Fault(Kind kind, String detail) {
  enum Kind {
    FAILED("neither moved nor refused cleanly"),
    BROKEN("the result does not compile"),
    MISPLACED("a declaration or a file is in the wrong place"),
    CHANGED("the result means something else"),
    ACCESS("access was narrowed, or widened without --widen"),
    LINK("a Javadoc link means something else"),
    DESCRIPTOR("a module-info.java was left behind"),
    QUALIFIED("a name was qualified, though an import would not clash"),
    IMPORT("an import has become unused, repeated or needless");

    final String text;

    Kind(String text) {
      this.text = text;
    }
  }
}
