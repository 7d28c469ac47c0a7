#include "engine/review/acceptance.h"

#include <algorithm>
#include <string_view>

namespace refsynth {

bool IsAccepted(const Workspace& workspace, Span span) {
  constexpr std::string_view kWords = "refsynth: accept";
  const std::string_view text = workspace.text(span.file);
  const size_t start = span.start == 0 ? 0 : text.find_last_of("\r\n", span.start - 1) + 1;
  const std::string_view line = text.substr(start, text.find_first_of("\r\n", span.start) - start);
  workspace.budget().Poll();
  const size_t at = line.rfind(kWords);
  if (at == std::string_view::npos) return false;
  const Range words{static_cast<uint32_t>(start + at),
                    static_cast<uint32_t>(start + at + kWords.size())};
  const Tree& tree = workspace.tree(span.file);
  for (NodeId node = 0; node < tree.size(); ++node) {
    if (tree[node].arity() == 0 && tree[node].kind != NodeKind::kList &&
        tree[node].range.Contains(words)) {
      return false;
    }
  }
  return true;
}

}  // namespace refsynth
