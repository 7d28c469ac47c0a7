#ifndef REFSYNTH_TESTS_ENGINE_SPEC_SUPPORT_H_
#define REFSYNTH_TESTS_ENGINE_SPEC_SUPPORT_H_

#include <string>
#include <vector>

#include "engine/spec/compile.h"

namespace refsynth::spec {

struct Case {
  std::string text;
  std::string expected;
};

// A module with a small signature of its own, whose last line holds `rules`.
std::string WithSignature(const std::string& rules);

// The first text is the root. Each file is named after its module.
Compilation CompileTexts(const std::vector<std::string>& texts);

// The rules of the predicate `name` in Statix's syntax, with lifted rules in braces and the
// compiler's variables as `_NUMBER`. Gives the first error instead if there is one.
std::string PrintRules(const Compilation& compilation, const std::string& name);

}  // namespace refsynth::spec

#endif  // REFSYNTH_TESTS_ENGINE_SPEC_SUPPORT_H_
