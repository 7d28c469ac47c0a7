#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_IDENTIFIERS_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_IDENTIFIERS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/ascii.h"

namespace refsynth::languages::java {

// Whether an ASCII character can belong to a word or a number.
inline bool IsWordByte(char byte) {
  return absl::ascii_isalnum(static_cast<unsigned char>(byte)) || byte == '_' || byte == '$';
}

// The bytes of the word at the start of `text`; 0 if there is none. Beyond ASCII only the common
// spaces, punctuation and symbols end a word, so no identifier of any script is cut short.
uint32_t WordLength(std::string_view text);

// A reserved keyword, or `true`, `false` or `null` (JLS 3.9).
bool IsKeyword(std::string_view word);

// JLS 3.8, for a new name: letters, digits, accents, `_` and currency signs.
bool IsIdentifier(std::string_view word);

// The word without the characters that do not count when identifiers are compared.
std::string WithoutIgnorables(std::string_view word);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_IDENTIFIERS_H_
