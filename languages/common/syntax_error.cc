#include "languages/common/syntax_error.h"

#include "absl/strings/str_cat.h"

namespace refsynth::languages {

void ThrowSyntaxError(const std::string& message, Range place) {
  throw Error(ErrorKind::kSyntax, message, Span{0, place.start, place.end});
}

std::string QuoteSource(std::string_view text) {
  constexpr size_t kLongest = 24;
  if (text.empty()) return "the end of the file";
  if (text[0] == '\n' || text[0] == '\r') return "the end of the line";
  std::string quoted = "'";
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    const bool starts_character = (byte & 0xC0U) != 0x80;
    if (byte == '\n' || byte == '\r' || (starts_character && quoted.size() > kLongest)) {
      quoted += "...";
      break;
    }
    if (byte < ' ' || byte == 0x7F) {
      absl::StrAppend(&quoted, "\\x", absl::Hex(byte, absl::kZeroPad2));
    } else {
      quoted += character;
    }
  }
  return quoted + "'";
}

}  // namespace refsynth::languages
