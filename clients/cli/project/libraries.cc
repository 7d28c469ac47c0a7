#include "clients/cli/project/libraries.h"

#include <algorithm>
#include <filesystem>
#include <map>

#include "languages/builtin.h"

namespace refsynth::cli {
namespace {

std::vector<std::string> EntriesOf(const std::filesystem::path& item) {
  if (item.filename() != "*") return {item};
  std::error_code error;
  std::vector<std::string> archives;
  for (const auto& entry : std::filesystem::directory_iterator(
           item.has_parent_path() ? item.parent_path() : ".", error)) {
    const std::filesystem::path ending = entry.path().extension();
    if (ending == ".jar" || ending == ".JAR") archives.push_back(entry.path());
  }
  if (error) throw BadInput("cannot read " + item.string() + ": " + error.message());
  std::ranges::sort(archives);
  return archives;
}

}  // namespace

Libraries ReadLibraries(const LibraryChoice& choice, const SpecInfo& spec) {
  const auto& packs = languages::BuiltinPacks();
  const auto pack = std::ranges::find(packs, spec.front_end, &languages::BuiltinPack::name);
  Libraries libraries;
  std::map<std::string, uint32_t> indexes;
  for (const std::vector<std::string>& items : choice.class_paths) {
    std::vector<uint32_t>& class_path = libraries.class_paths.emplace_back();
    for (const std::string& item : items) {
      if (pack == packs.end() || !pack->plugin.extract_api) {
        throw BadInput("the spec " + spec.id + " takes no --classpath");
      }
      for (const std::string& entry : EntriesOf(item)) {
        const auto [index, is_new] = indexes.try_emplace(entry, libraries.apis.size());
        if (is_new) libraries.apis.push_back(pack->plugin.extract_api(entry));
        class_path.push_back(index->second);
      }
    }
  }
  return libraries;
}

}  // namespace refsynth::cli
