#include "clients/cli/output/annotations.h"

#include <map>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "clients/cli/output/console.h"
#include "clients/cli/output/diff.h"
#include "engine/text/digest.h"

namespace refsynth::cli {
namespace {

using nlohmann::ordered_json;

std::string UriOf(const std::string& file) {
  std::string uri;
  for (const char c : PathInDiff(file)) {
    const bool is_plain =
        absl::ascii_isalnum(c) || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : absl::StrFormat("%%%02X", static_cast<unsigned char>(c));
  }
  return uri;
}

// Brackets would start a link, and braces a placeholder.
std::string AsSarifText(const std::string& text) {
  return absl::StrReplaceAll(
      PrintableLine(text), {{"\\", "\\\\"}, {"[", "\\["}, {"]", "\\]"}, {"{", "{{"}, {"}", "}}"}});
}

ordered_json LocationOf(const Place& place) {
  const uint32_t end = place.end.line == place.start.line ? place.end.column : 0;
  const ordered_json region = {{"startLine", place.start.line},
                               {"startColumn", place.start.column},
                               {"endLine", place.start.line},
                               {"endColumn", std::max(end, place.start.column + 1)}};
  return {{"physicalLocation",
           {{"artifactLocation", {{"uri", UriOf(place.file)}}}, {"region", region}}}};
}

ordered_json ResultOf(const PlacedFinding& finding, std::map<std::string, int>& seen) {
  ordered_json related = ordered_json::array();
  const auto link = [&](const Meaning& meaning) {
    std::string text = AsSarifText(meaning.Where());
    if (!meaning.place || !meaning.place->version.empty()) return text;
    related.push_back(LocationOf(*meaning.place));
    related.back()["id"] = related.size();
    return "[" + text + "](" + std::to_string(related.size()) + ")";
  };
  std::string text = "This edit " + AsSarifText(finding.cause) + ". At " + link({finding.place}) +
                     ", " + AsSarifText(finding.message) + ".";
  if (!finding.meant.Where().empty()) text += " It meant " + link(finding.meant) + ".";
  if (!finding.means.Where().empty()) text += " It now means " + link(finding.means) + ".";
  // It stays the same when lines are added above.
  const std::string digest = ShortDigest()
                                 .Add(UriOf(finding.place.file))
                                 .Add(finding.place.text)
                                 .Add(finding.message)
                                 .Text();
  return {{"ruleId", kFindingKinds[finding.kind].word},
          {"ruleIndex", finding.kind},
          {"level", "error"},
          {"message", {{"text", text}}},
          {"locations", ordered_json::array({LocationOf(finding.edit)})},
          {"relatedLocations", related},
          {"partialFingerprints",
           {{"refsynthFinding/v1", digest + ":" + std::to_string(++seen[digest])}}}};
}

std::string AsCommandText(const std::string& text) {
  return absl::StrReplaceAll(Printable(text), {{"%", "%25"}, {"\n", "%0A"}});
}

std::string AsCommandProperty(const std::string& text) {
  return absl::StrReplaceAll(AsCommandText(text), {{":", "%3A"}, {",", "%2C"}});
}

}  // namespace

std::string AsSarif(const std::vector<PlacedFinding>& findings) {
  ordered_json rules = ordered_json::array();
  for (const auto& [word, summary] : kFindingKinds) {
    rules.push_back({{"id", word},
                     {"shortDescription", {{"text", summary}}},
                     {"fullDescription", {{"text", std::string(summary) + "."}}},
                     {"help",
                      {{"text",
                        "Run `refsynth guard --write` to repair it. If it is meant, put a comment "
                        "`refsynth: accept` on the line of the use or of the edit."}}}});
  }
  ordered_json results = ordered_json::array();
  std::map<std::string, int> seen;
  for (const PlacedFinding& finding : findings) results.push_back(ResultOf(finding, seen));
  const ordered_json run = {
      {"tool",
       {{"driver", {{"name", "refsynth"}, {"version", REFSYNTH_VERSION}, {"rules", rules}}}}},
      {"columnKind", "unicodeCodePoints"},
      {"results", results}};
  const ordered_json log = {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                            {"version", "2.1.0"},
                            {"runs", ordered_json::array({run})}};
  return log.dump(2, ' ', true, ordered_json::error_handler_t::replace) + "\n";
}

std::string AsWorkflowCommands(const std::vector<PlacedFinding>& findings) {
  std::string lines;
  for (const PlacedFinding& finding : findings) {
    absl::StrAppendFormat(
        &lines, "::error file=%s,line=%d,col=%d,title=%s::%s\n",
        AsCommandProperty(PathInDiff(finding.edit.file)), finding.edit.start.line,
        finding.edit.start.column,
        AsCommandProperty(std::string("refsynth: ") + kFindingKinds[finding.kind].word),
        AsCommandText(finding.Tell()));
  }
  return lines;
}

}  // namespace refsynth::cli
