#include "engine/refactor/move.h"

#include "engine/editing/editor.h"
#include "engine/editing/run_plan.h"

namespace refsynth {

NotedOutcome MoveDeclaration(const Language& language, const Program& program, const Move& move,
                             const EditOptions& options, Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  const std::unique_ptr<Planner> planner = RequireEditor(workspace, "moving").PlanMove(move);
  workspace.Parse();
  return RunPlan(workspace, *planner, options);
}

}  // namespace refsynth
