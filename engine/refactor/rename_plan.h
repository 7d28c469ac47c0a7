#ifndef REFSYNTH_ENGINE_REFACTOR_RENAME_PLAN_H_
#define REFSYNTH_ENGINE_REFACTOR_RENAME_PLAN_H_

#include <vector>

#include "engine/binding/analysis.h"
#include "engine/refactor/locks.h"
#include "engine/refactor/rename.h"

namespace refsynth {

// What a rename learns from the program as it was.
struct RenamePlan {
  // If there is any, the rest means nothing.
  std::vector<Refusal> refusals;
  // The old and the new names.
  Focus focus;
  // The new name at each renamed declaration and its uses.
  Changes changes;
  // What has to stay: the meaning of all that the names could affect, and that there are no further
  // errors.
  Locks locks;
  std::vector<Diagnostic> errors;
};

// Wakes the files that spell a name in focus.
RenamePlan PlanRename(Workspace& workspace, const std::vector<Renaming>& renamings);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_RENAME_PLAN_H_
