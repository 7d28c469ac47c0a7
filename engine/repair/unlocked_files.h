// Checks of the files that have no locks: those that do not parse, and those that are read-only.
#ifndef REFSYNTH_ENGINE_REPAIR_UNLOCKED_FILES_H_
#define REFSYNTH_ENGINE_REPAIR_UNLOCKED_FILES_H_

#include <vector>

#include "engine/binding/lock_judge.h"

namespace refsynth {

// Throws the syntax error of a file that is left out and spells a name that the edit has changed.
void RequireUnspelled(LockJudge& judge);

// Refuses the edits to read-only files, and the uses there that the edit may have affected.
std::vector<Refusal> RefuseReadOnly(LockJudge& judge);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_UNLOCKED_FILES_H_
