#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_EARLIER_VERSION_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_EARLIER_VERSION_H_

#include <vector>

#include "clients/cli/project/snapshot.h"
#include "clients/cli/project/workspace.h"

namespace refsynth::cli {

// The program as a snapshot has it. What the snapshot cannot know, such as a file that the build
// generates, counts as unchanged. Throws Failure.
EarlierVersion ReadEarlierVersion(const Snapshot& snapshot, const Workspace& workspace,
                                  const Options& options);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_EARLIER_VERSION_H_
