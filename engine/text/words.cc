#include "engine/text/words.h"

#include <cstring>

#include "absl/strings/ascii.h"

namespace refsynth {
namespace {

size_t NextWord(std::string_view text, std::string_view word, size_t from) {
  const auto is_letter = [&](size_t at) {
    return at < text.size() &&
           (absl::ascii_isalnum(text[at]) || text[at] == '_' || !absl::ascii_isascii(text[at]));
  };
  for (size_t at = from; at < text.size(); ++at) {
    // This is several times faster than string_view::find.
    const void* found = memmem(text.data() + at, text.size() - at, word.data(), word.size());
    if (found == nullptr) break;
    at = static_cast<const char*>(found) - text.data();
    const bool follows_escape = at >= 2 && text[at - 2] == '\\';
    if ((at == 0 || !is_letter(at - 1) || follows_escape) && !is_letter(at + word.size()))
      return at;
  }
  return std::string_view::npos;
}

}  // namespace

std::vector<uint32_t> FindWord(std::string_view text, std::string_view word) {
  std::vector<uint32_t> offsets;
  for (size_t at = NextWord(text, word, 0); at != std::string_view::npos;
       at = NextWord(text, word, at + 1)) {
    offsets.push_back(at);
  }
  return offsets;
}

bool HasWord(std::string_view text, std::string_view word) {
  return NextWord(text, word, 0) != std::string_view::npos;
}

}  // namespace refsynth
