#ifndef REFSYNTH_CLIENTS_CLI_COMMANDS_RENAMINGS_H_
#define REFSYNTH_CLIENTS_CLI_COMMANDS_RENAMINGS_H_

#include <vector>

#include "clients/cli/commands/options.h"
#include "engine/refactor/program.h"
#include "engine/refactor/rename.h"

namespace refsynth::cli {

// What --at, --to and --batch ask for, as offsets in `files`. Throws Failure.
std::vector<Renaming> ReadRenamings(const Options& options, const std::vector<SourceFile>& files);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_COMMANDS_RENAMINGS_H_
