#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_REPORTER_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_REPORTER_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "clients/cli/failure.h"
#include "clients/cli/files/change.h"
#include "clients/cli/files/lines.h"
#include "clients/cli/output/console.h"
#include "clients/cli/output/findings.h"
#include "clients/cli/output/json_lines.h"
#include "clients/cli/project/resources.h"
#include "clients/cli/project/workspace.h"
#include "clients/cli/rpc/client.h"

namespace refsynth::cli {

// Prints the service's answers as text for people or, with --json, as JSON lines. Results go to
// standard output. Without --json, everything else goes to standard error. Spans refer to the files
// as the workspace sent them.
class Reporter {
 public:
  Reporter(const Workspace& workspace, bool json) : workspace_(workspace), as_json_(json) {}

  void Report(const Diagnostic& diagnostic);
  void Report(const Objection& refusal);
  void Report(const Mention& mention);
  void Report(const Failure& failure);
  // `name` is the lock's.
  void Report(const FoundCandidate& candidate, Span name);
  void Report(const EndedLock& end, Span name, size_t candidates);
  // `placed` is the same finding. For people it is labelled as one that is repaired, if it is.
  void Report(const Finding& finding, const PlacedFinding& placed, bool is_repaired);
  // As JSON only.
  void Report(const Reference& reference);
  // For people, its place and its line.
  void ReportUse(const Reference& use);
  // As a diff, or as edits in JSON. Its ranges are those of the file as given.
  void Report(const FileChange& change);

  // For people only, and on standard error even with --json.
  void Note(const std::string& message, std::optional<Span> span = std::nullopt);
  void Warn(const std::string& message);

  bool as_json() const { return as_json_; }
  // For lines of other kinds.
  JsonLines& json() { return json_; }
  void AddPlace(std::string_view key, std::optional<Span> span);
  // Prints the JSON lines so far.
  void Flush() { json_.Flush(); }

 private:
  const Lines* LinesOf(uint32_t file);
  std::string Where(Span span);
  void Say(std::string_view label, Style style, const std::string& message,
           std::optional<Span> span);
  void SayTarget(const std::string& role, const Target& target);

  JsonLines& BeginSpan(std::string_view key, Span span);
  void AddTarget(std::string_view key, const Target& target);

  const Workspace& workspace_;
  bool as_json_;
  JsonLines json_;
  std::vector<std::string> quoted_names_;
  std::map<uint32_t, std::optional<Lines>> lines_;
};

std::string_view SeverityWord(spec::Severity severity);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_REPORTER_H_
