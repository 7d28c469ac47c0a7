#include "engine/repair/unlocked_files.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "engine/binding/generated.h"
#include "engine/binding/namesakes.h"
#include "engine/repair/refusals.h"
#include "engine/text/words.h"

namespace refsynth {
namespace {

// A declaration that was renamed, moved or added, and that other files can reach.
struct ChangedName {
  TermId token = 0;
  // Empty if it was added.
  std::string old_name;
  std::vector<std::string> names;
  bool generates = false;
};

std::vector<ChangedName> FindChangedNames(LockJudge& judge) {
  const Ledger& ledger = judge.ledger();
  const Analysis& analysis = judge.analysis();
  const Workspace& workspace = ledger.workspace();
  Namesakes namesakes(analysis, judge.focus());
  const bool sees_added = ledger.is_complete() && judge.focus() == nullptr;
  std::vector<ChangedName> changed;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (workspace.IsReadOnly(file)) continue;
    for (const NodeId node : workspace.syntax(file).names()) {
      workspace.budget().Step();
      const Span span = workspace.SpanOf({file, node});
      const TermId token = analysis.TermAt({file, node});
      const Ledger::Entry* entry = ledger.At(span);
      if (entry == nullptr ? !sees_added || !analysis.IsDeclaration(token)
                           : !ledger.IsRenamed(*entry) && !judge.hierarchy().HasMoved(token)) {
        continue;
      }
      ChangedName change{token, entry == nullptr ? "" : entry->locked->spelling};
      for (const GeneratedMember& member : GeneratedFrom(analysis, span)) {
        change.names.emplace_back(analysis.solver().terms().Text(member.name));
      }
      change.generates = !change.names.empty();
      const bool is_hidden =
          namesakes.IsLocal(token) || analysis.Has(token, analysis.properties().confined);
      if (is_hidden && !change.generates) continue;
      change.names.emplace_back(workspace.NameAt({file, node}));
      if (entry != nullptr) change.names.push_back(change.old_name);
      changed.push_back(std::move(change));
    }
  }
  return changed;
}

// The names that were generated from the old name are gone, but they held it.
bool MayHaveBeenGenerated(const ChangedName& change, std::string_view text) {
  return change.generates && !change.old_name.empty() &&
         absl::StrContains(absl::AsciiStrToLower(std::string(text)),
                           absl::AsciiStrToLower(change.old_name));
}

// Nothing tells what the name meant before, so it is judged by what it means now.
bool MayBeAffected(LockJudge& judge, Namesakes& namesakes, Site site, const ChangedName& change) {
  const Analysis& analysis = judge.analysis();
  const PropertyIds& properties = analysis.properties();
  const TermId token = analysis.TermAt(site);
  const std::string_view name = analysis.workspace().NameAt(site);
  if (analysis.Has(token, properties.other) || analysis.Has(token, properties.soft)) return false;
  const Identity actual = analysis.bindings().Of(token);
  const bool is_declaration = analysis.IsDeclaration(token);
  if (std::ranges::count(change.names, name) == 0) {
    return actual == 0 && !is_declaration && MayHaveBeenGenerated(change, name);
  }
  Hierarchy& hierarchy = judge.hierarchy();
  const auto inherits = [&](const std::string& type) {
    return !type.empty() && hierarchy.AncestorsNow(type).contains(hierarchy.OwnerNow(change.token));
  };
  if (is_declaration) return !change.old_name.empty() && inherits(hierarchy.OwnerNow(token));
  if (actual == 0) return !change.old_name.empty() && namesakes.CouldMean(token, change.token);
  // With the old name it may have fallen back on another overload, or on one that was hidden.
  const Span span = analysis.workspace().SpanOf(site);
  return actual == change.token ||
         (name == change.old_name &&
          ((actual & kLibraryIdentity) != 0 || !namesakes.IsLocal(actual)) &&
          (analysis.Has(change.token, properties.is_class) ||
           inherits(hierarchy.IdIn(token, properties.site)) ||
           inherits(hierarchy.IdOf(judge.hosts().ClassAround(span)))));
}

}  // namespace

void RequireUnspelled(LockJudge& judge) {
  const Workspace& workspace = judge.ledger().workspace();
  std::optional<std::vector<ChangedName>> changed;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    const std::optional<Error>& error = workspace.WhyLeftOut(file);
    if (!error) continue;
    if (!changed) changed = FindChangedNames(judge);
    const std::string text =
        workspace.language().front_end->PlainText(workspace.text(file), workspace.budget());
    for (const ChangedName& change : *changed) {
      workspace.budget().Poll();
      const auto spelled = std::ranges::find_if(
          change.names, [&](const std::string& name) { return HasWord(text, name); });
      if (spelled == change.names.end() && !MayHaveBeenGenerated(change, text)) continue;
      throw Error(error->kind(),
                  std::string(error->what()) + "; the file spells `" +
                      (spelled == change.names.end() ? change.old_name : *spelled) +
                      "`, so the edit could affect it",
                  error->span().value_or(Span{}));
    }
  }
}

std::vector<Refusal> RefuseReadOnly(LockJudge& judge) {
  const Workspace& workspace = judge.ledger().workspace();
  std::vector<Refusal> refusals;
  if (std::ranges::none_of(workspace.program().files, &SourceFile::is_read_only)) return refusals;
  // One place in each file is enough.
  std::map<uint32_t, Span> places;
  for (const Edit& edit : workspace.Edits()) {
    if (workspace.IsReadOnly(edit.span.file)) places.try_emplace(edit.span.file, edit.span);
  }
  // A rename has locked them too.
  const std::vector<ChangedName> changed =
      judge.focus() == nullptr ? FindChangedNames(judge) : std::vector<ChangedName>();
  Namesakes namesakes(judge.analysis(), nullptr);
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (!workspace.IsReadOnly(file)) continue;
    const Syntax& syntax = workspace.syntax(file);
    for (const ChangedName& change : changed) {
      workspace.budget().Poll();
      const Spellings spellings(change.names.begin(), change.names.end());
      for (const NodeId node : change.generates ? syntax.names() : syntax.NamesSpelled(spellings)) {
        if (!MayBeAffected(judge, namesakes, {file, node}, change)) continue;
        places.try_emplace(file, workspace.ToFile(workspace.SpanOf({file, node})));
      }
    }
  }
  for (const auto& [file, place] : places) refusals.push_back(Refusals(workspace).ReadOnly(place));
  return refusals;
}

}  // namespace refsynth
