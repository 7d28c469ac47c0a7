#include "engine/graph/library.h"

#include <algorithm>

#include "absl/strings/str_split.h"

namespace refsynth {

std::vector<std::string> Library::QualifiersOf(std::string_view symbol) const {
  std::vector<std::string> words =
      absl::StrSplit(absl::string_view(symbol.data(), symbol.size()),
                     absl::ByAnyChar(" .,:;/#()<>[]"), absl::SkipEmpty());
  std::reverse(words.begin(), words.end());
  return words;
}

}  // namespace refsynth
