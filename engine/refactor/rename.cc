#include "engine/refactor/rename.h"

#include <utility>

#include "engine/refactor/rename_plan.h"
#include "engine/repair/repair.h"

namespace refsynth {

NotedOutcome RenameAndNote(const Language& language, const Program& program,
                           const std::vector<Renaming>& renamings, const EditOptions& options,
                           Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  workspace.Parse();
  workspace.Report("solve", 0, 1);
  RenamePlan plan = PlanRename(workspace, renamings);
  NotedOutcome result{.outcome = {.refusals = std::move(plan.refusals)}};
  if (result.outcome.refusals.empty() && !plan.changes.empty()) {
    Ledger ledger(workspace, std::move(plan.locks), true);
    result = Repair(workspace, ledger, {&plan.focus, std::move(plan.errors)})
                 .Run(std::move(plan.changes), options);
  }
  // The caller has sent no locks.
  for (Refusal& refusal : result.outcome.refusals) refusal.lock.reset();
  FinishRefusals(result.outcome.refusals, true);
  return result;
}

Outcome Rename(const Language& language, const Program& program,
               const std::vector<Renaming>& renamings, Budget& budget, const Progress& progress) {
  return RenameAndNote(language, program, renamings, {}, budget, progress).outcome;
}

}  // namespace refsynth
