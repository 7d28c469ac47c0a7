#ifndef REFSYNTH_ENGINE_SPEC_CHECKER_H_
#define REFSYNTH_ENGINE_SPEC_CHECKER_H_

#include <vector>

#include "engine/spec/modules.h"
#include "engine/spec/signature.h"
#include "engine/spec/sources.h"
#include "engine/spec/spec.h"

namespace refsynth::spec {

// Resolves the names and checks the sorts in every rule and in a test's constraint, and fills in
// their resolved fields. Adds the written queries to the spec, as yet without their lambdas.
void CheckRules(std::vector<Module>& modules, Signature& signature, Spec& spec, Sources& sources);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_CHECKER_H_
