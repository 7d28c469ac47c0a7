#ifndef REFSYNTH_ENGINE_SYNTHESIS_AGENDA_H_
#define REFSYNTH_ENGINE_SYNTHESIS_AGENDA_H_

#include <functional>
#include <optional>
#include <vector>

#include "engine/synthesis/holes.h"

namespace refsynth {

// Tries to settle one hole. Returns nullopt if the hole is settled. Otherwise it returns what the
// hole waits for; the list is empty if that is not known.
using HoleAttempt = std::function<std::optional<std::vector<Blocker>>(HoleId)>;

// Calls `attempt` for each hole. A hole that has to wait is tried again after other holes have been
// settled. Returns the holes that still wait when no more can be settled, in ascending order.
std::vector<HoleId> WorkThrough(Solver& solver, std::vector<HoleId> holes,
                                const HoleAttempt& attempt);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_AGENDA_H_
