#include "engine/text/revision.h"

#include <algorithm>

namespace refsynth {

Revision::Revision(std::vector<Replacement> replacements) : replacements_(std::move(replacements)) {
  std::stable_sort(replacements_.begin(), replacements_.end(),
                   [](const Replacement& a, const Replacement& b) { return a.range < b.range; });
  uint32_t old_end = 0;
  uint32_t new_end = 0;
  for (const Replacement& replacement : replacements_) {
    if (replacement.range.start < old_end) throw Error(ErrorKind::kInternal, "two edits overlap");
    const uint32_t start = new_end + (replacement.range.start - old_end);
    old_end = replacement.range.end;
    new_end = start + static_cast<uint32_t>(replacement.text.size());
    results_.push_back({start, new_end});
  }
}

std::string Revision::ApplyTo(std::string_view text) const {
  std::string revised;
  uint32_t copied = 0;
  for (const Replacement& replacement : replacements_) {
    revised.append(text.substr(copied, replacement.range.start - copied)).append(replacement.text);
    copied = replacement.range.end;
  }
  return revised.append(text.substr(copied));
}

std::optional<Range> Revision::Forward(Range token) const {
  const auto next = std::partition_point(
      replacements_.begin(), replacements_.end(), [&](const Replacement& replacement) {
        return replacement.range.end <= token.start && replacement.range != token;
      });
  const size_t index = next - replacements_.begin();
  if (next != replacements_.end()) {
    if (next->range == token) return results_[index];
    if (next->range.start < token.end) return std::nullopt;
  }
  const uint32_t shift = index == 0 ? 0 : results_[index - 1].end - std::prev(next)->range.end;
  return Range{token.start + shift, token.end + shift};
}

Range Revision::Backward(Range range) const {
  // `passed` replacements lie wholly before the offset.
  const auto map = [this](uint32_t offset, size_t passed, bool is_end) {
    if (passed < results_.size() && results_[passed].start < offset) {
      return is_end ? replacements_[passed].range.end : replacements_[passed].range.start;
    }
    if (passed == 0) return offset;
    return offset - results_[passed - 1].end + replacements_[passed - 1].range.end;
  };
  const auto count = [this](auto is_passed) -> size_t {
    return std::partition_point(results_.begin(), results_.end(), is_passed) - results_.begin();
  };
  const uint32_t start =
      map(range.start, count([&](Range result) { return result.end <= range.start; }), false);
  const uint32_t end =
      map(range.end,
          count([&](Range result) { return result.end <= range.end && result.start < range.end; }),
          true);
  return {start, std::max(start, end)};
}

Revision Revision::Then(const Revision& later, std::string_view final_text) const {
  // In the text between the two, each replacement is a range that stands for more or fewer bytes of
  // the first text, or of the final one. Ranges that touch become one replacement.
  struct Change {
    Range range;
    uint32_t added_by_first = 0;
    uint32_t added_by_later = 0;
  };
  const auto growth = [](const Replacement& replacement) {
    return static_cast<uint32_t>(replacement.text.size()) -
           (replacement.range.end - replacement.range.start);
  };
  std::vector<Change> changes;
  for (size_t index = 0; index < results_.size(); ++index) {
    changes.push_back({results_[index], growth(replacements_[index]), 0});
  }
  for (const Replacement& replacement : later.replacements_) {
    changes.push_back({replacement.range, 0, growth(replacement)});
  }
  std::sort(changes.begin(), changes.end(), [](auto& a, auto& b) { return a.range < b.range; });
  std::vector<Replacement> combined;
  uint32_t first_shift = 0;
  uint32_t later_shift = 0;
  for (size_t next = 0; next < changes.size();) {
    Range range = changes[next].range;
    const uint32_t old_start = range.start - first_shift;
    const uint32_t new_start = range.start + later_shift;
    for (; next < changes.size() && changes[next].range.start <= range.end; ++next) {
      range.end = std::max(range.end, changes[next].range.end);
      first_shift += changes[next].added_by_first;
      later_shift += changes[next].added_by_later;
    }
    const uint32_t length = range.end + later_shift - new_start;
    combined.push_back(
        {{old_start, range.end - first_shift}, std::string(final_text.substr(new_start, length))});
  }
  return Revision(std::move(combined));
}

}  // namespace refsynth
