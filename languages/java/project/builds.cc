#include "languages/java/project/builds.h"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <sstream>

#include "absl/strings/match.h"
#include "engine/term/error.h"

namespace refsynth::languages::java {
namespace {

bool HasSources(const Compilation& compilation) {
  return std::ranges::any_of(compilation.module.sources, Exists);
}

void WarnOfOldJdk(const BuildAnswer& answer, const BuildInquiry& inquiry) {
  const auto level = [](const Compilation& compilation) {
    return HasSources(compilation) ? std::max(compilation.release, compilation.source_level) : 0;
  };
  const Compilation& newest = *std::ranges::max_element(answer.compilations, {}, level);
  if (answer.jdk_version == 0 || level(newest) <= answer.jdk_version) return;
  inquiry.warn(newest.module.name + " is written in Java " + std::to_string(level(newest)) +
               ", but the JDK is " + std::to_string(answer.jdk_version) +
               "; set JAVA_HOME or give --jdk");
}

}  // namespace

Project Summarize(BuildAnswer answer, const BuildInquiry& inquiry) {
  if (answer.compilations.empty()) {
    throw Error(ErrorKind::kBadInput,
                "the build in " + inquiry.folder.string() + " has no Java sources");
  }
  WarnOfOldJdk(answer, inquiry);
  Project project;
  bool all_set_a_release = true;
  for (Compilation& compilation : answer.compilations) {
    if (HasSources(compilation)) {
      all_set_a_release &= compilation.release != 0;
      project.release = std::max(project.release, compilation.release);
      if (project.encoding.empty()) project.encoding = compilation.encoding;
      if (!compilation.encoding.empty() &&
          !absl::EqualsIgnoreCase(compilation.encoding, project.encoding)) {
        inquiry.warn(compilation.module.name + " is in " + compilation.encoding +
                     ", but will be read as " + project.encoding + " like the modules before it");
      }
    }
    project.modules.push_back(std::move(compilation.module));
  }
  if (!all_set_a_release) project.release = 0;
  return project;
}

uint32_t JavaVersion(std::string_view text) {
  if (text.starts_with("1.")) text.remove_prefix(2);
  uint32_t version = 0;
  std::from_chars(text.data(), text.data() + text.size(), version);
  return version;
}

std::string WrapperOr(const std::string& tool, const std::string& wrapper,
                      const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / wrapper;
  std::error_code ignored;
  const bool runs =
      std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
  return runs ? path.string() : tool;
}

void FailWithOutput(const std::string& message, std::string_view output) {
  constexpr size_t kMostBytes = 3000;
  if (output.size() > kMostBytes) {
    output.remove_prefix(output.size() - kMostBytes);
    output.remove_prefix(output.find('\n') + 1);
  }
  throw Error(ErrorKind::kBadInput, message + ":\n" + std::string(output));
}

bool Exists(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

bool IsWithin(const std::filesystem::path& path, const std::filesystem::path& folder) {
  const std::filesystem::path relative = path.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

std::string TextOfFile(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return "";
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(text).str();
}

void WriteScratchFile(const std::filesystem::path& path, std::string_view text) {
  std::error_code ignored;
  std::filesystem::create_directories(path.parent_path(), ignored);
  if (!(std::ofstream(path, std::ios::binary) << text << std::flush)) {
    throw Error(ErrorKind::kBadInput, "cannot write " + path.string());
  }
}

void AddOnce(std::vector<std::string>& items, const std::string& item) {
  if (std::ranges::find(items, item) == items.end()) items.push_back(item);
}

}  // namespace refsynth::languages::java
