// Reads the compiled code that a program uses.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_LIBRARIES_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_LIBRARIES_H_

#include "clients/cli/rpc/client.h"
#include "languages/builtin.h"

namespace refsynth::cli {

using languages::Libraries;
using languages::LibraryChoice;

// Throws Failure if the spec takes no libraries and some are chosen, and Error if the
// platform cannot be read.
Libraries ReadLibraries(const LibraryChoice& choice, const SpecInfo& spec);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_LIBRARIES_H_
