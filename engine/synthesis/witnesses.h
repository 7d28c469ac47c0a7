#ifndef REFSYNTH_ENGINE_SYNTHESIS_WITNESSES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_WITNESSES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "engine/synthesis/holes.h"

namespace refsynth {

// A spelling for one hole that works together with the witnesses of all other holes, or the reason
// why the hole has none.
struct Witness {
  enum class State : uint8_t { kOpen, kFound, kNone, kGaveUp, kBlocked };
  State state = State::kOpen;

  Spelling spelling;
  // Its last name's token, in the state that FindWitnesses leaves.
  TermId token = 0;
  // No spelling that ends in the target's own name has fewer names.
  bool is_shortest = false;

  // For kNone, why the target's plain name does not work here: the declaration that it would be
  // bound to instead, and the first error that it would cause.
  Identity bound_to = 0;
  std::string error;
};

// Finds a witness for every hole that has one, and leaves those holes filled.
//
// All spellings of a hole refer to the same target, so the rest of the program nearly never cares
// which one is chosen. Each hole therefore keeps its first spelling, and combinations are not
// tried. Only if a hole has no spelling are other spellings tried for the holes that it waited for.
std::vector<Witness> FindWitnesses(Holes& holes, uint32_t max_names);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_WITNESSES_H_
