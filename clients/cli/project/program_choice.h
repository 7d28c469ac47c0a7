// Which files, in which modules, make the program. docs/projects.md has the rules.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_PROGRAM_CHOICE_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_PROGRAM_CHOICE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "clients/cli/commands/options.h"
#include "clients/cli/project/listing.h"
#include "clients/cli/project/sources.h"
#include "clients/cli/rpc/client.h"

namespace refsynth::cli {

struct ChosenProgram {
  std::vector<SourceFile> files;
  std::vector<std::string> real_paths;
  // At least one, and none without a file.
  std::vector<SourceModule> modules;
  // The other files in the folders that were given.
  std::vector<std::string> resources;
  std::string jdk;
  uint32_t release = 0;
  // For people.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// Reads the files. Throws Failure.
ChosenProgram ChooseProgram(const Options& options, const std::vector<Listing>& listings,
                            const SpecInfo& spec);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_PROGRAM_CHOICE_H_
