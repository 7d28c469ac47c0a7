#include "engine/repair/retargeting.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/binding/namesakes.h"
#include "engine/repair/refusals.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

// The size of the smallest subtree that holds both names.
uint32_t Distance(const Workspace& workspace, Span use, Span declaration) {
  if (use.file != declaration.file) return UINT32_MAX;
  const Syntax& syntax = workspace.syntax(use.file);
  const NodeId other = workspace.FindName(declaration).value_or(Site{}).node;
  NodeId node = workspace.FindName(use).value_or(Site{}).node;
  while (node < other || syntax.tree().First(node) > other)
    node = syntax.Parent(node).value_or(node);
  return syntax.tree()[node].size;
}

using Links = std::multimap<TermId, TermId>;

Links FindCounterparts(const Analysis& analysis) {
  const Workspace& workspace = analysis.workspace();
  Links links;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    for (const NodeId name : workspace.syntax(file).names()) {
      const TermId token = analysis.TermAt({file, name});
      ForEachFact(analysis.solver().terms(), token, analysis.properties().stands_for,
                  [&](TermId value) {
                    links.emplace(token, analysis.NameIn(value));
                    links.emplace(analysis.NameIn(value), token);
                  });
    }
  }
  return links;
}

// 0 if there is none, or several.
TermId CounterpartIn(TermId owner, TermId declaration, const Links& links,
                     const Analysis& analysis) {
  std::set<TermId> seen;
  TermId found = 0;
  for (std::vector<TermId> pending = {declaration}; !pending.empty();) {
    const TermId next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (analysis.NameIn(next, analysis.properties().owner) == owner &&
        std::exchange(found, next) != 0)
      return 0;
    for (auto [link, end] = links.equal_range(next); link != end; ++link)
      pending.push_back(link->second);
  }
  return found;
}

}  // namespace

std::vector<Refusal> ChooseCopies(LockJudge& judge) {
  Ledger& ledger = judge.ledger();
  const Analysis& analysis = judge.analysis();
  const Workspace& workspace = ledger.workspace();
  Namesakes namesakes(analysis, judge.focus());
  std::vector<Refusal> refusals;
  for (OpenLock& lock : ledger.uses()) {
    workspace.budget().Step();
    const auto copies = ledger.CopiesOf(lock.locked->target);
    if (copies.size() < 2) continue;
    const TermId first = analysis.TokenAt(copies[0]->name);
    const Identity actual = judge.ActualTarget(lock);
    // The copy of a method may have become an overload, so only the use itself can tell.
    const std::string& signature = lock.locked->signature;
    const bool is_clear =
        signature.empty() || (judge.hierarchy().IdOf(actual) == lock.locked->target &&
                              analysis.DigestOf(analysis.TokenAt(lock.name),
                                                analysis.properties().signature) == signature);
    const bool is_copyable =
        analysis.Has(first, analysis.properties().copyable) || namesakes.IsLocal(first);
    if (!is_copyable || !is_clear) {
      refusals.push_back(Refusals(workspace).Copied(lock, copies[1]->name));
      continue;
    }
    lock.target.name = (*std::ranges::min_element(copies, {}, [&](const Ledger::Entry* copy) {
                         return analysis.TokenAt(copy->name) == actual
                                    ? 0
                                    : Distance(workspace, lock.name, copy->name);
                       }))->name;
  }
  return refusals;
}

void FollowCounterparts(LockJudge& judge) {
  Hierarchy& hierarchy = judge.hierarchy();
  const Analysis& analysis = judge.analysis();
  if (!hierarchy.has_moves()) return;
  const Links links = FindCounterparts(analysis);
  for (OpenLock& lock : judge.ledger().uses()) {
    const TermId target = lock.target.name ? analysis.TokenAt(*lock.target.name) : 0;
    if (target == 0 || !links.contains(target)) continue;
    const std::string from = hierarchy.OwnerNow(target);
    for (const TermId host : judge.hosts().Around(lock.name)) {
      const TermId to = analysis.NameIn(host, analysis.properties().owner);
      if (to == 0 || !hierarchy.HasMoved(host) ||
          hierarchy.OwnerThen(hierarchy.IdOf(host)) != from ||
          !hierarchy.AreRelated(from, hierarchy.IdOf(to))) {
        continue;
      }
      const Target counterpart = analysis.TargetOf(CounterpartIn(to, target, links, analysis));
      if (counterpart.known()) lock.target = counterpart;
    }
  }
}

}  // namespace refsynth
