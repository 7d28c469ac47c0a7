#include "engine/text/words.h"

#include "absl/strings/ascii.h"

namespace refsynth {

std::vector<uint32_t> FindWord(std::string_view text, std::string_view word) {
  const auto is_letter = [&](size_t at) {
    return at < text.size() &&
           (absl::ascii_isalnum(text[at]) || text[at] == '_' || !absl::ascii_isascii(text[at]));
  };
  std::vector<uint32_t> offsets;
  for (size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    const bool follows_escape = at >= 2 && text[at - 2] == '\\';
    if ((at == 0 || !is_letter(at - 1) || follows_escape) && !is_letter(at + word.size())) {
      offsets.push_back(at);
    }
  }
  return offsets;
}

}  // namespace refsynth
