// The commands that change no file.
#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "clients/cli/commands/commands.h"
#include "clients/cli/output/console.h"
#include "clients/cli/output/missing.h"

namespace refsynth::cli {
namespace {

void ListAsJson(const SpecInfo& spec, JsonLines& json) {
  json.Begin("spec").Text("id", spec.id).Text("digest", spec.digest).BeginList("file_endings");
  for (const std::string& ending : spec.file_endings) json.Text("", ending);
  json.End().Text("front_end", spec.front_end).Boolean("builtin", spec.builtin);
  if (!spec.error.empty()) json.Text("error", spec.error);
  json.End();
}

std::string Padded(std::string text, size_t width) {
  text.resize(std::max(text.size(), width) + 2, ' ');
  return text;
}

void ReportProfile(const Verdict& result, Reporter& reporter) {
  if (reporter.as_json()) {
    for (const auto& [name, microseconds] : result.phases) {
      reporter.json().Begin("phase").Text("name", name).Number("microseconds", microseconds).End();
    }
    for (const auto& [name, steps] : result.predicates) {
      reporter.json().Begin("predicate").Text("name", name).Number("steps", steps).End();
    }
    return;
  }
  std::string table = "     TIME  PHASE\n";
  for (const auto& [name, microseconds] : result.phases) {
    absl::StrAppendFormat(&table, "%7.3f s  %s\n", 1e-6 * static_cast<double>(microseconds), name);
  }
  absl::StrAppendFormat(&table, "\n    STEPS  PREDICATE (of %d steps)\n", result.steps);
  for (const auto& [name, steps] : result.predicates) {
    absl::StrAppendFormat(&table, "%9d  %s\n", steps, name);
  }
  Print(Printable(table));
}

Verdict CheckAsItStands(Context& context) {
  Workspace& workspace = context.workspace;
  const ProgressBar bar("check");
  try {
    Verdict result = context.client.Check(workspace.request());
    const auto stumbles = [&](const Diagnostic& found) {
      return found.rule.empty() && workspace.HasMarkersAt(found.span);
    };
    if (std::none_of(result.diagnostics.begin(), result.diagnostics.end(), stumbles)) return result;
  } catch (const SyntaxFailure& failure) {
    if (!workspace.HasMarkersAt(failure.span())) throw;
  }
  workspace.TakeOutMarkers();
  return context.client.Check(workspace.request());
}

}  // namespace

ExitCode RunSpecs(Context& context) {
  constexpr size_t kDigits = 12;
  const std::vector<SpecInfo>& specs = context.client.Specs();
  if (context.options.json) {
    for (const SpecInfo& spec : specs) ListAsJson(spec, context.reporter.json());
    return ExitCode::kDone;
  }
  size_t width = 2;
  for (const SpecInfo& spec : specs) width = std::max(width, spec.id.size());
  std::string table = Padded("ID", width) + Padded("DIGEST", kDigits) + "FILES";
  table = Paint(Stream::kOutput, Style::kBold, table) + "\n";
  for (const SpecInfo& spec : specs) {
    std::string files = spec.front_end.empty() ? ".aterm" : absl::StrJoin(spec.file_endings, " ");
    if (!spec.error.empty()) files = "broken: " + spec.error;
    table += PrintableLine(Padded(spec.id, width) +
                           Padded(spec.digest.substr(0, kDigits), kDigits) + files) +
             "\n";
  }
  Print(table);
  return ExitCode::kDone;
}

ExitCode RunCheck(Context& context) {
  auto& [options, client, workspace, reporter] = context;
  context.LoadProgram();
  const Verdict result = CheckAsItStands(context);
  ReportWithMissing(result.diagnostics, result.missing, reporter);
  const size_t errors =
      std::ranges::count(result.diagnostics, spec::Severity::kError, &Diagnostic::severity);
  const size_t checked = std::ranges::count(workspace.files(), false, &SourceFile::is_read_only);
  if (workspace.unmarked()) {
    reporter.Note("this is the text without its markers; 'unlock' may still change it");
  }
  if (options.profile) ReportProfile(result, reporter);
  if (options.json) {
    JsonLines& json = reporter.json();
    if (!options.graph.empty()) json.Begin("graph").Text("dot", result.scope_graph_dot).End();
    json.Begin("verdict").Boolean("well_typed", result.well_typed).Number("errors", errors).End();
  } else {
    Print(IsTerminal(Stream::kOutput) ? Printable(result.scope_graph_dot) : result.scope_graph_dot);
    PrintError(Paint(Stream::kError, result.well_typed ? Style::kGreen : Style::kRed,
                     Count(errors, "error") + " in " + Count(checked, "file")) +
               "\n");
  }
  return result.well_typed ? ExitCode::kDone : ExitCode::kNo;
}

ExitCode RunSynthesize(Context& context) {
  context.LoadProgram();
  Reporter& reporter = context.reporter;
  const Unmarked& unmarked = context.workspace.TakeOutMarkers();
  std::vector<BrokenLock> broken;
  const std::vector<Reference> locks = unmarked.References(broken);
  if (!broken.empty()) {
    throw BadInput("the lock has no single target: " + broken[0].message,
                   locks[broken[0].lock].name);
  }
  if (locks.empty()) reporter.Note("the files hold no lock, such as [[->d1]]");

  ExitCode code = ExitCode::kDone;
  std::vector<size_t> candidates(locks.size());
  const auto report = [&](const SynthesisResult& finding) {
    if (const auto* candidate = std::get_if<FoundCandidate>(&finding)) {
      ++candidates[candidate->lock];
      reporter.Report(*candidate, locks[candidate->lock].name);
    } else if (const auto* end = std::get_if<EndedLock>(&finding)) {
      if (locks[end->lock].is_override()) return;
      reporter.Report(*end, locks[end->lock].name, candidates[end->lock]);
      if (candidates[end->lock] > 0) return;
      code = std::max(code, end->reason == "limit_reached" ? ExitCode::kLimit : ExitCode::kNo);
    } else {
      reporter.Report(std::get<Diagnostic>(finding));
    }
  };
  ProgressBar bar("synthesize");
  context.client.Synthesize(context.workspace.request(), locks, [&](const auto& findings) {
    if (!findings.empty()) bar.Stop();
    for (const SynthesisResult& finding : findings) report(finding);
    reporter.Flush();
  });
  return code;
}

}  // namespace refsynth::cli
