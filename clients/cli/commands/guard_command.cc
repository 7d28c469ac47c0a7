#include <algorithm>

#include "clients/cli/commands/commands.h"
#include "clients/cli/commands/delivery.h"
#include "clients/cli/commands/guarding.h"
#include "clients/cli/files/files.h"
#include "clients/cli/output/annotations.h"

namespace refsynth::cli {
namespace {

void ReportFindings(Context& context, const Guarded& guarded, bool are_repaired) {
  constexpr size_t kMostFindings = 50;
  const Options& options = context.options;
  if (options.format == "sarif") return Print(AsSarif(guarded.findings));
  if (options.format == "github") return Print(AsWorkflowCommands(guarded.findings));
  const size_t count = guarded.findings.size();
  const size_t shown = options.json ? count : std::min(count, kMostFindings);
  for (size_t index = 0; index < shown; ++index) {
    context.reporter.Report(guarded.answer.findings[index], guarded.findings[index], are_repaired);
  }
  if (shown < count)
    context.reporter.Note("and " + Count(count - shown, "more finding") + "; --json lists all");
}

// Without findings and without --write, nothing was asked for that could be refused.
void ReportRefusals(Context& context, const Guarded& guarded) {
  const std::vector<Objection>& refusals = guarded.answer.repair.refusals;
  if (context.options.write || (context.options.json && !guarded.findings.empty())) {
    return ReportSome(context, refusals, "refusal");
  }
  std::vector<Diagnostic> remarks;
  for (const Objection& refusal : refusals) {
    const bool is_doubt = guarded.findings.empty();
    remarks.push_back({is_doubt ? spec::Severity::kWarning : spec::Severity::kNote,
                       (is_doubt ? "" : "there is no repair: ") + refusal.message,
                       refusal.reference ? refusal.reference : refusal.target.name});
  }
  ReportSome(context, remarks, "message");
}

}  // namespace

ExitCode RunGuard(Context& context) {
  const Options& options = context.options;
  if (std::ranges::count(options.paths, kStandardInput) != 0) {
    throw BadInput("standard input has no earlier version; give files or folders");
  }
  const bool is_for_reviews = options.format == "sarif" || options.format == "github";
  if (options.json && is_for_reviews)
    throw BadInput("--json and --format " + options.format + " exclude each other");
  context.LoadProgram();
  ProgressBar bar("guard");
  Guarded guarded = GuardProgram(options, context.workspace, context.client, ShownBy(bar));
  bar.Stop();
  Proposal& repair = guarded.answer.repair;
  const bool can_repair = repair.refusals.empty();
  ExitCode code = options.write ? (can_repair ? ExitCode::kDone : ExitCode::kNo)
                                : (guarded.findings.empty() ? ExitCode::kDone : ExitCode::kNo);
  // A finding counts as repaired only once its files are written.
  if (!options.write) ReportFindings(context, guarded, false);
  if (can_repair && !guarded.findings.empty() && (options.write || !is_for_reviews)) {
    code = std::max(code, DeliverWithNotes(context, std::move(repair)));
  } else {
    ReportSome(context, repair.notes, "message");
  }
  if (options.write) ReportFindings(context, guarded, code == ExitCode::kDone);
  if (!can_repair) ReportRefusals(context, guarded);
  if (options.json) {
    JsonLines& json =
        context.reporter.json().Begin("guard").Number("findings", guarded.findings.size());
    json.Boolean("repairable", can_repair).Number("checked", guarded.answer.checked);
    json.Number("unseen", guarded.answer.unseen).Number("accepted", guarded.answer.accepted).End();
  } else {
    const bool offers = can_repair && !guarded.findings.empty() && !options.write;
    PrintError(guarded.Summary() + (offers ? "; --write repairs all findings" : "") + "\n");
  }
  return code;
}

}  // namespace refsynth::cli
