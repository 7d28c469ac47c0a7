#include "clients/cli/project/git.h"

namespace refsynth::cli {

std::optional<Exit> RunGit(const std::string& folder, const std::vector<std::string>& arguments,
                           const std::string& input) {
  // A repository's configuration may name a program to run as its monitor.
  Invocation git{{"git", "-c", "core.fsmonitor=false"}, folder};
  git.words.insert(git.words.end(), arguments.begin(), arguments.end());
  // A hook gets these, relative to another folder.
  git.variables = {{"GIT_DIR", ""}, {"GIT_WORK_TREE", ""}, {"GIT_INDEX_FILE", ""}};
  git.input = input;
  return RunProgram(git);
}

}  // namespace refsynth::cli
