#include "clients/cli/mcp/tools.h"

#include <algorithm>

#include "clients/cli/commands/delivery.h"
#include "clients/cli/commands/guarding.h"
#include "clients/cli/commands/renamings.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/write.h"
#include "clients/cli/output/diff.h"

namespace refsynth::cli {
namespace {

// An agent pays for every word that it reads.
constexpr size_t kMostItems = 50;
constexpr size_t kMostDiffBytes = 20'000;

void Ignore(std::string_view /*phase*/, uint64_t /*done*/, uint64_t /*total*/) {}

// Lists the first items, and tells how many more there are.
template <typename Item, typename Show>
void AddSome(Json& result, const std::string& key, const std::vector<Item>& items, Show show) {
  for (size_t index = 0; index < std::min(items.size(), kMostItems); ++index)
    result[key].push_back(show(items[index]));
  if (items.size() > kMostItems) result["more_" + key] = items.size() - kMostItems;
}

class Describer {
 public:
  explicit Describer(const Workspace& workspace) : files_(workspace.files()) {}

  Place At(Span span) { return places_.Of(files_[span.file], span.range()); }

  std::string operator()(const Diagnostic& note) {
    return (note.span ? At(*note.span).Where() + ": " : "") + note.message;
  }

  Json operator()(const Objection& refusal) {
    Json item = {{"reason", refusal.reason}, {"message", refusal.message}};
    if (const auto place = refusal.reference ? refusal.reference : refusal.target.name)
      item["at"] = At(*place).Where();
    if (refusal.culprit.known()) {
      item["other"] =
          refusal.culprit.name ? At(*refusal.culprit.name).Where() : refusal.culprit.symbol;
    }
    return item;
  }

 private:
  const std::vector<SourceFile>& files_;
  Places places_;
};

std::string DiffOf(const std::vector<SourceFile>& files, const FileChange& change) {
  const SourceFile& file = files[change.file];
  return Diff(change.replacements.empty() ? "" : Decode(file).text(),
              InDecodedText(file, change.replacements),
              change.kind == FileChange::Kind::kCreate ? "" : file.name,
              change.kind == FileChange::Kind::kDelete ? "" : NameAfter(files, change));
}

void RequireBelowRoot(const std::vector<SourceFile>& files,
                      const std::vector<FileChange>& changes) {
  const std::string root = RealPath(".");
  for (const FileChange& change : changes) {
    for (const std::string& name : {files[change.file].name, NameAfter(files, change)}) {
      if (!IsAtOrBelow(RealPath(name), root))
        throw BadInput(name + " would have to change, but is not below " + root);
    }
  }
}

// Clients of both kinds get the same: those that read structures, and those that read text.
Json ResultOf(const Json& result, bool is_error) {
  const Json text = {{"type", "text"},
                     {"text", result.dump(-1, ' ', false, Json::error_handler_t::replace)}};
  return {{"content", Json::array({text})}, {"structuredContent", result}, {"isError", is_error}};
}

}  // namespace

void Tools::SetCancelled(bool is_cancelled) {
  is_cancelled_ = is_cancelled;
  client_.SetCancelled(is_cancelled);
}

void Tools::WarmUp() {
  try {
    Workspace workspace;
    workspace.Load(options_, client_);
    const Request whole = workspace.request();
    const std::vector<SourceFile> first = {whole.files[0]};
    client_.Check({whole.spec, first, whole.apis, whole.modules});
  } catch (const std::exception&) {
    return;
  }
}

Json Tools::Call(const std::string& tool, const Json& arguments) {
  Workspace workspace;
  try {
    const Json result = Run(tool, arguments.is_null() ? Json::object() : arguments, workspace);
    return ResultOf(result, result.contains("refusals") && (tool != "guard" || options_.write));
  } catch (const Failure& failure) {
    const std::optional<Span>& span = failure.span();
    const std::string file = span ? workspace.files()[span->file].name : "";
    const bool is_text = dynamic_cast<const SyntaxFailure*>(&failure) != nullptr;
    const std::string place =
        !span ? "" : (is_text ? Describer(workspace).At(*span).Where() : file) + ": ";
    return ResultOf({{"error", place + failure.what()}}, true);
  } catch (const std::exception& error) {
    return ResultOf({{"error", error.what()}}, true);
  }
}

Json Tools::Run(const std::string& tool, const Json& arguments, Workspace& workspace) {
  CheckArguments(*FindTool(tool), arguments);
  const std::string symbol = arguments.value("symbol", "");
  options_ = base_;
  options_.write = arguments.value("write", false);
  options_.widen = arguments.value("widen", false);
  options_.recursive = arguments.value("recursive", false);
  options_.allow_looked_up = arguments.value("allow_looked_up", false);
  options_.trust_missing = arguments.value("trust_missing", base_.trust_missing);
  options_.base = arguments.value("base", std::vector<std::string>());
  options_.subjects = {{symbol, symbol.find(':') == std::string::npos}};
  options_.to = {arguments.value("to", "")};
  client_.RestartClock();
  const Workspace::Remarks remarks = workspace.Load(options_, client_);
  const std::vector<SourceFile>& files = workspace.files();
  Json result;
  if (tool == "guard") {
    result = Guard(workspace);
  } else if (tool == "references") {
    result = References(workspace);
  } else if (tool == "move") {
    result = Deliver(workspace,
                     client_.Relocate(workspace.request(),
                                      {ReadSubject(options_, files), options_.to[0]}, Ignore));
  } else {
    result = Deliver(workspace,
                     client_.Rename(workspace.request(), ReadRenamings(options_, files), Ignore));
    // Success for nothing would mislead.
    if (result.value("changed_files", 1) == 0) throw BadInput(symbol + " has that name already");
  }
  AddSome(result, "warnings", remarks.warnings, std::identity());
  return result;
}

Json Tools::References(const Workspace& workspace) {
  const Uses uses =
      client_.FindReferences(workspace.request(), ReadSubject(options_, workspace.files()));
  Describer describer(workspace);
  const auto show = [&](Span name) {
    const Place place = describer.At(name);
    return place.Where() + ": " + place.text;
  };
  Json result = {{"count", uses.references.size()}, {"references", Json::array()}};
  AddSome(result, "references", uses.references,
          [&](const Reference& use) { return show(use.name); });
  AddSome(result, "unknown", uses.unknown, show);
  AddSome(result, "notes", uses.warnings, describer);
  return result;
}

Json Tools::Guard(Workspace& workspace) {
  Guarded guarded = GuardProgram(options_, workspace, client_, Ignore);
  Json result = {{"summary", guarded.Summary()}, {"findings", Json::array()}};
  AddSome(result, "findings", guarded.findings, [](const PlacedFinding& finding) {
    Json item = {{"kind", kFindingKinds[finding.kind].word},
                 {"message", finding.message},
                 {"at", finding.place.Where()},
                 {"line", finding.place.text}};
    if (!finding.meant.Where().empty()) item["meant"] = finding.meant.Where();
    if (!finding.means.Where().empty()) item["means"] = finding.means.Where();
    item["edit"] = finding.edit.Where() + ": " + finding.cause;
    return item;
  });
  result.update(Deliver(workspace, std::move(guarded.answer.repair)));
  return result;
}

Json Tools::Deliver(Workspace& workspace, Proposal proposal) {
  std::vector<std::string> resources;
  if (proposal.refusals.empty()) {
    resources = AddOtherFiles(workspace, proposal);
    if (const auto obstacle = Prune(workspace.files(), proposal.changes))
      proposal.refusals = {*obstacle};
  }
  const std::vector<SourceFile>& files = workspace.files();
  Json result = {{"written", false}};
  AddSome(result, "refusals", proposal.refusals, Describer(workspace));
  if (!proposal.refusals.empty()) return result;
  RequireBelowRoot(files, proposal.changes);
  result["changed_files"] = proposal.changes.size();
  std::string diff;
  std::vector<std::string> unshown;
  for (const FileChange& change : proposal.changes) {
    const std::string more = diff.size() < kMostDiffBytes ? DiffOf(files, change) : "";
    if (more.empty() || diff.size() + more.size() > kMostDiffBytes) {
      unshown.push_back(NameAfter(files, change));
    } else {
      diff += more;
    }
  }
  if (!diff.empty()) result["diff"] = diff;
  AddSome(result, "files_not_in_diff", unshown, std::identity());
  AddSome(result, "notes", proposal.notes, Describer(workspace));
  AddSome(
      result, "still_spelled", FindMentions(resources, proposal.old_names),
      [](const Mention& mention) { return mention.place.In(mention.file) + ": " + mention.name; });
  AddSome(result, "trusted", proposal.trusted, [](const Missing& missing) { return missing.name; });
  if (options_.write && !proposal.changes.empty() && !is_cancelled_) {
    AddSome(result, "warnings", WriteChanges(files, proposal.changes), std::identity());
    result["written"] = true;
  }
  return result;
}

}  // namespace refsynth::cli
