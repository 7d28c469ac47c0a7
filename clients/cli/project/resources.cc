#include "clients/cli/project/resources.h"

#include <filesystem>

#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "engine/text/words.h"

namespace refsynth::cli {
namespace {

constexpr uintmax_t kMaxResourceBytes = uintmax_t{1} << 20;

void AddMentions(const std::string& path, const std::vector<std::string>& names,
                 std::vector<Mention>& mentions) {
  const DecodedText decoded = Decode({path, ReadFile(path)});
  for (const std::string& name : names) {
    const std::vector<uint32_t> offsets = FindWord(decoded.text(), name);
    if (offsets.empty()) continue;
    mentions.push_back({path,
                        {decoded.ToFile(offsets[0]), decoded.ToFile(offsets[0] + name.size())},
                        LineIndex(decoded.text()).Locate(offsets[0]),
                        name});
  }
}

}  // namespace

std::vector<Mention> FindMentions(const std::vector<std::string>& paths,
                                  const std::vector<std::string>& names) {
  std::vector<Mention> mentions;
  if (names.empty()) return mentions;
  for (const std::string& path : paths) {
    // The size of a file that cannot be examined is the largest there is.
    if (std::error_code error; std::filesystem::file_size(path, error) > kMaxResourceBytes)
      continue;
    try {
      AddMentions(path, names, mentions);
    } catch (const Failure&) {
      continue;
    }
  }
  return mentions;
}

}  // namespace refsynth::cli
