#include "languages/java/source/identifiers.h"

#include <algorithm>
#include <array>

#include "languages/common/characters.h"

namespace refsynth::java {
namespace {

constexpr auto kKeywords = std::to_array<std::string_view>(
    {"_",       "abstract",  "assert",       "boolean",  "break",      "byte",    "case",
     "catch",   "char",      "class",        "const",    "continue",   "default", "do",
     "double",  "else",      "enum",         "extends",  "false",      "final",   "finally",
     "float",   "for",       "goto",         "if",       "implements", "import",  "instanceof",
     "int",     "interface", "long",         "native",   "new",        "null",    "package",
     "private", "protected", "public",       "return",   "short",      "static",  "strictfp",
     "super",   "switch",    "synchronized", "this",     "throw",      "throws",  "transient",
     "true",    "try",       "void",         "volatile", "while"});
static_assert(std::ranges::is_sorted(kKeywords));

bool Between(char32_t code, char32_t first, char32_t last) { return first <= code && code <= last; }

bool StartsIdentifier(char32_t code) {
  const bool currency = code == '$' || Between(code, 0xA2, 0xA5) || Between(code, 0x20A0, 0x20BF);
  return code == '_' || currency || IsLetter(code);
}

bool IsIgnorable(char32_t code) {
  return Between(code, 0x80, 0x9F) || code == 0xAD || Between(code, 0x200B, 0x200F) ||
         Between(code, 0x202A, 0x202E) || Between(code, 0x2060, 0x2064) || code == 0xFEFF;
}

}  // namespace

bool IsKeyword(std::string_view word) {
  return word.size() <= std::string_view("synchronized").size() &&
         std::ranges::binary_search(kKeywords, word);
}

bool IsIdentifier(std::string_view word) {
  if (word.empty() || IsKeyword(word)) return false;
  for (size_t at = 0; at < word.size();) {
    const auto [code, bytes] = FirstCharacter(word.substr(at));
    const bool continues = Between(code, '0', '9') || Between(code, 0x300, 0x36F);
    if (!StartsIdentifier(code) && (at == 0 || !continues)) return false;
    at += bytes;
  }
  return true;
}

std::string WithoutIgnorables(std::string_view word) {
  std::string kept;
  while (!word.empty()) {
    const auto [code, bytes] = FirstCharacter(word);
    if (!IsIgnorable(code)) kept += word.substr(0, bytes);
    word.remove_prefix(bytes);
  }
  return kept;
}

}  // namespace refsynth::java
