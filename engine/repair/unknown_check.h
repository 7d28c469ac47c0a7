#ifndef REFSYNTH_ENGINE_REPAIR_UNKNOWN_CHECK_H_
#define REFSYNTH_ENGINE_REPAIR_UNKNOWN_CHECK_H_

#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/refactor/edits.h"

namespace refsynth {

// Refuses each use that was unknown when it was locked, and that the edit could affect.
std::vector<Refusal> RefuseAffectedUnknowns(LockJudge& judge);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_UNKNOWN_CHECK_H_
