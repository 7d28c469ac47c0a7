// What the command `guard` and the tool of that name have in common.
#ifndef REFSYNTH_CLIENTS_CLI_COMMANDS_GUARDING_H_
#define REFSYNTH_CLIENTS_CLI_COMMANDS_GUARDING_H_

#include <string>
#include <vector>

#include "clients/cli/output/findings.h"
#include "clients/cli/project/workspace.h"

namespace refsynth::cli {

struct Guarded {
  GuardAnswer answer;
  // One for each of the answer's findings.
  std::vector<PlacedFinding> findings;
  // False if there is no earlier version, as before the first commit.
  bool has_compared = false;

  // Such as "2 findings among 1204 uses".
  std::string Summary() const;
};

// Compares the loaded program with the versions that the options name.
Guarded GuardProgram(const Options& options, const Workspace& workspace, Client& client,
                     const Progress& progress);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_COMMANDS_GUARDING_H_
