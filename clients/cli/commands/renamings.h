#ifndef REFSYNTH_CLIENTS_CLI_COMMANDS_RENAMINGS_H_
#define REFSYNTH_CLIENTS_CLI_COMMANDS_RENAMINGS_H_

#include <vector>

#include "clients/cli/commands/options.h"
#include "engine/refactor/program.h"
#include "engine/refactor/rename.h"

namespace refsynth::cli {

// Both give positions as offsets in `files`, and throw Failure.

// What --at, --symbol, --to and --batch ask for.
std::vector<Renaming> ReadRenamings(const Options& options, const std::vector<SourceFile>& files);

// The one declaration that --at or --symbol names.
Subject ReadSubject(const Options& options, const std::vector<SourceFile>& files);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_COMMANDS_RENAMINGS_H_
