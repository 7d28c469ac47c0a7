#include "languages/java/source/unescaped.h"

#include <algorithm>
#include <charconv>

#include "languages/common/nesting.h"
#include "languages/common/syntax_error.h"

namespace refsynth::languages::java {
namespace {

// Reads the escape whose backslash is at `at`, and moves past it.
char32_t ReadEscape(std::string_view text, size_t& at) {
  constexpr size_t kDigits = 4;
  const size_t first = std::min(text.find_first_not_of('u', at + 1), text.size());
  const std::string_view digits = text.substr(first, kDigits);
  uint16_t code = 0;
  const char* const end = std::from_chars(digits.begin(), digits.end(), code, 16).ptr;
  if (digits.size() != kDigits || end != digits.end()) {
    ThrowSyntaxError("a Unicode escape needs four hexadecimal digits",
                     {static_cast<uint32_t>(at), static_cast<uint32_t>(first)});
  }
  at = first + kDigits;
  return code;
}

char32_t ReadEscapedCharacter(std::string_view text, size_t& at) {
  const char32_t high = ReadEscape(text, at);
  if ((high & 0xFC00U) != 0xD800 || !text.substr(at).starts_with("\\u")) return high;
  size_t after = at;
  const char32_t low = ReadEscape(text, after);
  if ((low & 0xFC00U) != 0xDC00) return high;
  at = after;
  return 0x10000 + ((high & 0x3FFU) << 10U) + (low & 0x3FFU);
}

}  // namespace

void AppendUtf8(char32_t code, std::string& out) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const unsigned following = 1U + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  out += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
  for (unsigned left = following; left > 0; --left) {
    out += static_cast<char>(0x80U | ((code >> (6 * (left - 1))) & 0x3FU));
  }
}

Unescaped::Unescaped(std::string_view original, const Budget& budget) : original_(original) {
  Nesting polling(budget);
  size_t copied = 0;
  for (size_t at = original.find('\\'); at != std::string_view::npos;
       at = original.find('\\', at)) {
    polling.Tick();
    if (!original.substr(at).starts_with("\\u")) {
      at += 2;  // The second of two backslashes starts no escape.
      continue;
    }
    translated_ += original.substr(copied, at - copied);
    AppendUtf8(ReadEscapedCharacter(original, at), translated_);
    escapes_.push_back({static_cast<uint32_t>(translated_.size()), static_cast<uint32_t>(at)});
    copied = at;
  }
  if (!escapes_.empty()) translated_ += original.substr(copied);
}

uint32_t Unescaped::Original(uint32_t offset) const {
  const auto next = std::ranges::upper_bound(escapes_, offset, {}, &Escape::translated);
  if (next == escapes_.begin()) return offset;
  const Escape& last = *std::prev(next);
  return last.original + (offset - last.translated);
}

}  // namespace refsynth::languages::java
