#include "engine/text/likeness.h"

#include <optional>
#include <utility>

namespace refsynth {

double Likeness::Of(Forest::Id one, Forest::Id other) {
  constexpr size_t kMostRemembered = 4096;
  const auto words_of = [](const Forest& forest, Forest::Id id, Words& known) {
    if (known.size() > kMostRemembered) known.clear();
    const auto [entry, is_new] = known.try_emplace(id);
    if (is_new) entry->second = forest.Words(id);
    return &entry->second;
  };
  const std::vector<uint64_t>& a = *words_of(earlier_, one, earlier_words_);
  const std::vector<uint64_t>& b = *words_of(later_, other, later_words_);
  size_t common = 0;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const uint64_t least = std::min(a[i], b[j]);
    common += a[i] == b[j] ? 1 : 0;
    i += a[i] == least ? 1 : 0;
    j += b[j] == least ? 1 : 0;
  }
  return common == 0 ? 0
                     : 2.0 * static_cast<double>(common) / static_cast<double>(a.size() + b.size());
}

bool Likeness::DifferInOneName(Forest::Id one, Forest::Id other) const {
  if (earlier_[one].shape != later_[other].shape || earlier_[one].size != later_[other].size) {
    return false;
  }
  std::optional<std::pair<uint64_t, uint64_t>> replaced;
  for (uint32_t back = 0; back < earlier_[one].size; ++back) {
    const std::pair labels(earlier_[one - back].label, later_[other - back].label);
    if (labels.first == labels.second) continue;
    if (replaced && replaced != labels) return false;
    replaced = labels;
  }
  return true;
}

uint32_t Likeness::CountUnequalChildren(Forest::Id one, Forest::Id other) const {
  const std::vector<Forest::Id> a = earlier_.Children(one);
  const std::vector<Forest::Id> b = later_.Children(other);
  uint32_t count = 0;
  for (size_t index = 0; index < std::max(a.size(), b.size()); ++index) {
    const bool is_in_both = index < std::min(a.size(), b.size());
    count += is_in_both && earlier_[a[index]].content == later_[b[index]].content ? 0 : 1;
  }
  return count;
}

}  // namespace refsynth
