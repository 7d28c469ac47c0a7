#ifndef REFSYNTH_LANGUAGES_CHOCOPY_STATEMENTS_H_
#define REFSYNTH_LANGUAGES_CHOCOPY_STATEMENTS_H_

#include <string_view>

#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth::languages::chocopy {

// FrontEnd::Parse for ChocoPy; the terms are those of rules/syntax.stx.
Tree ParseProgram(std::string_view text, const Budget& budget);

}  // namespace refsynth::languages::chocopy

#endif  // REFSYNTH_LANGUAGES_CHOCOPY_STATEMENTS_H_
