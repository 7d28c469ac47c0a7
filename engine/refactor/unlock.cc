#include "engine/refactor/unlock.h"

#include <algorithm>

#include "engine/binding/open_program.h"
#include "engine/repair/override_locks.h"
#include "engine/repair/repair.h"

namespace refsynth {
namespace {

// In source text an erased lock starts as its target's bare name, and is repaired like any other.
// In a term that would not even fit the signature, so there it takes its shortest candidate.
Changes FillErasedTerms(const Workspace& workspace, std::vector<OpenLock>& locks,
                        const std::vector<Reference>& given, std::vector<Refusal>& refusals) {
  const auto is_written = [&](const OpenLock& lock) {
    return !lock.erased || !workspace.program().files[lock.reference.name.file].is_aterm;
  };
  const auto first_erased = std::stable_partition(locks.begin(), locks.end(), is_written);
  const std::vector<OpenLock> erased(first_erased, locks.end());
  locks.erase(first_erased, locks.end());
  if (erased.empty()) return {};
  OpenProgram open(workspace, erased, locks);
  const std::vector<Witness> witnesses = FindWitnesses(open.holes(), 0);
  Changes changes;
  for (HoleId hole = 0; hole < erased.size(); ++hole) {
    const uint32_t index = erased[hole].index.value_or(0);
    if (witnesses[hole].state == Witness::State::kFound) {
      const Span span = open.SpanOf(hole);
      changes[span.file].push_back(
          {span.range(), open.Describe(hole, witnesses[hole].spelling, {}).text});
      continue;
    }
    const LockEnd end = open.Explain(hole, witnesses[hole]);
    if (end.reason == LockEnd::Reason::kLimitReached)
      throw Error(ErrorKind::kStepLimit, end.message);
    refusals.push_back(Refusals::NoCandidate(end, index, given[index]));
  }
  return changes;
}

// Gives all of the outcome but the edits, which stay in the workspace.
Outcome Mend(Workspace& workspace, std::vector<OpenLock> locks, OverrideLocks& overrides,
             Changes changes) {
  Repair repair(workspace, std::move(locks), nullptr,
                [&](const Revisions& revisions) { overrides.Move(revisions); });
  repair.Apply(std::move(changes));
  std::vector<Refusal> refusals = repair.Run();
  const std::vector<Diagnostic> given_errors = repair.first_errors();
  if (refusals.empty() && !workspace.Edits().empty()) refusals = repair.DropStaleImports();
  Analysis* result = repair.analysis();
  if (result == nullptr) return {.refusals = std::move(refusals)};
  for (Refusal& refusal : overrides.RefuseChanges(*result)) refusals.push_back(std::move(refusal));
  if (refusals.empty()) refusals = RefuseNewErrors(given_errors, ErrorsOf(*result));
  std::vector<FileMove> moves =
      PlanFileMoves(workspace, *result, overrides.NameChanges(), refusals);
  if (!refusals.empty()) moves.clear();
  return {.moves = std::move(moves), .refusals = std::move(refusals)};
}

}  // namespace

Outcome Unlock(const Language& language, const Program& program,
               const std::vector<Reference>& locks, Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  std::vector<OpenLock> open = OpenLocks(workspace, locks);
  OverrideLocks overrides(workspace, open);
  Outcome outcome;
  Changes changes = FillErasedTerms(workspace, open, locks, outcome.refusals);
  for (auto& [file, more] : overrides.FollowRenamed(outcome.refusals)) {
    changes[file].insert(changes[file].end(), more.begin(), more.end());
  }
  if (outcome.refusals.empty()) {
    outcome = Mend(workspace, std::move(open), overrides, std::move(changes));
  }
  RankRefusals(outcome.refusals);
  if (outcome.refusals.empty()) outcome.edits = workspace.Edits();
  return outcome;
}

}  // namespace refsynth
