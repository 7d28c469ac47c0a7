#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_IDENTIFIERS_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_IDENTIFIERS_H_

#include <string>
#include <string_view>

#include "absl/strings/ascii.h"

namespace refsynth::java {

// Whether the byte can belong to a word or a number. Every non-ASCII byte can: what is no letter
// there is left for the compiler to reject.
inline bool IsWordByte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return absl::ascii_isalnum(code) || byte == '_' || byte == '$' || code >= 0x80;
}

inline bool IsWordStart(char byte) {
  return IsWordByte(byte) && !absl::ascii_isdigit(static_cast<unsigned char>(byte));
}

// A reserved keyword, or `true`, `false` or `null` (JLS 3.9).
bool IsKeyword(std::string_view word);

// JLS 3.8, for a new name: letters, digits, accents, `_` and currency signs.
bool IsIdentifier(std::string_view word);

// The word without the characters that do not count when identifiers are compared.
std::string WithoutIgnorables(std::string_view word);

}  // namespace refsynth::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_IDENTIFIERS_H_
