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

Lines::Lines(const SourceFile& file) : decoded_(Decode(file)), starts_{0} {
  const std::string& text = decoded_.text();
  for (uint32_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n')) starts_.push_back(at + 1);
  }
}

Range Lines::Line(uint32_t number) const {
  const std::string& text = decoded_.text();
  const uint32_t start = starts_[number - 1];
  uint32_t end = number < starts_.size() ? starts_[number] : text.size();
  while (end > start && (text[end - 1] == '\n' || text[end - 1] == '\r')) --end;
  return {start, end};
}

LineAndColumn Lines::Locate(uint32_t offset) const {
  const uint32_t at = decoded_.ToText(offset);
  const uint32_t line = std::upper_bound(starts_.begin(), starts_.end(), at) - starts_.begin();
  const uint32_t start = starts_[line - 1];
  return {line, 1 + CountCharacters(std::string_view(decoded_.text()).substr(start, at - start))};
}

std::optional<uint32_t> Lines::Offset(LineAndColumn place) const {
  if (place.line == 0 || place.line > starts_.size()) return std::nullopt;
  const Range line = Line(place.line);
  uint32_t column = 0;
  for (uint32_t at = line.start; at < line.end; ++at) {
    if (!IsContinuationByte(decoded_.text()[at]) && ++column == place.column) {
      return decoded_.ToFile(at);
    }
  }
  return std::nullopt;
}

Excerpt Lines::ExcerptOf(Range range) const {
  constexpr uint32_t kReach = 70;
  const std::string& text = decoded_.text();
  const auto between = [&](uint32_t from, uint32_t to) {
    while (IsContinuationByte(text[from])) ++from;
    while (IsContinuationByte(text[to])) ++to;
    return Displayed(std::string_view(text).substr(from, to - from));
  };
  const Range line = Line(Locate(range.start).line);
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
