#include "clients/cli/files/lines.h"

#include <algorithm>

#include "clients/cli/files/files.h"
#include "clients/cli/output/console.h"

namespace refsynth::cli {
namespace {

uint32_t CountCharacters(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return !IsContinuationByte(c); });
}

std::string Displayed(std::string_view text) {
  std::string shown;
  for (const char c : Printable(text)) shown += c == '\t' ? "    " : std::string(1, c);
  return shown;
}

}  // namespace

Lines::Lines(const SourceFile& file) : decoded_(Decode(file)), index_(decoded_.text()) {}

LineAndColumn Lines::Locate(uint32_t offset) const {
  return index_.Locate(decoded_.ToText(offset));
}

std::optional<uint32_t> Lines::Offset(LineAndColumn place) const {
  const std::optional<uint32_t> offset = index_.Offset(place);
  return offset ? std::optional(decoded_.ToFile(*offset)) : std::nullopt;
}

Excerpt Lines::ExcerptOf(Range range) const {
  constexpr uint32_t kReach = 70;
  const std::string& text = decoded_.text();
  const auto between = [&](uint32_t from, uint32_t to) {
    while (IsContinuationByte(text[from])) ++from;
    while (IsContinuationByte(text[to])) ++to;
    return Displayed(std::string_view(text).substr(from, to - from));
  };
  const Range line = index_.Line(Locate(range.start).line);
  const uint32_t start = std::min(decoded_.ToText(range.start), line.end);
  const uint32_t first = start - std::min(start - line.start, kReach);
  const uint32_t last = std::min(line.end, start + kReach);
  const uint32_t end = std::clamp(decoded_.ToText(range.end), start, last);
  const std::string before = (first > line.start ? "..." : "") + between(first, start);
  const std::string marked = between(start, end);
  return {before + marked + between(end, last) + (last < line.end ? "..." : ""),
          std::string(CountCharacters(before), ' ') +
              std::string(std::max(CountCharacters(marked), 1U), '^')};
}

}  // namespace refsynth::cli
