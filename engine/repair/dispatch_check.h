#ifndef REFSYNTH_ENGINE_REPAIR_DISPATCH_CHECK_H_
#define REFSYNTH_ENGINE_REPAIR_DISPATCH_CHECK_H_

#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/refactor/edits.h"

namespace refsynth {

// An edit can change what a call runs while every reference keeps its target. This refuses an
// override that is lost, or that a rename gains, and a class whose objects would run another method
// of the old program than before. A method that is added or deleted is taken to be meant.
std::vector<Refusal> RefuseChangedDispatch(LockJudge& judge);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_DISPATCH_CHECK_H_
