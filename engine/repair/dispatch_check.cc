#include "engine/repair/dispatch_check.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "engine/repair/refusals.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

using Ids = Hierarchy::Ids;
// The method that overrides, then the one that it overrides.
using Pair = Ledger::Override;
// The pairs that each class brings about, for itself and its subclasses.
using PairsByClass = std::map<std::string, std::set<Pair>>;
// From a method to those that override it in one class.
using Overriders = std::map<std::string, Ids>;

Overriders OverridersIn(const PairsByClass& pairs, const Ids& ancestors) {
  Overriders overriders;
  for (const std::string& ancestor : ancestors) {
    const auto found = pairs.find(ancestor);
    if (found == pairs.end()) continue;
    for (const auto& [method, other] : found->second) {
      // Two abstract methods that are inherited side by side override each other.
      if (!found->second.contains({other, method})) overriders[other].insert(method);
    }
  }
  return overriders;
}

// What runs when the method is called.
Ids Winners(const Overriders& overriders, const std::string& method) {
  Ids winners;
  Ids seen;
  for (std::vector<std::string> pending = {method}; !pending.empty();) {
    const std::string next = std::move(pending.back());
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (const auto below = overriders.find(next); below != overriders.end()) {
      pending.insert(pending.end(), below->second.begin(), below->second.end());
    } else {
      winners.insert(next);
    }
  }
  return winners;
}

class DispatchCheck {
 public:
  explicit DispatchCheck(LockJudge& judge)
      : ledger_(judge.ledger()),
        analysis_(judge.analysis()),
        hierarchy_(judge.hierarchy()),
        relations_(judge.relations()),
        wording_(ledger_.workspace()),
        knows_classes_(ledger_.is_complete() && analysis_.properties().owner != kNoFact),
        is_rename_(judge.focus() != nullptr) {}

  std::vector<Refusal> Run() && {
    CollectLocked();
    CollectPresent();
    for (const Pair& pair : ledger_.overrides()) RefuseIfLost(pair, false);
    for (const Ledger::Entry& entry : ledger_.declarations()) {
      for (const Pair& pair : entry.locked->joins) RefuseIfLost(pair, true);
    }
    for (const Pair& pair : all_now_) RefuseIfGained(pair);
    if (!refusals_.empty() || !knows_classes_ || is_rename_) return std::move(refusals_);
    for (const Ledger::Entry& entry : ledger_.declarations()) {
      const TermId token = analysis_.TokenAt(entry.name);
      if (entry.has_history() && analysis_.Has(token, analysis_.properties().is_class) &&
          !analysis_.Has(token, analysis_.properties().is_abstract)) {
        CheckClass(entry);
      }
    }
    return std::move(refusals_);
  }

 private:
  bool Exists(const std::string& id) const { return ledger_.TargetOf(id).known(); }

  bool IsRenamed(const std::string& id) const {
    return std::ranges::any_of(ledger_.CopiesOf(id), [this](const Ledger::Entry* copy) {
      return ledger_.IsRenamed(*copy);
    });
  }

  bool HasMoved(const std::string& id) const {
    return hierarchy_.OwnersNow(id) != Ids{hierarchy_.OwnerThen(id)};
  }

  void CollectLocked() {
    const auto add = [this](const std::string& site, const Pair& pair) {
      if (!Exists(pair.first) || !Exists(pair.second)) return;
      all_then_.insert(pair);
      then_[site].insert(pair);
    };
    for (const Pair& pair : ledger_.overrides()) add(hierarchy_.OwnerThen(pair.first), pair);
    for (const Ledger::Entry& entry : ledger_.declarations()) {
      for (const Pair& pair : entry.locked->joins) add(entry.locked->id, pair);
    }
  }

  void CollectPresent() {
    for (const Relations::Source& source : relations_.sources()) {
      ledger_.workspace().budget().Step();
      const auto& [method, other] = source.pair;
      const Pair pair(ledger_.IdOf(method), ledger_.IdOf(other));
      const TermId token = analysis_.TokenAt(source.name);
      if (!other.known() && (IsRenamed(pair.first) || hierarchy_.HasMoved(token))) {
        refusals_.push_back(wording_.MayOverride(method, analysis_));
      }
      if (other.known()) overriding_.insert(pair.first);
      if (!ledger_.is_complete() && other.known()) RefuseIfGainedByName(method, other);
      if (pair.first.empty() || pair.second.empty() || pair.first == pair.second) continue;
      all_now_.insert(pair);
      now_[source.is_join() ? hierarchy_.IdOf(token) : hierarchy_.OwnerNow(token)].insert(pair);
    }
  }

  void RefuseIfLost(const Pair& pair, bool is_join) {
    const auto& [method, other] = pair;
    if (all_now_.contains(pair) || !Exists(method) || !Exists(other)) return;
    if (knows_classes_ && !IsRenamed(method) && !IsRenamed(other)) {
      // What a join means shows in its class's dispatch.
      if (is_join) return;
      // Its class has another supertype in place of the other's.
      const Ids& ancestors = hierarchy_.AncestorsNow(hierarchy_.OwnerThen(method));
      if (overriding_.contains(method) && !HasMoved(method) && !HasMoved(other) &&
          !ancestors.contains(hierarchy_.OwnerThen(other))) {
        return;
      }
    }
    refusals_.push_back(
        wording_.OverrideChanged(ledger_.TargetOf(method), ledger_.TargetOf(other), false));
  }

  void RefuseIfGained(const Pair& pair) {
    if (!ledger_.is_complete() || all_then_.contains(pair)) return;
    if (knows_classes_ && !is_rename_ && !IsRenamed(pair.first) && !IsRenamed(pair.second)) return;
    refusals_.push_back(wording_.OverrideChanged(ledger_.TargetOf(pair.first),
                                                 ledger_.TargetOf(pair.second), true));
  }

  // References that were written by hand lock no overrides, so there a pair without a lock is known
  // to be new only if the two had different names.
  void RefuseIfGainedByName(const Target& method, const Target& other) {
    const auto old_name = [this](const Target& member) {
      const Ledger::Entry* entry = member.name ? ledger_.At(*member.name) : nullptr;
      return entry != nullptr && entry->has_history() ? entry->locked->spelling
                                                      : NameOfTarget(ledger_.workspace(), member);
    };
    if (!all_then_.contains({ledger_.IdOf(method), ledger_.IdOf(other)}) &&
        old_name(method) != old_name(other)) {
      refusals_.push_back(wording_.OverrideChanged(method, other, true));
    }
  }

  void CheckClass(const Ledger::Entry& type) {
    const Ids& ancestors_then = hierarchy_.AncestorsThen(type.locked->id);
    const Ids& ancestors_now = hierarchy_.AncestorsNow(type.locked->id);
    const Overriders then = OverridersIn(then_, ancestors_then);
    const Overriders now = OverridersIn(now_, ancestors_now);
    ledger_.workspace().budget().Poll();
    if (then == now) return;
    Ids methods;
    for (const Overriders* overriders : {&then, &now}) {
      for (const auto& [method, below] : *overriders) methods.insert(method);
    }
    const auto is_inherited = [&](const std::string& owner) {
      return ancestors_now.contains(owner);
    };
    for (const std::string& method : methods) {
      if (!ancestors_then.contains(hierarchy_.OwnerThen(method)) ||
          !std::ranges::any_of(hierarchy_.OwnersNow(method), is_inherited)) {
        continue;
      }
      const Ids ran = Winners(then, method);
      const Ids runs = Winners(now, method);
      if (ran == runs ||
          (AllStayBehind(ran, ancestors_now) && AllStayBehind(runs, ancestors_then))) {
        continue;
      }
      refusals_.push_back(wording_.DispatchChanged(type.name, FirstOf(ran), FirstOf(runs)));
    }
  }

  // Whether they are where they were, in classes that are none of these. That holds both ways when
  // a supertype is replaced, and then its methods are meant to go with it.
  bool AllStayBehind(const Ids& methods, const Ids& ancestors) const {
    return !methods.empty() && std::ranges::all_of(methods, [&](const std::string& method) {
      return !HasMoved(method) && !ancestors.contains(hierarchy_.OwnerThen(method));
    });
  }

  Target FirstOf(const Ids& ids) const {
    return ids.empty() ? Target{} : ledger_.TargetOf(*ids.begin());
  }

  const Ledger& ledger_;
  const Analysis& analysis_;
  Hierarchy& hierarchy_;
  const Relations& relations_;
  Refusals wording_;
  bool knows_classes_;
  bool is_rename_;
  // Among the declarations that are in both versions.
  std::set<Pair> all_then_;
  std::set<Pair> all_now_;
  PairsByClass then_;
  PairsByClass now_;
  // The methods that now override anything, be it new.
  Ids overriding_;
  std::vector<Refusal> refusals_;
};

}  // namespace

std::vector<Refusal> RefuseChangedDispatch(LockJudge& judge) { return DispatchCheck(judge).Run(); }

}  // namespace refsynth
