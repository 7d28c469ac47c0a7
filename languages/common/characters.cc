#include "languages/common/characters.h"

#include <bit>
#include <clocale>
#include <cwctype>

#include "absl/strings/ascii.h"

namespace refsynth::languages {

Character FirstCharacter(std::string_view utf8) {
  constexpr Character kBroken{0xFFFD, 1};
  const auto lead = static_cast<unsigned char>(utf8[0]);
  const auto bytes = static_cast<size_t>(std::countl_one(lead));
  if (bytes == 0) return {lead, 1};
  if (bytes == 1 || bytes > 4 || bytes > utf8.size()) return kBroken;
  char32_t code = lead & (0x7FU >> bytes);
  for (const char next : utf8.substr(1, bytes - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80) return kBroken;
    code = (code << 6U) | (byte & 0x3FU);
  }
  return {code, bytes};
}

bool IsLetter(char32_t code) {
  if (code < 0x80) return absl::ascii_isalpha(static_cast<unsigned char>(code));
  // The C library's own tables, whatever locale the process runs in.
  static auto* const unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return unicode != nullptr && iswalpha_l(static_cast<wint_t>(code), unicode) != 0;
}

}  // namespace refsynth::languages
