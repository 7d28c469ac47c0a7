// Targets that an edit replaces with others which are as good.
#ifndef REFSYNTH_ENGINE_REPAIR_RETARGETING_H_
#define REFSYNTH_ENGINE_REPAIR_RETARGETING_H_

#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/refactor/edits.h"

namespace refsynth {

// Gives each use of a declaration that was copied the copy that it is bound to, or else the
// nearest. Refuses if the declaration is of a kind whose copies are not as good as each other.
std::vector<Refusal> ChooseCopies(LockJudge& judge);

// Where a member has moved to a subclass or a superclass, its uses of the old class's declarations
// go to those of the new class that the spec says stand for them, such as type parameters.
void FollowCounterparts(LockJudge& judge);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_RETARGETING_H_
