#ifndef REFSYNTH_ENGINE_BINDING_LOCK_TAKER_H_
#define REFSYNTH_ENGINE_BINDING_LOCK_TAKER_H_

#include <string>
#include <string_view>

#include "engine/binding/analysis.h"
#include "engine/refactor/locks.h"

namespace refsynth {

// The complete locks of a solved program, in the workspace's current text. With a focus, only those
// that a change of its names could break. Without one, a file that is asleep gets locks on its
// declarations alone.
Locks TakeLocks(const Analysis& analysis, const Focus* focus);

// The id of an owner that is no declaration, such as a namespace. Empty if the token has no owner.
std::string IdOfHome(const Analysis& analysis, TermId token);

// The file's name without its folder and endings.
std::string_view FileStem(std::string_view name);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_LOCK_TAKER_H_
