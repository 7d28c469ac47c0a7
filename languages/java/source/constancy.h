#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_CONSTANCY_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_CONSTANCY_H_

#include <string_view>

#include "engine/term/tree.h"

namespace refsynth::languages::java {

// Whether an expression is constant (JLS 15.29): "Yes", "No", or "Maybe" if it has names, since
// only the rules can tell whether those are constants'.
std::string_view ConstancyOf(const Tree& tree, NodeId value);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_CONSTANCY_H_
