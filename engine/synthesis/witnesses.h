#ifndef REFSYNTH_ENGINE_SYNTHESIS_WITNESSES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_WITNESSES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "engine/synthesis/holes.h"

namespace refsynth {

// One spelling of a hole that agrees with those of all other holes, or why there is none.
struct Witness {
  enum class State : uint8_t { kOpen, kFound, kNone, kGaveUp, kBlocked };
  State state = State::kOpen;

  Spelling spelling;
  // Its last name's token, in the state that FindWitnesses leaves.
  TermId token = 0;
  // No spelling that ends in the target's own name has fewer names.
  bool is_shortest = false;

  // For kNone, what becomes of the target's bare name: where it is bound, and the first error.
  Identity bound_to = 0;
  std::string error;
};

// Fills every hole that can be filled, and leaves the solver so.
//
// A lock's target is known, so its spellings nearly always have the same effect on the rest of the
// program. One witness for each hole is therefore committed, instead of trying combinations. Only
// when a hole turns out to have no spelling are the witnesses that it waited for reconsidered.
std::vector<Witness> FindWitnesses(Holes& holes, uint32_t max_names);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_WITNESSES_H_
