#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_GIT_IGNORES_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_GIT_IGNORES_H_

#include <set>
#include <string>
#include <vector>

namespace refsynth::cli {

// What git ignores below one folder. That is nothing without git or outside a work tree, and
// nothing if git ignores the folder itself: whoever names it wants its files.
class GitIgnores {
 public:
  // `folder` is a real path.
  GitIgnores(const std::string& folder, std::vector<std::string>& warnings);

  // `path` starts at the folder.
  bool Has(const std::string& path) const;

 private:
  // A nested repository is one entry, which ends in a slash.
  std::set<std::string> ignored_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_GIT_IGNORES_H_
