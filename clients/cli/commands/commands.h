#ifndef REFSYNTH_CLIENTS_CLI_COMMANDS_COMMANDS_H_
#define REFSYNTH_CLIENTS_CLI_COMMANDS_COMMANDS_H_

#include "clients/cli/commands/options.h"
#include "clients/cli/failure.h"
#include "clients/cli/output/reporter.h"
#include "clients/cli/project/workspace.h"
#include "clients/cli/rpc/client.h"

namespace refsynth::cli {

// What one run of a command works with.
struct Context {
  const Options& options;
  Client client{options};
  Workspace workspace;
  Reporter reporter{workspace, options.json};

  void LoadProgram() {
    const Workspace::Remarks remarks = workspace.Load(options, client);
    for (const std::string& warning : remarks.warnings) reporter.Warn(warning);
    for (const std::string& note : remarks.notes) reporter.Note(note);
  }
};

// Each may throw Failure, or the engine's Error.
ExitCode RunInit(Context& context);
ExitCode RunSpecs(Context& context);
ExitCode RunApi(Context& context);
ExitCode RunCheck(Context& context);
ExitCode RunSynthesize(Context& context);

ExitCode RunLock(Context& context);
ExitCode RunUnlock(Context& context);

ExitCode RunRename(Context& context);
ExitCode RunMove(Context& context);
ExitCode RunMigrate(Context& context);
ExitCode RunReferences(Context& context);
ExitCode RunGuard(Context& context);

// `spec check` and `spec test`.
ExitCode RunSpecCommand(Context& context);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_COMMANDS_COMMANDS_H_
