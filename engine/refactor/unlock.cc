#include "engine/refactor/unlock.h"

#include <algorithm>
#include <utility>

#include "engine/binding/open_locks.h"
#include "engine/binding/open_program.h"
#include "engine/repair/renamed_families.h"
#include "engine/repair/repair.h"

namespace refsynth {
namespace {

// In source text an erased lock starts as its target's bare name, and is repaired like any other.
// In a term that would not even fit the signature, so there it takes its shortest candidate.
Changes FillErasedTerms(Ledger& ledger, std::vector<Refusal>& refusals) {
  const Workspace& workspace = ledger.workspace();
  std::vector<OpenLock>& locks = ledger.uses();
  const auto is_written = [&](const OpenLock& lock) {
    return !lock.erased || !workspace.program().files[lock.name.file].is_aterm;
  };
  const auto first_erased = std::stable_partition(locks.begin(), locks.end(), is_written);
  const std::vector<OpenLock> erased(first_erased, locks.end());
  locks.erase(first_erased, locks.end());
  if (erased.empty()) return {};
  OpenProgram open(workspace, erased, locks);
  const std::vector<Witness> witnesses = FindWitnesses(open.holes(), 0);
  Changes changes;
  for (HoleId hole = 0; hole < erased.size(); ++hole) {
    if (witnesses[hole].state == Witness::State::kFound) {
      const Span span = open.SpanOf(hole);
      changes[span.file].push_back(
          {span.range(), open.Describe(hole, witnesses[hole].spelling, {}).text});
      continue;
    }
    const LockEnd end = open.Explain(hole, witnesses[hole]);
    if (end.reason == LockEnd::Reason::kLimitReached)
      throw Error(ErrorKind::kStepLimit, end.message);
    refusals.push_back(Refusals::NoCandidate(end, erased[hole], workspace));
  }
  return changes;
}

// An id of one run may mean something else in another.
std::vector<Refusal> RefuseMixedRuns(const Ledger& ledger) {
  std::vector<std::pair<std::string_view, Span>> runs;
  const auto add = [&](const std::string& id, Span token) {
    const std::string_view run = RunOfId(id);
    if (!run.empty() && (runs.empty() || (runs.size() == 1 && run != runs[0].first))) {
      runs.emplace_back(run, token);
    }
  };
  for (const Ledger::Entry& entry : ledger.declarations()) add(entry.locked->id, entry.name);
  for (const OpenLock& lock : ledger.uses()) add(lock.locked->target, lock.name);
  if (runs.size() < 2) return {};
  return {Refusals(ledger.workspace()).MixedRuns(runs[1].second, runs[0].second)};
}

NotedOutcome Keep(Workspace& workspace, Ledger ledger, const EditOptions& options) {
  NotedOutcome result;
  std::vector<Refusal>& refusals = result.outcome.refusals;
  refusals = RefuseMixedRuns(ledger);
  if (refusals.empty()) {
    if (!ledger.is_complete()) InferOldNames(ledger);
    Changes changes = FillErasedTerms(ledger, refusals);
    for (auto& [file, more] : FollowRenamedFamilies(ledger, refusals)) {
      changes[file].insert(changes[file].end(), more.begin(), more.end());
    }
    if (refusals.empty()) result = Repair(workspace, ledger, {}).Run(std::move(changes), options);
  }
  FinishRefusals(refusals, Request::kUnlock);
  return result;
}

}  // namespace

Outcome Unlock(const Language& language, const Program& program,
               const std::vector<Reference>& locks, Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  return Keep(workspace, OpenLocks(workspace, locks), {.allow_looked_up = true}).outcome;
}

NotedOutcome UnlockAll(const Language& language, const Program& program, Locks locks,
                       const EditOptions& options, Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  return Keep(workspace, OpenLocks(workspace, std::move(locks)), options);
}

}  // namespace refsynth
