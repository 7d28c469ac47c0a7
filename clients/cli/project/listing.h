// The files that the PATHs of a command line stand for.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_LISTING_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_LISTING_H_

#include <string>
#include <vector>

#include "clients/cli/commands/options.h"

namespace refsynth::cli {

struct ListedFile {
  // For messages and answers.
  std::string name;
  std::string real_path;
  bool is_ignored = false;
};

// One PATH.
struct Listing {
  std::string real_path;
  bool is_folder = false;
  // The file itself, or the files below the folder that --exclude leaves in.
  std::vector<ListedFile> files;
  // The walk has not followed them.
  std::vector<std::string> links;
};

// Throws Failure for a path that does not exist.
std::vector<Listing> ListPaths(const Options& options, std::vector<std::string>& warnings);

// Whether a glob of --exclude matches the file, by its name or by its path from a real `folder`.
bool IsExcluded(const ListedFile& file, const std::string& folder,
                const std::vector<std::string>& globs);

// Of those that may lead to sources which no listing has.
void WarnOfLinks(const std::vector<Listing>& listings, const std::vector<std::string>& endings,
                 std::vector<std::string>& warnings);

bool HasEnding(const std::string& name, const std::vector<std::string>& endings);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_LISTING_H_
