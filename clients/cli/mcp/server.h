#ifndef REFSYNTH_CLIENTS_CLI_MCP_SERVER_H_
#define REFSYNTH_CLIENTS_CLI_MCP_SERVER_H_

#include "clients/cli/commands/options.h"
#include "clients/cli/failure.h"

namespace refsynth::cli {

// Speaks the Model Context Protocol on standard input and output, until the input ends.
ExitCode ServeMcp(const Options& options);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MCP_SERVER_H_
