/** Bad usage or input, which says nothing about refsynth. The message is for the user. */
final class CannotJudge extends RuntimeException {
  private static final long serialVersionUID = 1;

  CannotJudge(String message) {
    super(message);
  }
}
