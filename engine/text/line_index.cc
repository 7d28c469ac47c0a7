#include "engine/text/line_index.h"

#include <algorithm>

#include "engine/refactor/encoding.h"

namespace refsynth {

std::string LineAndColumn::In(std::string_view file) const {
  return std::string(file) + ":" + std::to_string(line) + ":" + std::to_string(column);
}

LineIndex::LineIndex(std::string_view text) {
  uint32_t start = 0;
  for (uint32_t at = 0; at < text.size(); ++at) {
    if (IsContinuationByte(text[at])) continuation_bytes_.push_back(at);
    if (text[at] != '\n' && text[at] != '\r') continue;
    lines_.push_back({start, at});
    if (text.substr(at).starts_with("\r\n")) ++at;
    start = at + 1;
  }
  lines_.push_back({start, static_cast<uint32_t>(text.size())});
}

LineAndColumn LineIndex::Locate(uint32_t offset) const {
  const auto next = std::ranges::upper_bound(lines_, offset, {}, &Range::start);
  return {static_cast<uint32_t>(next - lines_.begin()),
          1 + CharactersBefore(offset) - CharactersBefore(std::prev(next)->start)};
}

std::optional<uint32_t> LineIndex::Offset(LineAndColumn place) const {
  if (place.line == 0 || place.column == 0 || place.line > lines_.size()) return std::nullopt;
  const Range line = Line(place.line);
  const uint32_t before = CharactersBefore(line.start);
  for (uint32_t at = line.start; at < line.end; ++at) {
    if (CharactersBefore(at + 1) - before == place.column) return at;
  }
  return std::nullopt;
}

uint32_t LineIndex::CharactersBefore(uint32_t offset) const {
  const auto passed = std::ranges::lower_bound(continuation_bytes_, offset);
  return offset - static_cast<uint32_t>(passed - continuation_bytes_.begin());
}

}  // namespace refsynth
