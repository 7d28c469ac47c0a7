#include "engine/review/guard_repair.h"

#include <set>

#include "engine/binding/lock_taker.h"
#include "engine/repair/refusals.h"
#include "engine/repair/renamed_families.h"
#include "engine/repair/repair.h"

namespace refsynth {

Ledger LocksToRepair(Comparison& comparison, const Review& review) {
  const Workspace& workspace = comparison.workspace;
  const Analysis& analysis = comparison.analysis;
  std::set<uint32_t> suspect_files;
  for (const Suspicion& suspicion : review.suspicions)
    suspect_files.insert(suspicion.finding.place.file);
  std::set<Span> tolerated_methods;
  for (const auto& [reason, reference, target] : review.tolerated) {
    if (reason == Refusal::Reason::kOverrideChanged && target.name)
      tolerated_methods.insert(*target.name);
  }
  Locks locks = comparison.carried.At(workspace, review.released);
  std::set<Span> carried;
  for (UseLock& lock : locks.uses) {
    // The imports of the other files are the author's business.
    lock.idle |= !suspect_files.contains(lock.token.file);
    carried.insert(lock.token);
    if (lock.kind == UseLock::Kind::kOverride &&
        tolerated_methods.contains(workspace.ToFile(lock.token))) {
      lock.token = {};
    }
  }
  Ledger ledger(workspace, std::move(locks), true);
  const Ledger present(workspace, TakeLocks(analysis, nullptr), true);
  for (const OpenLock& lock : present.uses()) {
    workspace.budget().Step();
    if (carried.contains(lock.name) || !comparison.IsEdited(lock.name) || lock.locked->faulty ||
        analysis.Has(analysis.TokenAt(lock.name), comparison.properties.droppable)) {
      continue;
    }
    ledger.Add(*lock.locked, lock.target);
  }
  return ledger;
}

NotedOutcome RepairSuspicions(Workspace& workspace, Ledger& ledger, const Review& review,
                              EditOptions options) {
  NotedOutcome result;
  Changes changes = FollowRenamedFamilies(ledger, result.outcome.refusals);
  if (!result.outcome.refusals.empty()) return result;
  options.allow_looked_up = true;
  // The review has its own doubts about the unknown uses.
  const auto tolerates = [&](const Refusal& refusal) {
    return refusal.reason == Refusal::Reason::kUnknownReference ||
           review.tolerated.contains(Review::KeyOf(refusal));
  };
  try {
    return Repair(workspace, ledger, {.tolerates = tolerates}).Run(std::move(changes), options);
  } catch (const Error& error) {
    // A file that does not parse spells a name of the edit.
    if (error.kind() != ErrorKind::kSyntax) throw;
    return {.outcome = {.refusals = {{Refusal::Reason::kUnknownReference, error.what(),
                                      std::nullopt, error.span()}}}};
  }
}

}  // namespace refsynth
