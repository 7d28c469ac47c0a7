#ifndef REFSYNTH_ENGINE_EDITING_RUN_PLAN_H_
#define REFSYNTH_ENGINE_EDITING_RUN_PLAN_H_

#include "engine/editing/plan.h"
#include "engine/refactor/edits.h"

namespace refsynth {

// Locks the parsed workspace, makes the planner's edit, and unlocks.
NotedOutcome RunPlan(Workspace& workspace, Planner& planner, const EditOptions& options);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_EDITING_RUN_PLAN_H_
