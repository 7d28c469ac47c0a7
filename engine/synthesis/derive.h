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

// Guesses from the rules which constructors of a program make references:
//  - those with one name that is looked up and not declared, after at most one qualifier, and with
//    nothing else but lists and optional parts that can be left empty;
//  - injections of those, and the wrappers of a bare name;
//  - as qualifiers only, constructors of the same sorts that ask a query without a name of their
//    own, like `this`.
DerivedConstructors DeriveConstructors(const spec::Spec& spec, spec::SortId program);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_DERIVE_H_
