#include "engine/refactor/rename.h"

#include <utility>

#include "engine/editing/run_plan.h"
#include "engine/refactor/rename_plan.h"
#include "engine/repair/repair.h"

namespace refsynth {

namespace {

// The files that spell a name of the renamings are the first that are needed whole.
void ParseForRenaming(Workspace& workspace, const std::vector<Renaming>& renamings) {
  workspace.PutAllToSleep();
  Focus names;
  for (const Renaming& renaming : renamings) {
    names.insert(renaming.new_name);
    if (!renaming.symbol.empty()) {
      names.insert(RequireEditor(workspace, "a symbol").NameIn(renaming.symbol));
      continue;
    }
    const Span span = workspace.FromFile({renaming.file, renaming.offset, renaming.offset});
    workspace.Parse(span.file);
    if (const std::optional<NodeId> name = workspace.syntax(span.file).NameAround(span.start)) {
      names.emplace(workspace.NameAt({span.file, *name}));
    }
  }
  workspace.Wake(names);
  workspace.Parse();
}

}  // namespace

NotedOutcome RenameAndNote(const Language& language, const Program& program,
                           const std::vector<Renaming>& renamings, const EditOptions& options,
                           Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  ParseForRenaming(workspace, renamings);
  workspace.Report("solve", 0, 1);
  std::vector<Renaming> placed = renamings;
  for (Renaming& renaming : placed) {
    if (renaming.symbol.empty()) continue;
    const Editor& editor = RequireEditor(workspace, "a symbol");
    const std::vector<Target> found = editor.Find(workspace, renaming.symbol, nullptr);
    if (found.empty()) {
      if (placed.size() > 1) throw Error(ErrorKind::kBadInput, "a package is renamed alone");
      workspace.WakeAll();
      workspace.Parse();
      return RunPlan(
          workspace,
          *editor.PlanPackageRename(renaming.symbol, renaming.new_name, renaming.is_recursive),
          options);
    }
    const Span name = workspace.ToFile(found[0].name.value_or(Span{}));
    renaming.file = name.file;
    renaming.offset = name.start;
  }
  RenamePlan plan = PlanRename(workspace, placed);
  NotedOutcome result{.outcome = {.refusals = std::move(plan.refusals)}};
  if (result.outcome.refusals.empty() && !plan.changes.empty()) {
    Ledger ledger(workspace, std::move(plan.locks), true);
    result = Repair(workspace, ledger, {&plan.focus, std::move(plan.errors)})
                 .Run(std::move(plan.changes), options);
  }
  // The caller has sent no locks.
  for (Refusal& refusal : result.outcome.refusals) refusal.lock.reset();
  FinishRefusals(result.outcome.refusals, Request::kRename);
  return result;
}

Outcome Rename(const Language& language, const Program& program,
               const std::vector<Renaming>& renamings, Budget& budget, const Progress& progress) {
  return RenameAndNote(language, program, renamings, {}, budget, progress).outcome;
}

}  // namespace refsynth
