// The commands that name a declaration or a recipe, and need no markers.
#include "clients/cli/commands/commands.h"
#include "clients/cli/commands/delivery.h"
#include "clients/cli/commands/renamings.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

template <typename Call>
auto OnUnmarkedFiles(Context& context, const std::string& label, const Call& call) {
  try {
    ProgressBar bar(label);
    return call(context.workspace.request(), ShownBy(bar));
  } catch (const SyntaxFailure& failure) {
    if (!context.workspace.HasMarkersAt(failure.span())) throw;
    const bool renames = context.options.command == Command::kRename;
    throw BadInput(std::string(failure.what()) +
                       "; the file has markers, so run 'refsynth unlock' first" +
                       (renames ? ", or edit the name before its [[@ marker" : ""),
                   failure.span());
  }
}

template <typename What>
ExitCode Edit(Context& context, const std::string& label,
              Proposal (Client::*method)(const Request&, const What&, const Progress&),
              const What& what) {
  Proposal proposal =
      OnUnmarkedFiles(context, label, [&](const Request& request, const Progress& progress) {
        return (context.client.*method)(request, what, progress);
      });
  if (!proposal.refusals.empty()) return Refuse(context, proposal.refusals);
  return DeliverWithNotes(context, std::move(proposal));
}

}  // namespace

ExitCode RunRename(Context& context) {
  LoadForEditing(context);
  return Edit(context, "rename", &Client::Rename,
              ReadRenamings(context.options, context.workspace.files()));
}

ExitCode RunMove(Context& context) {
  const Options& options = context.options;
  if (options.to.size() != 1) throw BadInput("give one --to: a package or a class");
  LoadForEditing(context);
  return Edit(context, "move", &Client::Relocate,
              Move{ReadSubject(options, context.workspace.files()), options.to[0]});
}

ExitCode RunMigrate(Context& context) {
  const Options& options = context.options;
  const Recipe recipe{Decode({options.recipe, ReadFile(options.recipe)}).text(),
                      options.recipe_name, options.skip_unsupported};
  LoadForEditing(context);
  return Edit(context, "migrate", &Client::Migrate, recipe);
}

ExitCode RunReferences(Context& context) {
  context.LoadProgram();
  const Subject subject = ReadSubject(context.options, context.workspace.files());
  const Uses uses =
      OnUnmarkedFiles(context, "references", [&](const Request& request, const Progress&) {
        return context.client.FindReferences(request, subject);
      });
  for (const Reference& use : uses.references) context.reporter.ReportUse(use);
  for (const Span name : uses.unknown) {
    context.reporter.Note("this reference is unknown, and could be a use too", name);
  }
  ReportSome(context, uses.warnings, "warning");
  return ExitCode::kDone;
}

}  // namespace refsynth::cli
