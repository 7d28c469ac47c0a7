#include "languages/project_support.h"

#include <array>
#include <utility>

#include "languages/java/project/support.h"

namespace refsynth::languages {
namespace {

constexpr std::array kSupports = {std::pair{std::string_view("java"), &java::kProjectSupport}};

}  // namespace

const ProjectSupport* FindProjectSupport(std::string_view front_end) {
  for (const auto& [name, support] : kSupports) {
    if (name == front_end) return support;
  }
  return nullptr;
}

const ProjectSupport* FindProjectSupportIn(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    for (const auto& [name, support] : kSupports) {
      if (support->is_build_file(entry.path().filename().string())) return support;
    }
  }
  return nullptr;
}

}  // namespace refsynth::languages
