#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_MOVES_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_MOVES_H_

#include <memory>

#include "engine/editing/plan.h"
#include "engine/refactor/move.h"

namespace refsynth::languages::java {

// Moves a class to a package or into a class, or a static member to a class.
std::unique_ptr<Planner> MakeMovePlanner(const Move& move);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_MOVES_H_
