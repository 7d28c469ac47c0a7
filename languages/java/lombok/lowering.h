// Adds to a file's tree what Lombok adds to the file. Like Lombok, it resolves no name.
#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_LOWERING_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_LOWERING_H_

#include <string_view>

#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth::languages::java::lombok {

// `text` has its Unicode escapes resolved. `settings` are the lombok.config files that apply.
bool MayApply(std::string_view settings, std::string_view text);

// `text` is the file as it is written, which the ranges of `tree` refer to.
Tree Lower(const Tree& tree, std::string_view settings, std::string_view text,
           const Budget& budget);

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_LOWERING_H_
