#include "clients/cli/project/git_ignores.h"

#include "absl/strings/str_split.h"
#include "clients/cli/files/files.h"
#include "clients/cli/project/git.h"

namespace refsynth::cli {

GitIgnores::GitIgnores(const std::string& folder, std::vector<std::string>& warnings) {
  const std::optional<std::filesystem::path> top = NearestFolderWith(".git", folder);
  if (!top) return;
  const std::optional<Exit> listed =
      RunGit(folder, {"ls-files", "-z", "--others", "--ignored", "--exclude-standard"});
  if (!listed) return;
  if (!listed->succeeded) {
    warnings.push_back("git cannot tell which files it ignores, so none counts as ignored: " +
                       listed->errors.substr(0, listed->errors.find('\n')));
    return;
  }
  if (listed->output.empty()) return;
  if (*top != folder) {
    const std::optional<Exit> own = RunGit(folder, {"check-ignore", "--quiet", "--no-index", "."});
    if (own && own->succeeded) return;
  }
  ignored_ = absl::StrSplit(listed->output, '\0', absl::SkipEmpty());
}

bool GitIgnores::Has(const std::string& path) const {
  const auto next = ignored_.upper_bound(path);
  if (next == ignored_.begin()) return false;
  const std::string& entry = *std::prev(next);
  return entry == path || (entry.ends_with('/') && path.starts_with(entry));
}

}  // namespace refsynth::cli
