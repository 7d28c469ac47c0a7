#include "engine/refactor/migrate.h"

#include "engine/editing/editor.h"
#include "engine/editing/run_plan.h"

namespace refsynth {

NotedOutcome Migrate(const Language& language, const Program& program, const Recipe& recipe,
                     const EditOptions& options, Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  const std::unique_ptr<Planner> planner =
      RequireEditor(workspace, "a recipe").PlanMigration(recipe);
  workspace.Parse();
  return RunPlan(workspace, *planner, options);
}

}  // namespace refsynth
