#ifndef REFSYNTH_ENGINE_SYNTHESIS_DERIVE_H_
#define REFSYNTH_ENGINE_SYNTHESIS_DERIVE_H_

#include <string>
#include <vector>

#include "engine/spec/spec.h"

namespace refsynth {

struct DerivedConstructors {
  std::vector<std::string> references;
  std::vector<std::string> qualifiers;
};

// Guesses from the rules which constructors make references:
//  - a constructor with one name that is looked up and not declared, as in `Var(x)`. It may have
//    one qualifier before the name, as in `Field(e, x)`, and lists or options that can stay empty;
//  - a constructor that only wraps one of those, or a bare name;
//  - a constructor of the same sorts that has no name but asks a query, such as `this`. These serve
//    only as qualifiers.
DerivedConstructors DeriveConstructors(const spec::Spec& spec, spec::SortId program);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_DERIVE_H_
