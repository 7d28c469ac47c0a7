#include "languages/java/library/extraction.h"

#include <algorithm>
#include <filesystem>
#include <map>

#include "engine/term/error.h"
#include "languages/java/library/api.h"

namespace refsynth::languages::java {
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
  if (error)
    throw Error(ErrorKind::kBadInput, "cannot read " + item.string() + ": " + error.message());
  std::ranges::sort(archives);
  return archives;
}

}  // namespace

Libraries ReadLibraries(const LibraryChoice& choice) {
  Libraries libraries;
  std::map<std::string, uint32_t> indexes;
  for (const std::vector<std::string>& items : choice.class_paths) {
    std::vector<uint32_t>& class_path = libraries.class_paths.emplace_back();
    for (const std::string& item : items) {
      for (const std::string& entry : EntriesOf(item)) {
        const auto [index, is_new] = indexes.try_emplace(entry, libraries.apis.size());
        if (is_new) libraries.apis.push_back(ExtractApi(entry));
        class_path.push_back(index->second);
      }
    }
  }
  return libraries;
}

std::string ExtractOneApi(const std::optional<std::string>& path, const LibraryChoice& /*choice*/,
                          std::vector<std::string>& /*warnings*/) {
  if (!path) throw Error(ErrorKind::kBadInput, "give a PATH");
  return ExtractApi(*path);
}

}  // namespace refsynth::languages::java
