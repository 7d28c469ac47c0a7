#ifndef REFSYNTH_ENGINE_REFACTOR_MOVE_H_
#define REFSYNTH_ENGINE_REFACTOR_MOVE_H_

#include <string>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

struct Move {
  Subject subject;
  // The symbol of a package or a class.
  std::string destination;
};

// Moves a declaration, and repairs its uses and its own references. Throws Error(kBadInput) for a
// subject or a destination that does not exist or is of the wrong kind.
NotedOutcome MoveDeclaration(const Language& language, const Program& program, const Move& move,
                             const EditOptions& options, Budget& budget,
                             const Progress& progress = {});

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_MOVE_H_
