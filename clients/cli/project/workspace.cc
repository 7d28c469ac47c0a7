#include "clients/cli/project/workspace.h"

#include <algorithm>
#include <iterator>

#include "clients/cli/files/files.h"
#include "clients/cli/project/libraries.h"
#include "clients/cli/project/listing.h"
#include "clients/cli/project/program_choice.h"
#include "clients/cli/project/spec_choice.h"

namespace refsynth::cli {

const Unmarked& Workspace::TakeOutMarkers() {
  Unmarked unmarked(files_);
  // Its place is one in the marked file.
  unmarked.RejectDoubleLocks();
  return unmarked_.emplace(std::move(unmarked));
}

uint32_t Workspace::AddFile(SourceFile file) {
  files_.push_back(std::move(file));
  return files_.size() - 1;
}

Workspace::Remarks Workspace::Load(const Options& options, Client& client) {
  Remarks remarks;
  const std::vector<Listing> listings = ListPaths(options, remarks.warnings);
  spec_ = options.spec.empty() ? GuessSpec(options, listings, client.Specs()) : options.spec;
  const SpecInfo& spec = FindSpec(spec_, client.Specs());
  support_ = languages::FindProjectSupport(spec.front_end);
  WarnOfLinks(listings, spec.file_endings, remarks.warnings);
  std::vector<std::string> folders;
  for (const Listing& listing : listings) {
    folders.push_back(listing.is_folder
                          ? listing.real_path
                          : std::filesystem::path(listing.real_path).parent_path().string());
  }
  top_ = CommonFolder(folders);
  ChosenProgram program = ChooseProgram(options, listings, spec);
  std::ranges::move(program.warnings, std::back_inserter(remarks.warnings));
  files_ = std::move(program.files);
  real_paths_ = std::move(program.real_paths);
  endings_ = spec.file_endings;
  resources_ = std::move(program.resources);
  remarks.notes = std::move(program.notes);
  trusts_missing_ = options.trust_missing;
  // Taking markers out needs no libraries.
  if (options.strip) return {.warnings = std::move(remarks.warnings)};

  LibraryChoice choice{
      .jdk = program.jdk, .release = program.release, .is_remote = !options.remote.address.empty()};
  for (SourceModule& module : program.modules) {
    choice.class_paths.push_back(std::move(module.class_path));
  }
  Libraries libraries = ReadLibraries(choice, spec);
  apis_ = std::move(libraries.apis);
  std::ranges::move(libraries.warnings, std::back_inserter(remarks.warnings));
  if (program.modules.size() == 1) return remarks;
  for (size_t i = 0; i < program.modules.size(); ++i) {
    modules_.push_back({program.modules[i].name, std::move(program.modules[i].dependencies),
                        std::move(libraries.class_paths[i])});
  }
  return remarks;
}

}  // namespace refsynth::cli
