// What asking Maven and asking Gradle have in common.
#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_BUILDS_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_BUILDS_H_

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "languages/project_support.h"

namespace refsynth::languages::java {

inline constexpr std::string_view kMavenFile = "pom.xml";
inline constexpr std::array<std::string_view, 2> kGradleFiles = {"build.gradle",
                                                                 "build.gradle.kts"};
inline constexpr std::array<std::string_view, 2> kGradleSettingsFiles = {"settings.gradle",
                                                                         "settings.gradle.kts"};

// One run of the compiler. Versions are 0 where the build sets none.
struct Compilation {
  ProjectModule module;
  uint32_t release = 0;
  uint32_t source_level = 0;
  std::string encoding;
};

struct BuildAnswer {
  std::vector<Compilation> compilations;
  // The version of the JDK that ran the build.
  uint32_t jdk_version = 0;
};

// Settles on one release and one encoding, and warns of what that loses.
Project Summarize(BuildAnswer answer, const BuildInquiry& inquiry);

// 8 for "1.8" or "8", 17 for "17.0.2"; 0 for anything else.
uint32_t JavaVersion(std::string_view text);

// The project's wrapper script if that is executable, else `tool`, for the PATH to find.
std::string WrapperOr(const std::string& tool, const std::string& wrapper,
                      const std::filesystem::path& folder);

// Throws Error(kBadInput), with the end of what the tool said.
[[noreturn]] void FailWithOutput(const std::string& message, std::string_view output);

bool Exists(const std::filesystem::path& path);
bool IsWithin(const std::filesystem::path& path, const std::filesystem::path& folder);
// Empty if the file cannot be read.
std::string TextOfFile(const std::filesystem::path& path);
// Throws Error(kBadInput).
void WriteScratchFile(const std::filesystem::path& path, std::string_view text);
// Appends `item` unless it is there.
void AddOnce(std::vector<std::string>& items, const std::string& item);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_BUILDS_H_
