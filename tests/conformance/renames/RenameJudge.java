import java.io.IOException;
import java.util.*;
import java.util.stream.IntStream;
import javax.lang.model.element.*;

/** Has refsynth make one rename, and compares the result with the rename without repairs. */
final class RenameJudge {
  /** A repair is needed if the rename without repairs is wrong and not shown to be impossible. */
  record Verdict(Outcome outcome, boolean neededRepair, String detail) {}

  /** By javac's key. Those for imports that clash are absent, since an import can be deleted. */
  private static final Map<String, Outcome> OBSTACLES =
      Map.ofEntries(Map.entry("already.defined", Outcome.DUPLICATE),
          Map.entry("already.defined.in.clinit", Outcome.DUPLICATE),
          Map.entry("name.clash.same.erasure", Outcome.DUPLICATE),
          Map.entry("name.clash.same.erasure.no.hide", Outcome.OVERRIDE),
          Map.entry("name.clash.same.erasure.no.override", Outcome.OVERRIDE),
          Map.entry("override.incompatible.ret", Outcome.OVERRIDE),
          Map.entry("override.meth", Outcome.OVERRIDE),
          Map.entry("override.meth.doesnt.throw", Outcome.OVERRIDE),
          Map.entry("override.static", Outcome.OVERRIDE),
          Map.entry("override.weaker.access", Outcome.OVERRIDE),
          Map.entry("illegal.record.component.name", Outcome.ILLEGAL),
          Map.entry("restricted.type.not.allowed", Outcome.ILLEGAL));

  private final Refsynth refsynth;
  private final List<String> options;
  private final Modules modules;
  private final Checkout checkout;
  private final Program program;

  /** `options` are for `refsynth rename`. */
  RenameJudge(Refsynth refsynth, List<String> options, Modules modules, Checkout checkout) {
    this.refsynth = refsynth;
    this.options = options;
    this.modules = modules;
    this.checkout = checkout;
    program = checkout.program;
  }

  Verdict judge(Place declaration, String to) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(
        List.of("rename", "--at", "./" + program.describe(declaration), "--to", to, "--write"));
    command.addAll(options);
    List<String> refusals = new ArrayList<>();
    int exitCode = refsynth.run(checkout, command,
        Map.of("refusal", refusal -> refusals.add(String.valueOf(refusal.get("message")))));
    Program result = checkout.reread();
    checkout.restore(result);
    if (result.sources().size() != program.sources().size())
      return new Verdict(Outcome.FAILED, false, "it added or removed files");

    List<Rename> renames = modules.renames(declaration, to, result);
    Program plain = Rename.withoutRepairs(program, renames);
    Trial accepted = exitCode == 0 ? firstFaulty(renames, result) : null;
    boolean isPlain = accepted != null && haveSameCode(result, plain);
    Outcome obstacle = evidentObstacle(renames);
    if (accepted == null && obstacle != null && exitCode == 1 && result.equals(program)
        && !refusals.isEmpty())
      return new Verdict(obstacle, false, "");
    Trial unrepaired = isPlain ? accepted : firstFaulty(renames, plain);
    if (obstacle == null || unrepaired.fault == null)
      obstacle = unrepaired.fault == null ? null : unrepaired.obstacle();
    boolean neededRepair = unrepaired.fault != null && obstacle == null;

    if (accepted != null && accepted.fault != null)
      return new Verdict(accepted.fault, neededRepair, accepted.firstError());
    if (accepted != null && unrepaired.fault != null)
      return new Verdict(Outcome.REPAIRED, true, "");
    if (accepted != null)
      return new Verdict(isPlain ? Outcome.RENAMED : Outcome.OVERREPAIRED, false, "");
    if (exitCode != 1 || refusals.isEmpty())
      return new Verdict(Outcome.FAILED, neededRepair,
          "exit code " + exitCode + " and " + refusals.size() + " refusals");
    if (!result.equals(program))
      return new Verdict(Outcome.FAILED, neededRepair, "it changed files");
    if (obstacle != null)
      return new Verdict(obstacle, false, "");
    return new Verdict(neededRepair ? Outcome.UNREPAIRED : Outcome.NEEDLESSLY_REFUSED, neededRepair,
        refusals.get(0));
  }

  /** One that shows without compiling; or null. */
  private static Outcome evidentObstacle(List<Rename> renames) {
    if (renames.stream().anyMatch(Rename::involvesLibrary))
      return Outcome.LIBRARY;
    return renames.stream().anyMatch(rename -> rename.defiesLombok) ? Outcome.GENERATED : null;
  }

  /** Or else the last. */
  private Trial firstFaulty(List<Rename> renames, Program offered) throws IOException {
    Trial trial = null;
    for (Rename rename : renames) {
      try (var analysis = new Analysis(offered, rename.names.analysis.module)) {
        trial = new Trial(rename, analysis);
      }
      if (trial.fault != null)
        break;
    }
    return trial;
  }

  private static boolean haveSameCode(Program one, Program other) {
    return one.sources().size() == other.sources().size()
        && IntStream.range(0, one.sources().size()).allMatch(file -> {
             Source left = one.sources().get(file);
             Source right = other.sources().get(file);
             return left.equals(right)
                 || (left.path().equals(right.path()) && left.code().equals(right.code()));
           });
  }

  private static boolean isAboutSignature(Analysis.Problem error, Outcome obstacle) {
    return obstacle == Outcome.OVERRIDE
        || error.message().matches("(?s)(method|constructor|name clash:) .*");
  }

  /** What javac says of a program that is offered as the result of a rename. */
  private final class Trial {
    /** Null if the program is right. */
    final Outcome fault;
    private final Rename rename;
    private final List<Analysis.Problem> errors;
    private final boolean overridesDiffer;

    Trial(Rename rename, Analysis analysis) {
      this.rename = rename;
      errors = analysis.errors;
      if (!errors.isEmpty()) {
        fault = Outcome.BROKEN;
        overridesDiffer = false;
        return;
      }
      var newNames = new Names(analysis);
      var newMeaning = new Meaning(newNames);
      overridesDiffer = !newMeaning.overridesAsIn(rename.meaning);
      List<String> spelled = newNames.declarations.keySet()
                                 .stream()
                                 .map(element -> element.getSimpleName().toString())
                                 .toList();
      if (!newMeaning.isSameAs(rename.meaning))
        fault = Outcome.CHANGED;
      else
        fault = spelled.equals(rename.newNames()) ? null : Outcome.MISNAMED;
    }

    String firstError() {
      return errors.isEmpty() ? "" : errors.get(0).toString();
    }

    /** A fault of the declarations, which no spelling of a reference can mend; or null. */
    Outcome obstacle() {
      if (rename.duplicatesTopLevelClass())
        return Outcome.DUPLICATE;
      boolean keepsSignatures = rename.keepsSignatures();
      for (Analysis.Problem error : errors) {
        Outcome obstacle = OBSTACLES.get(error.code().replace("compiler.err.", ""));
        if (obstacle != null && (keepsSignatures || !isAboutSignature(error, obstacle)))
          return obstacle;
      }
      return keepsSignatures && overridesDiffer ? Outcome.OVERRIDE : null;
    }
  }
}
