#ifndef REFSYNTH_ENGINE_SYNTHESIS_AGENDA_H_
#define REFSYNTH_ENGINE_SYNTHESIS_AGENDA_H_

#include <functional>
#include <optional>
#include <vector>

#include "engine/synthesis/holes.h"

namespace refsynth {

// Returns nothing if it is done with the hole, else what the hole waits for, which may be unknown.
using HoleAttempt = std::function<std::optional<std::vector<Blocker>>(HoleId)>;

// Attempts each hole, puts it aside while it waits on another, and comes back to it when that
// gives way. Returns the holes that still wait when none can advance, in ascending order.
std::vector<HoleId> WorkThrough(Solver& solver, std::vector<HoleId> holes,
                                const HoleAttempt& attempt);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_AGENDA_H_
