#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_DIFF_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_DIFF_H_

#include <string>
#include <string_view>
#include <vector>

#include "clients/cli/files/change.h"

namespace refsynth::cli {

// A change in the format of `git diff --text`, with the paths as given here. A file that is
// created has no old path, and one that is deleted no new path.
std::string Diff(std::string_view bytes, const std::vector<Replacement>& replacements,
                 const std::string& old_path, const std::string& new_path);

// The path by which `git apply` finds a file: relative to the top of the work tree, as in the
// output of `git diff`, and outside a work tree relative to the current folder.
// A file that is neither there nor in any work tree is named from `top`, the folder that was given.
std::string PathInDiff(const std::string& path, const std::string& top = "");

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_DIFF_H_
