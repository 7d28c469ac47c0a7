#ifndef REFSYNTH_ENGINE_SPEC_FOLDING_H_
#define REFSYNTH_ENGINE_SPEC_FOLDING_H_

#include <cstddef>

#include "engine/spec/spec.h"

namespace refsynth::spec {

// Moves the equalities of a lifted lambda into its patterns, which follow `captures` variables in
// the head. A lambda cannot bind its datum, so `d == t` means the same as the pattern `d@t`; and a
// pattern can be tested, or looked up in an index, without a solver.
void FoldEqualities(Rule& lambda, size_t captures);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_FOLDING_H_
