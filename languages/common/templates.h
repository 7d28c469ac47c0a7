#ifndef REFSYNTH_LANGUAGES_COMMON_TEMPLATES_H_
#define REFSYNTH_LANGUAGES_COMMON_TEMPLATES_H_

#include <span>
#include <string>
#include <string_view>

#include "engine/term/tree.h"

namespace refsynth::languages {

// How a constructor is written: `$0` to `$9` stand for its arguments.
struct Template {
  std::string_view constructor;
  std::string_view text;
};

// Implements FrontEnd::Print for terms of any depth. A list's elements are separated by ", ".
// Throws Error(kInternal) for a constructor that has no template.
std::string PrintByTemplates(std::span<const Template> templates, const Tree& tree, NodeId node);

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_TEMPLATES_H_
