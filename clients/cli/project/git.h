#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_GIT_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_GIT_H_

#include <optional>
#include <string>
#include <vector>

#include "clients/cli/project/process.h"

namespace refsynth::cli {

// Runs git in a folder of its work tree. Nothing if git is not installed.
std::optional<Exit> RunGit(const std::string& folder, const std::vector<std::string>& arguments,
                           const std::string& input = "");

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_GIT_H_
