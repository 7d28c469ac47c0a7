// refsynth.json. This is a stored format: see docs/projects.md.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_PROJECT_FILE_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_PROJECT_FILE_H_

#include <filesystem>
#include <string_view>

#include "languages/project_support.h"

namespace refsynth::cli {

inline constexpr std::string_view kProjectFile = "refsynth.json";

// Both take the real path of the folder that holds the file, and throw Failure.

// The result's paths are absolute, and those of sources real. Its dependencies all exist.
languages::Project ReadProjectFile(const std::filesystem::path& folder);
void WriteProjectFile(const languages::Project& project, const std::filesystem::path& folder);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_PROJECT_FILE_H_
