#include "engine/review/comparison.h"

#include <set>

#include "engine/solver/facts.h"

namespace refsynth {

Comparison::Comparison(Analysis& later, const Difference& changes, const CarriedLocks& locks)
    : analysis(later),
      workspace(later.workspace()),
      properties(later.properties()),
      difference(changes),
      carried(locks),
      ledger(workspace, locks.At(workspace), true),
      judge(ledger, later, nullptr),
      namesakes_(later, nullptr) {}

const CarriedLocks::History& Comparison::HistoryOf(const OpenLock& lock) const {
  return carried.histories[lock.index.value_or(0)];
}

bool Comparison::IsRenamed(const Target& declaration) const {
  const Ledger::Entry* entry = declaration.name ? ledger.At(*declaration.name) : nullptr;
  return entry != nullptr && ledger.IsRenamed(*entry);
}

bool Comparison::IsLocal(const Target& declaration) {
  if (!declaration.name) return false;
  const TermId token = analysis.TokenAt(*declaration.name);
  return properties.owner == kNoFact ? namesakes_.IsLocal(token)
                                     : !analysis.Has(token, properties.owner);
}

bool Comparison::HasMoved(const OpenLock& lock) {
  return HistoryOf(lock).has_new_host ||
         std::ranges::any_of(judge.hosts().Around(lock.name), [this](TermId host) {
           return !analysis.Has(host, properties.is_class) && judge.hierarchy().HasMoved(host);
         });
}

bool Comparison::LacksSomething(TermId token) const {
  return analysis.Has(token, properties.missing) || analysis.Has(token, properties.lacks);
}

std::vector<std::string> Comparison::ClassesAt(const OpenLock& lock) {
  std::vector<std::string> classes;
  if (!lock.locked->site.empty()) classes.push_back(lock.locked->site);
  for (const TermId host : judge.hosts().Around(lock.name)) {
    if (analysis.Has(host, properties.is_class)) classes.push_back(judge.hierarchy().IdOf(host));
  }
  return classes;
}

std::vector<Span> Comparison::NewImportsIn(uint32_t file) const {
  std::vector<Span> imports;
  if (!difference.later_files().Find(file)) return imports;
  workspace.budget().Poll();
  for (const NodeId node : workspace.syntax(file).names()) {
    if (!analysis.Has(analysis.TermAt({file, node}), properties.droppable)) continue;
    const Span name = workspace.SpanOf({file, node});
    if (IsEdited(name)) imports.push_back(name);
  }
  return imports;
}

const std::vector<const Ledger::Entry*>& Comparison::Reparented() {
  if (reparented_) return *reparented_;
  std::vector<const Ledger::Entry*>& classes = reparented_.emplace();
  for (const Ledger::Entry& entry : ledger.declarations()) {
    workspace.budget().Step();
    if (entry.locked->supertypes.empty() && !difference.later_files().Find(entry.name.file))
      continue;
    std::set<std::string> now;
    ForEachFact(analysis.solver().terms(), analysis.TokenAt(entry.name), properties.supertype,
                [&](TermId value) { now.insert(judge.hierarchy().IdOf(analysis.NameIn(value))); });
    now.erase("");
    const std::vector<std::string>& then = entry.locked->supertypes;
    if (now != std::set(then.begin(), then.end())) classes.push_back(&entry);
  }
  return classes;
}

}  // namespace refsynth
