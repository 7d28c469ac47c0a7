#include "clients/cli/files/change.h"

#include "clients/cli/files/files.h"

namespace refsynth::cli {

std::string Apply(std::string_view bytes, const std::vector<Replacement>& replacements) {
  std::string result;
  uint32_t copied = 0;
  for (const Replacement& replacement : replacements) {
    result += bytes.substr(copied, replacement.range.start - copied);
    result += replacement.bytes;
    copied = replacement.range.end;
  }
  result += bytes.substr(copied);
  return result;
}

std::vector<Replacement> InDecodedText(const SourceFile& file,
                                       const std::vector<Replacement>& replacements) {
  const DecodedText before = Decode(file);
  const DecodedText after = Decode(WithBytes(file, Apply(file.bytes, replacements)));
  std::vector<Replacement> decoded;
  uint32_t old_end = 0;
  uint32_t new_end = 0;
  for (const auto& [range, bytes] : replacements) {
    const uint32_t new_start = new_end + (range.start - old_end);
    old_end = range.end;
    new_end = new_start + bytes.size();
    const uint32_t start = after.ToText(new_start);
    decoded.push_back({{before.ToText(range.start), before.ToText(range.end)},
                       after.text().substr(start, after.ToText(new_end) - start)});
  }
  return decoded;
}

}  // namespace refsynth::cli
