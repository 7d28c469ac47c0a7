#ifndef REFSYNTH_PROGRAM_IGNORED_SLOTS_H_
#define REFSYNTH_PROGRAM_IGNORED_SLOTS_H_

#include <cstdint>
#include <set>
#include <utility>

#include "engine/spec/spec.h"

namespace refsynth {

// Constructors and their arguments, by position.
using Slots = std::set<std::pair<spec::ConstructorId, uint32_t>>;

// The arguments that no rule looks at: some rule takes the constructor apart, and none names them.
Slots FindIgnoredSlots(const spec::Spec& spec);

}  // namespace refsynth

#endif  // REFSYNTH_PROGRAM_IGNORED_SLOTS_H_
