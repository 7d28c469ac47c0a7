// Declarations of which the spec says that it cannot tell what depends on them.
#ifndef REFSYNTH_ENGINE_REPAIR_PINS_H_
#define REFSYNTH_ENGINE_REPAIR_PINS_H_

#include <optional>
#include <vector>

#include "engine/binding/lock_judge.h"

namespace refsynth {

// The refusal to change the declaration, if it is pinned or something that owns it pins it.
std::optional<Refusal> RefuseIfPinned(const Analysis& analysis, Span declaration);

// The same for all that were renamed or moved.
std::vector<Refusal> RefusePinned(LockJudge& judge);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_PINS_H_
