#ifndef REFSYNTH_LANGUAGES_COMMON_SYNTAX_ERROR_H_
#define REFSYNTH_LANGUAGES_COMMON_SYNTAX_ERROR_H_

#include <string>
#include <string_view>

#include "engine/term/error.h"

namespace refsynth::languages {

// Throws Error(kSyntax).
[[noreturn]] void ThrowSyntaxError(const std::string& message, Range place);

// Source text as a message quotes it: its start, up to the first line end, with control characters
// escaped. "the end of the file" for no text.
std::string QuoteSource(std::string_view text);

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_SYNTAX_ERROR_H_
