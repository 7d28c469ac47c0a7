#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_WORKSPACE_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_WORKSPACE_H_

#include <optional>
#include <string>
#include <vector>

#include "clients/cli/commands/options.h"
#include "clients/cli/markers/markers.h"
#include "clients/cli/rpc/client.h"
#include "engine/refactor/program.h"
#include "languages/project_support.h"

namespace refsynth::cli {

// The program that a command works on.
class Workspace {
 public:
  // For people.
  struct Remarks {
    std::vector<std::string> warnings;
    std::vector<std::string> notes;
  };

  // Walks the folders, settles the spec and the modules, and reads the files and the class paths.
  Remarks Load(const Options& options, Client& client);

  // As they were given.
  const std::vector<SourceFile>& files() const { return files_; }

  // One for each of the files that Load has read.
  const std::vector<std::string>& real_paths() const { return real_paths_; }
  const std::vector<std::string>& endings() const { return endings_; }
  // The real path of the folder around all that was given.
  const std::string& top() const { return top_; }
  // The other files in the folders that were given.
  const std::vector<std::string>& resources() const { return resources_; }

  // Null if the language knows no projects.
  const languages::ProjectSupport* support() const { return support_; }

  // For a file that is to be created or changed along with the program, once no more requests are
  // made. Gives its index.
  uint32_t AddFile(SourceFile file);

  // From here on, requests hold the files without their markers.
  const Unmarked& TakeOutMarkers();
  const std::optional<Unmarked>& unmarked() const { return unmarked_; }

  // Whether markers may have caused this syntax error. In a file that parses, anything that looks
  // like a marker is ordinary text, such as part of a comment.
  bool HasMarkersAt(std::optional<Span> error) const {
    return error && !files_[error->file].is_read_only && HasMarkers(files_[error->file]);
  }

  Request request() const {
    return {spec_, unmarked_ ? unmarked_->files() : files_, apis_, modules_, trusts_missing_};
  }
  // A span of the request, in the file as it was given.
  Span AsGiven(Span span) const { return unmarked_ ? unmarked_->ToMarked(span) : span; }

 private:
  std::string spec_;
  std::string top_;
  const languages::ProjectSupport* support_ = nullptr;
  std::vector<SourceFile> files_;
  std::vector<std::string> real_paths_;
  std::vector<std::string> endings_;
  std::vector<std::string> resources_;
  std::vector<std::string> apis_;
  std::vector<RequestModule> modules_;
  bool trusts_missing_ = false;
  std::optional<Unmarked> unmarked_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_WORKSPACE_H_
