/** What came of one rename. */
enum Outcome {
  RENAMED("renamed, no repair needed"),
  OVERREPAIRED("renamed, with a repair that was not needed"),
  REPAIRED("repaired"),
  UNREPAIRED("refused, not shown necessary"),
  DUPLICATE("refused, necessary: a duplicate declaration"),
  LIBRARY("refused, necessary: the method overrides a library's"),
  OVERRIDE("refused, necessary: the method would override or clash with an inherited one"),
  GENERATED("refused, necessary: Lombok would not give its method that name"),
  ILLEGAL("refused, necessary: an illegal name"),
  NEEDLESSLY_REFUSED("FAULT: refused, though no repair is needed"),
  BROKEN("FAULT: the result does not compile"),
  CHANGED("FAULT: the result means something else"),
  MISNAMED("FAULT: a declaration has the wrong name"),
  FAILED("FAULT: neither renamed nor refused cleanly");

  final String text;

  Outcome(String text) {
    this.text = text;
  }

  boolean isFault() {
    return text.startsWith("FAULT");
  }
}
