#ifndef REFSYNTH_ENGINE_SPEC_PERMISSIONS_H_
#define REFSYNTH_ENGINE_SPEC_PERMISSIONS_H_

#include <vector>

#include "engine/spec/modules.h"
#include "engine/spec/sources.h"
#include "engine/spec/spec.h"

namespace refsynth::spec {

// Checks that edges and data are added only to scopes that a rule creates or is passed, and fills
// in Predicate::extends. This is what lets the solver know when a query's answer is final. The
// modules must have been checked without error.
void CheckPermissions(const std::vector<Module>& modules, Spec& spec, Sources& sources);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_PERMISSIONS_H_
