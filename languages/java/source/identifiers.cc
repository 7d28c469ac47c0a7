#include "languages/java/source/identifiers.h"

#include <algorithm>
#include <array>

#include "languages/common/characters.h"

namespace refsynth::languages::java {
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

bool IsNeverInWord(char32_t code) {
  const bool in_mixed_block = Between(code, 0xA0, 0xBF) || code == 0xD7 || code == 0xF7;
  if (in_mixed_block) return !StartsIdentifier(code) && !IsIgnorable(code);
  return Between(code, 0x2000, 0x200A) || Between(code, 0x2010, 0x2029) ||
         Between(code, 0x202F, 0x203E) || Between(code, 0x2190, 0x2BFF) ||
         Between(code, 0x3000, 0x3003) || code == 0xFFFD || Between(code, 0x1F300, 0x1FAFF);
}

}  // namespace

uint32_t WordLength(std::string_view text) {
  if (!text.empty() && absl::ascii_isdigit(static_cast<unsigned char>(text[0]))) return 0;
  size_t end = 0;
  while (end < text.size()) {
    if (IsWordByte(text[end])) {
      ++end;
      continue;
    }
    const auto [code, bytes] = FirstCharacter(text.substr(end));
    if (code < 0x80 || IsNeverInWord(code)) break;
    end += bytes;
  }
  return static_cast<uint32_t>(end);
}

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

}  // namespace refsynth::languages::java
