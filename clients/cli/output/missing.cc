#include "clients/cli/output/missing.h"

#include <map>
#include <set>

#include "absl/strings/str_join.h"

namespace refsynth::cli {
namespace {

constexpr size_t kMostErrorsShown = 5;
constexpr size_t kMostMessagesOfFile = 100;
constexpr size_t kMostMessagesInAll = 300;
constexpr size_t kMostNamesOfErrors = 3;

struct MissingPackage {
  size_t count = 0;
  Span first;
  std::set<std::string> names;
};

std::map<std::string, MissingPackage> ByPackage(const std::vector<Missing>& missing) {
  std::map<std::string, MissingPackage> packages;
  for (const Missing& item : missing) {
    MissingPackage& package = packages[item.package];
    if (package.count++ == 0 || item.span < package.first) package.first = item.span;
    package.names.insert(item.name);
  }
  return packages;
}

std::string SomeOf(const std::set<std::string>& names) {
  if (names.size() <= kMostNamesOfErrors) return absl::StrJoin(names, ", ");
  return absl::StrJoin(names.begin(), std::next(names.begin(), kMostNamesOfErrors), ", ") +
         " and " + std::to_string(names.size() - kMostNamesOfErrors) + " more";
}

void ReportPackage(const std::string& name, const MissingPackage& package, Reporter& reporter) {
  if (!reporter.as_json()) {
    const std::string what = name.empty() ? "missing classes" : "what is missing from " + name;
    reporter.Report(Diagnostic{.message = Count(package.count, "error") + " for " + what + " (" +
                                          SomeOf(package.names) +
                                          "); run 'refsynth init', or give --classpath",
                               .span = package.first});
    return;
  }
  JsonLines& json = reporter.json().Begin("missing");
  if (!name.empty()) json.Text("package", name);
  json.Number("errors", package.count).BeginList("names");
  for (const std::string& spelling : package.names) json.Text("", spelling);
  json.End();
  reporter.AddPlace("at", package.first);
  json.End();
}

}  // namespace

void ReportWithMissing(const std::vector<Diagnostic>& diagnostics,
                       const std::vector<Missing>& missing, Reporter& reporter) {
  const bool hides = !reporter.as_json() && missing.size() > kMostErrorsShown;
  std::set<Span> hidden;
  for (const Missing& item : missing) {
    if (hides) hidden.insert(item.span);
  }
  size_t shown = 0;
  size_t withheld = 0;
  std::map<uint32_t, size_t> by_file;
  for (const Diagnostic& diagnostic : diagnostics) {
    const bool is_error = diagnostic.severity == spec::Severity::kError;
    if (is_error && diagnostic.span && hidden.contains(*diagnostic.span)) continue;
    if (!reporter.as_json() &&
        (shown == kMostMessagesInAll ||
         ++by_file[diagnostic.span.value_or(Span{}).file] > kMostMessagesOfFile)) {
      ++withheld;
      continue;
    }
    ++shown;
    reporter.Report(diagnostic);
  }
  if (withheld != 0) reporter.Note("and " + Count(withheld, "more message") + "; --json lists all");
  if (!hides && !reporter.as_json()) return;
  for (const auto& [name, package] : ByPackage(missing)) ReportPackage(name, package, reporter);
}

void ReportTrusted(const std::vector<Missing>& trusted, Reporter& reporter) {
  if (reporter.as_json()) {
    for (const Missing& item : trusted) {
      JsonLines& json = reporter.json().Begin("trusted").Text("name", item.name);
      if (!item.package.empty()) json.Text("package", item.package);
      reporter.AddPlace("at", item.span);
      json.End();
    }
    return;
  }
  if (trusted.empty()) return;
  std::string message = "--trust-missing assumed that these declare none of the program's names:";
  for (const auto& [name, package] : ByPackage(trusted)) {
    message += "\n  " + (name.empty() ? "(package unknown)" : name) + ": " +
               absl::StrJoin(package.names, ", ");
  }
  reporter.Note(message);
}

}  // namespace refsynth::cli
