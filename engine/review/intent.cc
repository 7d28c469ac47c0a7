#include "engine/review/intent.h"

#include <algorithm>

namespace refsynth {
namespace {

using Fault = LockJudge::Fault;

class IntentFinder {
 public:
  IntentFinder(Comparison& comparison, const OpenLock& lock)
      : comparison_(comparison),
        analysis_(comparison.analysis),
        hierarchy_(comparison.judge.hierarchy()),
        lock_(lock),
        locked_(*lock.locked),
        token_(analysis_.TokenAt(lock.name)),
        actual_(comparison.judge.ActualTarget(lock)),
        means_(analysis_.TargetOf(actual_)) {}

  bool Run(Fault fault) {
    const bool has_error = analysis_.ErrorAt(token_).has_value();
    const bool is_bound = actual_ != 0 && !has_error;
    if (fault == Fault::kTarget && ReplacesImport(is_bound, has_error)) return true;
    const bool is_gone = NameOfTarget(comparison_.workspace, lock_.target).empty();
    if (fault == Fault::kInstance)
      return !has_error && (is_gone || StateHasMoved() || HasChangedClass());
    if (fault != Fault::kTarget || !is_bound) return false;
    return is_gone || HasOtherQualifierType() || PassesOtherTypes() || ReplacesSupertype() ||
           IsOtherLocal() || IsSuppliedForMove() || TakesOverFromTarget() ||
           (comparison_.IsLocal(means_) && hierarchy_.IsNew(actual_) &&
            HidesKnowingly(comparison_, means_.name.value_or(Span{}), lock_.target));
  }

 private:
  // Where the new import finds nothing, it must be for want of a library.
  bool ReplacesImport(bool is_bound, bool has_error) {
    const bool is_elsewhere = !means_.name || means_.name->file != lock_.name.file;
    if (analysis_.Has(token_, comparison_.properties.droppable)) return false;
    if (!is_bound && ((has_error && !comparison_.LacksSomething(token_)) ||
                      comparison_.NewImportsIn(lock_.name.file).empty())) {
      return false;
    }
    const std::string name = NameOfTarget(comparison_.workspace, {lock_.name});
    const std::string owner = hierarchy_.OwnerThen(locked_.target);
    const auto [first, end] = comparison_.carried.lost_imports.equal_range(lock_.name.file);
    return !IsQualified() && std::any_of(first, end, [&](const auto& entry) {
      const CarriedLocks::Import& import = entry.second;
      return import.last_name == name ||
             (is_elsewhere && (import.target == owner || import.target.empty()));
    });
  }

  bool IsQualified() const {
    const Workspace& workspace = comparison_.workspace;
    const Site site = workspace.FindName(lock_.name).value_or(Site{});
    const NodeId parent = workspace.syntax(site.file).Parent(site.node).value_or(site.node);
    return workspace.SpanOf({site.file, parent}).start < lock_.name.start;
  }

  // The object that it went through no longer has the member at all.
  bool StateHasMoved() {
    const Identity target = analysis_.IdentityOf(lock_.target);
    return locked_.kind == UseLock::Kind::kReference && hierarchy_.HasMoved(target) &&
           analysis_.Has(target, comparison_.properties.state) && !comparison_.HasMoved(lock_) &&
           !hierarchy_.AncestorsNow(locked_.instance).contains(hierarchy_.OwnerNow(target));
  }

  // The code has gone to another class along with its target, or its old class is no more.
  bool HasChangedClass() {
    return comparison_.HasMoved(lock_) &&
           (hierarchy_.HasMoved(analysis_.IdentityOf(lock_.target)) ||
            (!locked_.instance.empty() && !comparison_.ledger.TargetOf(locked_.instance).known()));
  }

  bool HasOtherQualifierType() {
    if (comparison_.properties.site == kNoFact) {
      return IsQualified() && !hierarchy_.IsNew(actual_) && !comparison_.IsRenamed(means_) &&
             !comparison_.IsRenamed(lock_.target);
    }
    const std::string site = hierarchy_.IdIn(token_, comparison_.properties.site);
    if (site.empty() || locked_.site.empty() || site == locked_.site) return false;
    // What `super` stands for is no choice of the text's.
    if (locked_.dispatch != UseLock::Dispatch::kDirect) return true;
    return !comparison_.HasMoved(lock_) && !IsInNewClass();
  }

  bool IsInNewClass() {
    return hierarchy_.IsNew(comparison_.judge.hosts().ClassAround(lock_.name));
  }

  // In a member that has moved, `this` has another type whether or not the author thought of it.
  bool PassesOtherTypes() {
    const std::string& then = comparison_.HistoryOf(lock_).arguments;
    const std::string now = DigestOfArguments(
        analysis_, token_, [this](Span name) { return comparison_.ledger.IdOf({name}); });
    if (then == now) return false;
    const auto count = [](const std::string& digest) { return digest.substr(0, digest.find(' ')); };
    if (count(then) != count(now)) return true;
    const CarriedLocks::History& history = comparison_.HistoryOf(lock_);
    return !IsInNewClass() &&
           (!comparison_.HasMoved(lock_) || (history.has_new_host && !history.is_inlined));
  }

  // The target has got another header or place, and the call stays with the old one: in the method
  // that the target overrode, or in a new method of the same class.
  bool TakesOverFromTarget() {
    if (comparison_.IsRenamed(lock_.target) || comparison_.IsRenamed(means_)) return false;
    const Ledger::Override override{locked_.target, hierarchy_.IdOf(actual_)};
    return (!hierarchy_.HasMoved(analysis_.IdentityOf(lock_.target)) &&
            !comparison_.HasMoved(lock_) &&
            std::ranges::count(comparison_.ledger.overrides(), override) != 0) ||
           (hierarchy_.IsNew(actual_) && !locked_.signature.empty() &&
            analysis_.DigestOf(token_, comparison_.properties.signature) == locked_.signature &&
            hierarchy_.OwnerNow(actual_) == hierarchy_.OwnerThen(locked_.target));
  }

  bool ReplacesSupertype() {
    if (hierarchy_.HasMoved(analysis_.IdentityOf(lock_.target))) return false;
    const std::string old_owner = hierarchy_.OwnerThen(locked_.target);
    const std::string new_owner =
        means_.name ? hierarchy_.OwnerNow(actual_) : hierarchy_.OwnerThen(hierarchy_.IdOf(actual_));
    return std::ranges::any_of(comparison_.ClassesAt(lock_), [&](const std::string& type) {
      const Hierarchy::Ids& now = hierarchy_.AncestorsNow(type);
      return hierarchy_.AncestorsThen(type).contains(old_owner) && !now.contains(old_owner) &&
             now.contains(new_owner);
    });
  }

  // Code that was extracted or inlined gets locals of its own. Where the spec tells members, a
  // local can be hidden only from within another member, and all else is a mistake of the pairing.
  bool IsOtherLocal() {
    if (!comparison_.IsLocal(lock_.target)) return false;
    const CarriedLocks::History& history = comparison_.HistoryOf(lock_);
    if (history.is_inlined) return true;
    if (!comparison_.IsLocal(means_)) return false;
    if (history.has_new_host || comparison_.properties.owner == kNoFact)
      return history.has_new_host;
    Hosts& hosts = comparison_.judge.hosts();
    const std::vector<TermId> of_old = hosts.Around(lock_.target.name.value_or(Span{}));
    const std::vector<TermId> of_new = hosts.Around(means_.name.value_or(Span{}));
    return of_old.empty() || of_old == of_new || std::ranges::count(of_new, of_old[0]) == 0;
  }

  // The author has given the code a declaration of its own in its new place. A parameter of a
  // method that was extracted may have got its name by chance.
  bool IsSuppliedForMove() {
    return comparison_.HasMoved(lock_) && hierarchy_.IsNew(actual_) &&
           !(comparison_.IsLocal(means_) && comparison_.HistoryOf(lock_).has_new_host);
  }

  Comparison& comparison_;
  Analysis& analysis_;
  Hierarchy& hierarchy_;
  const OpenLock& lock_;
  const UseLock& locked_;
  const TermId token_;
  const Identity actual_;
  const Target means_;
};

}  // namespace

bool IsIntended(Comparison& comparison, const LockJudge::Broken& broken) {
  return IntentFinder(comparison, *broken.lock).Run(broken.fault);
}

bool HidesKnowingly(Comparison& comparison, Span local, const Target& hidden) {
  // From a name to the call whose argument it is, or to the assignment that it is a side of.
  constexpr int kReach = 3;
  Analysis& analysis = comparison.analysis;
  const Workspace& workspace = comparison.workspace;
  const Syntax& syntax = workspace.syntax(local.file);
  const TermId declaration = analysis.TokenAt(local);
  const std::vector<TermId> hosts = comparison.judge.hosts().Around(local);
  const NodeId own = workspace.FindName(local).value_or(Site{}).node;
  const Range whole = workspace.SpanOf({local.file, syntax.Parent(own).value_or(own)}).range();
  for (const NodeId name : syntax.NamesSpelled({NameOfTarget(workspace, {local})})) {
    const Span span = workspace.SpanOf({local.file, name});
    const Identity target = analysis.bindings().Of(analysis.TermAt({local.file, name}));
    if (name == own || analysis.TargetOf(target) != hidden) continue;
    if (whole.Contains(span.range())) return true;
    if (!comparison.IsEdited(span)) continue;
    NodeId around = name;
    for (int step = 0; step < kReach; ++step) around = syntax.Parent(around).value_or(around);
    for (NodeId node = syntax.tree().First(around); node < around; ++node) {
      workspace.budget().Step();
      if (syntax.tree()[node].kind != NodeKind::kName) continue;
      const TermId token = analysis.TermAt({local.file, node});
      const Identity other = analysis.bindings().Of(token);
      const Identity called = analysis.NameIn(token, comparison.properties.invokes);
      if (other == declaration || (!hosts.empty() && (other == hosts[0] || called == hosts[0])))
        return true;
    }
  }
  return false;
}

}  // namespace refsynth
