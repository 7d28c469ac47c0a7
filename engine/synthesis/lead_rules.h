#ifndef REFSYNTH_ENGINE_SYNTHESIS_LEAD_RULES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_LEAD_RULES_H_

#include <set>

#include "engine/spec/spec.h"

namespace refsynth {

// A pack's qualifier hints, by id. If nothing is followed, any name may lead anywhere.
struct LeadRules {
  std::set<spec::LabelId> followed;
  std::set<spec::LabelId> generic_relations;
  std::set<spec::ConstructorId> variables;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_LEAD_RULES_H_
