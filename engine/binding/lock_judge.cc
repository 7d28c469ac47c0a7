#include "engine/binding/lock_judge.h"

#include <algorithm>

#include "absl/strings/str_split.h"
#include "engine/binding/generated.h"
#include "engine/binding/instances.h"
#include "engine/binding/open_locks.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

using Kind = UseLock::Kind;
using Dispatch = UseLock::Dispatch;

bool HasAllWords(const std::string& manner, const std::string& wanted) {
  if (wanted.empty()) return true;
  const std::vector<std::string> words = absl::StrSplit(manner, '_');
  const std::vector<std::string> wanted_words = absl::StrSplit(wanted, '_');
  return std::ranges::includes(words, wanted_words);
}

Analysis& WithDeclarationsOf(const Ledger& ledger, Analysis& analysis) {
  for (const Ledger::Entry& entry : ledger.declarations()) analysis.Declare({entry.name});
  return analysis;
}

}  // namespace

bool Demand::IsMetBy(const Analysis& analysis, TermId token) const {
  const PropertyIds& properties = analysis.properties();
  const Identity actual = analysis.NameIn(token, properties.instance);
  return (!instance || actual == 0 || analysis.TargetOf(actual) == instance) &&
         (!receiver || analysis.ReceiverOf(token) == receiver) &&
         (!manner || analysis.MannerOf(token) == manner) &&
         (!is_direct || !analysis.Has(token, properties.is_virtual));
}

LockJudge::LockJudge(Ledger& ledger, Analysis& analysis, const Focus* focus)
    : ledger_(ledger),
      analysis_(WithDeclarationsOf(ledger, analysis)),
      properties_(analysis.properties()),
      focus_(focus),
      hierarchy_(ledger, analysis),
      hosts_(analysis) {}

const Relations& LockJudge::relations() {
  return relations_ ? *relations_ : relations_.emplace(analysis_, focus_);
}

std::vector<LockJudge::Broken> LockJudge::FindBroken() {
  std::vector<Broken> broken;
  std::vector<OpenLock*> retyped;
  for (OpenLock& lock : ledger_.uses()) {
    analysis_.workspace().budget().Step();
    const TermId token = analysis_.TokenAt(lock.name);
    const Kind kind = lock.locked->kind;
    const Reach reach = kind == Kind::kReference ? ReachOfReference(lock, token)
                        : kind == Kind::kCall    ? ReachOfCall(lock, token)
                                                 : Reach::kYes;
    const Fault fault = reach == Reach::kNo ? Fault::kTarget : FaultBesideTarget(lock, token);
    if (fault != Fault::kNone) {
      broken.push_back({&lock, fault});
    } else if (reach == Reach::kByNewType) {
      retyped.push_back(&lock);
    }
  }
  std::vector<Span> names;
  for (const Broken& entry : broken) names.push_back(entry.lock->name);
  std::sort(names.begin(), names.end());
  for (OpenLock* lock : retyped) {
    if (HasBrokenQualifier(*lock, names)) broken.push_back({lock, Fault::kTarget});
  }
  return broken;
}

// Then a capture changed the type, and not the user.
bool LockJudge::HasBrokenQualifier(const OpenLock& lock, const std::vector<Span>& broken) const {
  const Workspace& workspace = analysis_.workspace();
  const Site site = workspace.FindName(lock.name).value_or(Site{});
  const NodeId parent = workspace.syntax(site.file).Parent(site.node).value_or(site.node);
  const Span whole = workspace.SpanOf({site.file, parent});
  const auto first = std::ranges::lower_bound(broken, Span{whole.file, whole.start, 0});
  return first != broken.end() && *first < lock.name;
}

Identity LockJudge::ActualTarget(const OpenLock& lock) const {
  const TermId token = analysis_.TokenAt(lock.name);
  if (lock.locked->kind == Kind::kReference) return analysis_.bindings().Of(token);
  const bool is_call = lock.locked->kind == Kind::kCall;
  return analysis_.NameIn(token, is_call ? properties_.invokes : properties_.instance);
}

LockJudge::Reach LockJudge::ReachOfReference(const OpenLock& lock, TermId token) {
  const Identity target = analysis_.IdentityOf(lock.target);
  if (target != 0 && analysis_.bindings().IsBoundTo(token, target)) return Reach::kYes;
  const Identity actual = analysis_.bindings().Of(token);
  const Workspace& workspace = analysis_.workspace();
  // A use follows a new name first.
  if (actual == 0 || (lock.target.known() &&
                      WantedName(analysis_, lock) != NameOfTarget(workspace, {lock.name}))) {
    return Reach::kNo;
  }
  const UseLock& locked = *lock.locked;
  const Target member = analysis_.TargetOf(actual);
  const bool is_alike = analysis_.DigestOf(token, properties_.signature) == locked.signature;
  const bool is_gone = !lock.target.known();
  if (locked.dispatch == Dispatch::kVirtual && analysis_.Has(token, properties_.is_virtual)) {
    // A library tells of no overrides, but there the signature does.
    if (is_alike && (is_gone || (!lock.target.name && !member.name))) return Reach::kYes;
    if (MayStandIn(lock, member) && relations().AreOneFamily(member, lock.target))
      return Reach::kYes;
  }
  if (locked.dispatch == Dispatch::kDirect && analysis_.Has(token, properties_.direct)) {
    if (is_alike && is_gone) return Reach::kYes;
    const bool is_added = hierarchy_.IsNew(actual) && !hierarchy_.HasMoved(target);
    if (is_added && relations().AreOneFamily(member, lock.target)) return Reach::kYes;
  }
  const std::string site = hierarchy_.IdIn(token, properties_.site);
  // The qualifier of a direct use has no lock, so nothing would tell a new type from a capture.
  const bool is_retyped = locked.dispatch != Dispatch::kDirect && !locked.site.empty() &&
                          !site.empty() && !hierarchy_.AreRelated(site, locked.site);
  return is_alike && is_retyped ? Reach::kByNewType : Reach::kNo;
}

// Where the target has moved, a family that it has only now says nothing of what used to run.
bool LockJudge::MayStandIn(const OpenLock& lock, const Target& member) {
  if (!lock.target.known() || !member.known()) return false;
  if (!hierarchy_.HasMoved(analysis_.IdentityOf(lock.target))) return true;
  if (!locked_relations_) locked_relations_.emplace(LockedRelations(ledger_));
  return locked_relations_->AreOneFamily(lock.target, member);
}

// One class cannot have two with one signature, so another one with the target's has replaced it or
// belongs to a class that has. Where the token calls nothing, the user has written the call out.
LockJudge::Reach LockJudge::ReachOfCall(const OpenLock& lock, TermId token) {
  if (!analysis_.Has(token, properties_.invokes)) return Reach::kYes;
  const Identity actual = analysis_.NameIn(token, properties_.invokes);
  if (actual == 0) return Reach::kNo;
  if (actual == analysis_.IdentityOf(lock.target)) return Reach::kYes;
  if (analysis_.DigestOf(token, properties_.signature) != lock.locked->signature) return Reach::kNo;
  if (hierarchy_.IdIn(token, properties_.site) != lock.locked->site) return Reach::kYes;
  return !lock.target.name || hierarchy_.IsNew(actual) ? Reach::kYes : Reach::kNo;
}

LockJudge::Fault LockJudge::FaultBesideTarget(const OpenLock& lock, TermId token) {
  const UseLock& locked = *lock.locked;
  if (!HasItsInstance(lock, token)) return Fault::kInstance;
  if (locked.kind == Kind::kCall) {
    // An error at a name belongs to the name's own lock.
    const bool is_keyword = analysis_.Has(token, properties_.other);
    return is_keyword && !locked.faulty && analysis_.ErrorAt(token) ? Fault::kError : Fault::kNone;
  }
  if (KeepsReceiver(locked) && analysis_.ReceiverOf(token) != locked.receiver)
    return Fault::kManner;
  // An edit may end a hazard, as when it moves a field above an early read of it.
  if (ledger_.is_complete() && !HasAllWords(locked.manner, analysis_.MannerOf(token))) {
    return Fault::kManner;
  }
  if (locked.dispatch == Dispatch::kDirect && analysis_.Has(token, properties_.is_virtual) &&
      relations().IsOverridden(lock.target)) {
    return Fault::kManner;
  }
  const bool is_new_error = !locked.faulty && IsFaulty(analysis_, token, ledger_.is_complete());
  return is_new_error ? Fault::kError : Fault::kNone;
}

// Complete locks leave it out where the spec tells the instance.
bool LockJudge::KeepsReceiver(const UseLock& lock) const {
  return !ledger_.is_complete() || properties_.instance == kNoFact || !lock.receiver.empty();
}

// A use that has no instance now was given an object by the user, or its target became static.
bool LockJudge::HasItsInstance(const OpenLock& lock, TermId token) {
  const Identity actual = analysis_.NameIn(token, properties_.instance);
  if (actual == 0) return true;
  const std::string& locked = LockedInstance(lock);
  // Only the user may take an explicit object away.
  if (locked.empty()) return lock.locked->kind != Kind::kCall || lock.proposals == 0;
  if (!hierarchy_.has_moves() && hierarchy_.IdOf(actual) == locked) return true;
  return FindInstance(lock, analysis_, hierarchy_, hosts_) == actual;
}

Demand LockJudge::DemandOf(const OpenLock& lock) {
  const UseLock& locked = *lock.locked;
  Demand demand;
  if (!LockedInstance(lock).empty()) {
    demand.instance = analysis_.TargetOf(FindInstance(lock, analysis_, hierarchy_, hosts_));
  }
  if (KeepsReceiver(locked)) demand.receiver = locked.receiver;
  // A Reference knows no manner, but its receiver tells of some.
  if (ledger_.is_complete() || locked.receiver.empty()) demand.manner = locked.manner;
  const bool is_direct = locked.dispatch == Dispatch::kDirect ||
                         analysis_.Has(analysis_.TokenAt(lock.name), properties_.direct);
  demand.is_direct = is_direct && relations().IsOverridden(lock.target);
  if (locked.dispatch == Dispatch::kVirtual && !is_direct) {
    for (const Target& member : relations().FamilyOf(lock.target)) {
      if (MayStandIn(lock, member)) demand.stand_ins.push_back(member);
    }
  }
  return demand;
}

Relations LockedRelations(const Ledger& ledger) {
  std::vector<Relations::Pair> pairs;
  const auto add = [&](const Ledger::Override& ids) {
    Relations::Pair pair(ledger.TargetOf(ids.first), ledger.TargetOf(ids.second));
    if (pair.first.known() && pair.second.known()) pairs.push_back(std::move(pair));
  };
  std::ranges::for_each(ledger.overrides(), add);
  for (const Ledger::Entry& entry : ledger.declarations()) {
    std::ranges::for_each(entry.locked->joins, add);
  }
  return Relations(std::move(pairs));
}

}  // namespace refsynth
