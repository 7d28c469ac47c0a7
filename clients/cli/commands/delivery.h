// What the commands that edit have in common: they print a diff, or write it.
#ifndef REFSYNTH_CLIENTS_CLI_COMMANDS_DELIVERY_H_
#define REFSYNTH_CLIENTS_CLI_COMMANDS_DELIVERY_H_

#include <algorithm>
#include <string>
#include <vector>

#include "clients/cli/commands/commands.h"
#include "clients/cli/output/console.h"

namespace refsynth::cli {

// People get the first few messages of one kind; programs get all.
template <typename Item>
void ReportSome(Context& context, const std::vector<Item>& items, const std::string& noun) {
  constexpr size_t kMostMessages = 20;
  const size_t shown = context.options.json ? items.size() : std::min(items.size(), kMostMessages);
  for (size_t i = 0; i < shown; ++i) context.reporter.Report(items[i]);
  if (shown == items.size()) return;
  context.reporter.Note("and " + Count(items.size() - shown, "more " + noun) +
                        "; --json lists all");
}

void LoadForEditing(Context& context);

Progress ShownBy(ProgressBar& bar);

ExitCode Refuse(Context& context, const std::vector<Objection>& refusals);

// Adds the new files and the resources that follow to both. Gives the other resources.
std::vector<std::string> AddOtherFiles(Workspace& workspace, Proposal& proposal);
// Drops the changes that change nothing, and tells why the rest cannot be made, if so.
std::optional<Objection> Prune(const std::vector<SourceFile>& files,
                               std::vector<FileChange>& changes);
// `changes` has one entry for each file.
ExitCode Deliver(Context& context, std::vector<FileChange> changes);

// Also makes the new files, takes the resources along, and lists what still spells an old name.
ExitCode DeliverWithNotes(Context& context, Proposal proposal);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_COMMANDS_DELIVERY_H_
