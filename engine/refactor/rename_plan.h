#ifndef REFSYNTH_ENGINE_REFACTOR_RENAME_PLAN_H_
#define REFSYNTH_ENGINE_REFACTOR_RENAME_PLAN_H_

#include <optional>
#include <vector>

#include "engine/binding/locks.h"
#include "engine/binding/relations.h"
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
  std::vector<FileMove> moves;

  // What has to stay: the binding of every reference in focus, that the names which are bound to
  // nothing stay so, the declarations' relations, and that there are no further errors.
  std::vector<OpenLock> locks;
  std::vector<Span> unbound;
  std::optional<Relations> relations;
  std::vector<Diagnostic> errors;
};

RenamePlan PlanRename(const Workspace& workspace, const std::vector<Renaming>& renamings);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_RENAME_PLAN_H_
