#include "clients/cli/project/libraries.h"

#include <algorithm>

namespace refsynth::cli {

Libraries ReadLibraries(const LibraryChoice& choice, const SpecInfo& spec) {
  const auto& packs = languages::BuiltinPacks();
  const auto pack = std::ranges::find(packs, spec.front_end, &languages::BuiltinPack::name);
  if (pack != packs.end() && pack->plugin.read_libraries)
    return pack->plugin.read_libraries(choice);
  const auto reject = [&](const std::string& flag) {
    return BadInput("the spec " + spec.id + " takes no " + flag);
  };
  for (const std::vector<std::string>& class_path : choice.class_paths) {
    if (!class_path.empty()) throw reject("--classpath");
  }
  if (!choice.jdk.empty()) throw reject("--jdk");
  if (choice.release != 0) throw reject("--release");
  return {.class_paths = std::vector<std::vector<uint32_t>>(choice.class_paths.size())};
}

}  // namespace refsynth::cli
