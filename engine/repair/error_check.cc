#include "engine/repair/error_check.h"

#include <set>
#include <tuple>

#include "absl/container/flat_hash_set.h"
#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

Refusal RefusalOf(const Analysis& analysis, TermId anchor, const Diagnostic& error) {
  const TermId twin = anchor == 0 ? 0 : analysis.Property(anchor, analysis.properties().duplicate);
  if (twin == 0 || analysis.ErrorAt(anchor) != error.message) return Refusals::NewError(error);
  Refusal refusal =
      Refusals(analysis.workspace())
          .Duplicate(analysis.TargetOf(anchor), analysis.TargetOf(analysis.NameIn(twin)));
  refusal.message = error.message;
  return refusal;
}

absl::flat_hash_set<TermId> FaultyTokens(const Analysis& analysis, const Ledger& ledger) {
  absl::flat_hash_set<TermId> faulty;
  const auto add = [&](const auto& locks) {
    for (const auto& lock : locks) {
      if (lock.locked->faulty) faulty.insert(analysis.TokenAt(lock.name));
    }
  };
  add(ledger.declarations());
  add(ledger.uses());
  add(ledger.unknown_uses());
  return faulty;
}

}  // namespace

std::vector<Diagnostic> ErrorsOf(const Analysis& analysis) {
  std::vector<Diagnostic> errors;
  for (auto& [anchor, error] : analysis.AnchoredErrors()) errors.push_back(std::move(error));
  return errors;
}

// Messages may hold the changed names, so errors are told apart by their place and rule.
std::vector<Refusal> RefuseNewErrors(const Analysis& analysis,
                                     const std::vector<Diagnostic>& before) {
  const auto key = [](const Diagnostic& error) {
    const Span span = error.span.value_or(Span{});
    return std::tuple(span.file, span.start, error.rule);
  };
  std::multiset<std::tuple<uint32_t, uint32_t, std::string>> known;
  for (const Diagnostic& error : before) known.insert(key(error));
  std::vector<Refusal> refusals;
  for (const auto& [anchor, error] : analysis.AnchoredErrors()) {
    if (known.extract(key(error)).empty()) refusals.push_back(RefusalOf(analysis, anchor, error));
  }
  return refusals;
}

std::vector<Refusal> RefuseNewErrors(const Analysis& analysis, const Ledger& ledger) {
  const absl::flat_hash_set<TermId> faulty = FaultyTokens(analysis, ledger);
  std::vector<Refusal> refusals;
  for (const auto& [anchor, error] : analysis.AnchoredErrors()) {
    // Such a file has no locks that could tell which errors it had.
    if (error.span && analysis.workspace().IsReadOnly(error.span->file)) continue;
    if (!faulty.contains(anchor)) refusals.push_back(RefusalOf(analysis, anchor, error));
  }
  return refusals;
}

std::vector<Refusal> RefuseNewClashes(const Analysis& analysis, const Ledger& ledger,
                                      const Focus* focus) {
  const Workspace& workspace = analysis.workspace();
  const absl::flat_hash_set<TermId> faulty = FaultyTokens(analysis, ledger);
  const auto is_renamed = [&](const Target& declaration) {
    const Ledger::Entry* entry = declaration.name ? ledger.At(*declaration.name) : nullptr;
    return entry != nullptr && ledger.IsRenamed(*entry);
  };
  std::vector<Refusal> refusals;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    if (focus == nullptr && workspace.IsReadOnly(file)) continue;
    const Syntax& syntax = workspace.syntax(file);
    for (const NodeId name : focus == nullptr ? syntax.names() : syntax.NamesSpelled(*focus)) {
      const TermId token = analysis.TermAt({file, name});
      if (!analysis.Has(token, analysis.properties().duplicate)) continue;
      const Identity twin = analysis.NameIn(token, analysis.properties().duplicate);
      const Target one = analysis.TargetOf(token);
      const Target other = analysis.TargetOf(twin);
      const bool is_new = ledger.is_complete() && !faulty.contains(token) && !faulty.contains(twin);
      if (is_new || is_renamed(one) != is_renamed(other)) {
        refusals.push_back(Refusals(workspace).Duplicate(one, other));
      }
    }
  }
  return refusals;
}

}  // namespace refsynth
