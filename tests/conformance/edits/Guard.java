import java.io.IOException;
import java.util.Map;

/** Protects an edit with `guard`, which gets both versions and no markers. */
final class Guard implements Protection {
  private final Workbench workbench;

  Guard(Workbench workbench) {
    this.workbench = workbench;
  }

  @Override
  public Result carry(Node original, Node edited) throws IOException, InterruptedException {
    Map<String, String> before = Printer.files(original);
    return workbench.run(
        Printer.files(edited), "guard", "--before", workbench.folderWith(before).toString());
  }

  @Override
  public boolean mayOverlook() {
    return true;
  }
}
