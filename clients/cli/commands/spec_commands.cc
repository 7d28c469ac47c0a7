// The commands for a spec's author. They take no program, so they call the engine directly.
#include <algorithm>
#include <chrono>
#include <filesystem>

#include "absl/strings/str_join.h"
#include "clients/cli/commands/commands.h"
#include "clients/cli/files/files.h"
#include "clients/cli/output/console.h"
#include "engine/refactor/check.h"
#include "engine/spec/compile.h"
#include "service/packs/pack.h"

namespace refsynth::cli {
namespace {

spec::ModuleText ReadModule(const std::string& path) {
  return {path, Decode({path, ReadFile(path)}).text()};
}

// Module a/b/c lives in ROOT/a/b/c.stx.
std::filesystem::path SourceRoot(const spec::ModuleText& module) {
  std::filesystem::path root = std::filesystem::path(module.file).parent_path();
  for (const char c : spec::DeclaredModuleName(module.text).value_or("")) {
    if (c == '/') root /= "..";
  }
  return root.lexically_normal();
}

spec::Compilation CompileFile(const std::string& path, const std::vector<std::string>& include) {
  const spec::ModuleText module = ReadModule(path);
  std::vector<std::filesystem::path> roots = {SourceRoot(module)};
  for (const std::string& folder : include) {
    if (!IsFolder(folder)) throw BadInput("--include: " + folder + " is not a folder");
    roots.emplace_back(folder);
  }
  return spec::CompileText(module, [&](const std::string& name) -> std::optional<spec::ModuleText> {
    for (const std::filesystem::path& root : roots) {
      const std::filesystem::path file = (root / (name + ".stx")).lexically_normal();
      if (std::error_code ignored; std::filesystem::exists(file, ignored)) return ReadModule(file);
    }
    return std::nullopt;
  });
}

void ReportProblem(Context& context, const spec::Problem& problem) {
  if (!context.options.json) {
    PrintError(Printable(spec::Format(problem)));
    return;
  }
  JsonLines& json = context.reporter.json().Begin("diagnostic");
  json.Text("severity", SeverityWord(problem.severity)).Text("message", problem.message);
  json.Begin("at").Text("file", problem.file).Number("line", problem.line);
  json.Number("column", problem.column).End().End();
}

Limits LimitsOf(const Options& options) {
  Limits limits;
  if (options.server.max_steps > 0) limits.steps = options.server.max_steps;
  if (options.server.max_memory_bytes > 0) limits.memory_bytes = options.server.max_memory_bytes;
  for (const double seconds : {options.timeout_seconds, options.server.max_seconds}) {
    if (seconds <= 0) continue;
    const auto allowed = std::chrono::duration_cast<std::chrono::microseconds>(
        std::chrono::duration<double>(seconds));
    limits.deadline = std::min(limits.deadline, std::chrono::steady_clock::now() + allowed);
  }
  return limits;
}

ExitCode SolveTest(Context& context, const std::string& path,
                   const std::shared_ptr<const spec::Spec>& spec) {
  const Options& options = context.options;
  if (!spec->test) throw BadInput(path + " is no test: it has no 'resolve' constraint");
  Budget budget(LimitsOf(options));
  const SpecTestResult result = RunSpecTest(spec, budget);
  for (Diagnostic diagnostic : result.diagnostics) {
    diagnostic.span.reset();
    context.reporter.Report(diagnostic);
  }
  if (options.json) {
    JsonLines& json = context.reporter.json();
    for (const auto& [name, value] : result.bindings) {
      json.Begin("binding").Text("name", name).Text("value", value).End();
    }
    for (const auto& [name, value] : result.properties) {
      json.Begin("property").Text("name", name).Text("value", value).End();
    }
    if (!options.graph.empty()) json.Begin("graph").Text("dot", result.scope_graph_dot).End();
    json.Begin("test").Text("file", path).Boolean("succeeds", result.succeeds).End();
  } else {
    std::string bindings;
    for (const auto& [name, value] : result.bindings) {
      bindings.append(name).append(" = ").append(value).append("\n");
    }
    for (const auto& [name, value] : result.properties) {
      bindings.append("@").append(name).append(" = ").append(value).append("\n");
    }
    Print(Printable(options.graph.empty() ? bindings : result.scope_graph_dot));
    PrintError(PrintableLine(path) + ": " +
               (result.succeeds ? Paint(Stream::kError, Style::kGreen, "succeeds")
                                : Paint(Stream::kError, Style::kRed, "fails")) +
               "\n");
  }
  return result.succeeds ? ExitCode::kDone : ExitCode::kNo;
}

ExitCode RunOnSpecFile(Context& context, const std::string& path) {
  const bool test = context.options.command == Command::kSpecTest;
  if (!test && IsFolder(path)) {
    const service::Pack pack = service::ReadPackFolder(path);
    const std::shared_ptr<const Language> language = service::CompilePack(pack);
    if (pack.manifest.reference_constructors.empty() && !context.options.json) {
      PrintError("derived reference constructors: " +
                 absl::StrJoin(language->reference_constructors(), ", ") + "\n");
    }
  } else {
    const spec::Compilation compilation = CompileFile(path, context.options.include);
    for (const spec::Problem& problem : compilation.problems) ReportProblem(context, problem);
    if (!compilation.spec) return ExitCode::kBadInput;
    if (test) return SolveTest(context, path, compilation.spec);
  }
  if (!context.options.json) PrintError(PrintableLine(path) + ": compiles\n");
  return ExitCode::kDone;
}

}  // namespace

ExitCode RunSpecCommand(Context& context) {
  ExitCode worst = ExitCode::kDone;
  for (const std::string& path : context.options.paths) {
    worst = std::max(worst, RunOnSpecFile(context, path));
    context.reporter.Flush();
  }
  return worst;
}

}  // namespace refsynth::cli
