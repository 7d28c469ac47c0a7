#ifndef REFSYNTH_ENGINE_SPEC_MAPS_H_
#define REFSYNTH_ENGINE_SPEC_MAPS_H_

#include <vector>

#include "engine/spec/signature.h"
#include "engine/spec/spec.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// The two rules of a `maps` predicate: for empty lists, and for the others.
std::vector<Rule> MapsRules(const syntax::Maps& maps, Place place, Signature& signature);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_MAPS_H_
