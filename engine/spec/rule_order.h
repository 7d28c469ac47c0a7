#ifndef REFSYNTH_ENGINE_SPEC_RULE_ORDER_H_
#define REFSYNTH_ENGINE_SPEC_RULE_ORDER_H_

#include <vector>

#include "engine/spec/sources.h"
#include "engine/spec/spec.h"

namespace refsynth::spec {

// Sorts a predicate's rules, the most specific first, and reports those that overlap. `positions`
// says where each rule is written.
void OrderRules(Predicate& predicate, const std::vector<Position>& positions, Sources& sources);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_RULE_ORDER_H_
