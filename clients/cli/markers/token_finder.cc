#include "clients/cli/markers/token_finder.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {

TokenFinder::TokenFinder(const SourceFile& file)
    : decoded_(Decode(file)), is_aterm_(file.is_aterm) {
  const std::string& text = decoded_.text();
  for (uint32_t at = 0; is_aterm_ && at < text.size(); ++at) {
    if (text[at] != '"') continue;
    const uint32_t start = at++;
    while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
    strings_.push_back({start, at + 1});
  }
}

uint32_t TokenFinder::Start(uint32_t end, bool is_declaration) const {
  const uint32_t text_end = decoded_.ToText(end);
  if (is_aterm_) return decoded_.ToFile(StringStart(text_end));
  const bool is_bracket = is_declaration && text_end > 0 && decoded_.text()[text_end - 1] == '{';
  return decoded_.ToFile(is_bracket ? text_end - 1 : WordStart(text_end));
}

uint32_t TokenFinder::StringStart(uint32_t end) const {
  const auto found = std::ranges::lower_bound(strings_, end, {}, &Range::end);
  return found != strings_.end() && found->end == end ? found->start : end;
}

uint32_t TokenFinder::WordStart(uint32_t end) const {
  const std::string& text = decoded_.text();
  uint32_t start = end;
  for (; start > 0; --start) {
    const char c = text[start - 1];
    const bool unicode_escape = c == '\\' && start < end && text[start] == 'u';
    const bool letter = absl::ascii_isalnum(c) || c == '_' || c == '$' || !absl::ascii_isascii(c);
    if (!letter && !unicode_escape) break;
  }
  return start;
}

}  // namespace refsynth::cli
