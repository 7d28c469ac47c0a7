#include "engine/refactor/rename.h"

#include "engine/refactor/rename_plan.h"
#include "engine/repair/repair.h"

namespace refsynth {
namespace {

void Append(std::vector<Refusal> more, std::vector<Refusal>& refusals) {
  std::move(more.begin(), more.end(), std::back_inserter(refusals));
}

std::vector<Refusal> CarryOut(Workspace& workspace, RenamePlan& plan, Relations& relations) {
  Repair repair(workspace, std::move(plan.locks), &plan.focus, [&](const Revisions& revisions) {
    relations.Move(revisions);
    for (Span& span : plan.unbound) span = Forward(revisions, span).value_or(Span{});
  });
  repair.Apply(std::move(plan.changes));
  std::vector<Refusal> refusals = repair.Run();
  Analysis* result = repair.analysis();
  if (result == nullptr) return refusals;
  Append(relations.RefuseChanges(workspace, Relations(workspace, *result, &plan.focus)), refusals);
  for (const Span span : plan.unbound) {
    const Identity token = result->IdentityOf({span});
    if (token == 0 || result->bindings().Of(token) == 0) continue;
    refusals.push_back(Refusals(workspace).Unknown(span, std::nullopt));
  }
  if (refusals.empty()) refusals = RefuseNewErrors(plan.errors, ErrorsOf(*result));
  return refusals;
}

}  // namespace

Outcome Rename(const Language& language, const Program& program,
               const std::vector<Renaming>& renamings, Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  workspace.Parse();
  workspace.Report("solve", 0, 1);
  RenamePlan plan = PlanRename(workspace, renamings);
  Outcome outcome{.refusals = std::move(plan.refusals)};
  if (outcome.refusals.empty() && plan.relations && !plan.changes.empty()) {
    outcome.refusals = CarryOut(workspace, plan, *plan.relations);
  }
  RankRefusals(outcome.refusals);
  if (outcome.refusals.empty()) {
    outcome.edits = workspace.Edits();
    outcome.moves = std::move(plan.moves);
  }
  return outcome;
}

}  // namespace refsynth
