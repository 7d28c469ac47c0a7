#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_SNAPSHOT_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_SNAPSHOT_H_

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "clients/cli/commands/options.h"

namespace refsynth::cli {

// The files of a folder as they were: in a commit, or in a copy.
class Snapshot {
 public:
  virtual ~Snapshot() = default;

  // For messages.
  std::string label;
  // The real path of what it shows, which may be a single file.
  std::filesystem::path root;
  // From the real path that each file would have now to what Read takes.
  std::map<std::string, std::string> files;
  // Folders of which it knows nothing, such as submodules.
  std::vector<std::string> opaque;

  // May say no although the file has these bytes, if that takes a reading.
  virtual bool Holds(const std::string& handle, const std::string& bytes) const = 0;
  virtual std::vector<std::string> Read(const std::vector<std::string>& handles) const = 0;
};

// Those that --before or --base name. By default that is HEAD, along with what is being merged into
// it, and nothing before the first commit. Throws Failure.
std::vector<std::unique_ptr<Snapshot>> OpenSnapshots(const Options& options);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_SNAPSHOT_H_
