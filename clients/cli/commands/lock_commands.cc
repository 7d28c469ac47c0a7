// The commands that put markers in and take them out.
#include <algorithm>
#include <iterator>

#include "clients/cli/commands/commands.h"
#include "clients/cli/commands/delivery.h"
#include "clients/cli/markers/marking.h"
#include "clients/cli/output/console.h"

namespace refsynth::cli {
namespace {

// Only the parser can tell markers from strings and comments that look like them.
template <typename Call>
auto WithOrWithoutMarkers(Context& context, Call call) {
  try {
    if (!context.workspace.unmarked()) return call();
  } catch (const SyntaxFailure& failure) {
    if (!context.workspace.HasMarkersAt(failure.span())) throw;
  }
  for (const UseLock& lock : context.workspace.TakeOutMarkers().locks().uses) {
    if (!lock.token.range().empty() || lock.kind != UseLock::Kind::kReference) continue;
    throw BadInput("this reference is erased; run 'refsynth unlock' first", lock.token);
  }
  return call();
}

// The references are printed as they arrive.
std::vector<Diagnostic> PrintReferences(Context& context) {
  std::vector<Diagnostic> diagnostics;
  ProgressBar bar("lock");
  context.client.Lock(context.workspace.request(), [&](LockResult part) {
    bar.Stop();
    for (const Reference& reference : part.references) context.reporter.Report(reference);
    context.reporter.Flush();
    std::ranges::move(part.diagnostics, std::back_inserter(diagnostics));
  });
  return diagnostics;
}

Proposal UnlockReferences(Context& context, const Unmarked& unmarked, const Progress& progress) {
  std::vector<BrokenLock> broken;
  const std::vector<Reference> references = unmarked.References(broken);
  if (broken.empty())
    return context.client.Unlock(context.workspace.request(), references, progress);
  Proposal proposal;
  for (const auto& [lock, message, copies] : broken) {
    proposal.refusals.push_back({copies.empty() ? "declaration_deleted" : "declaration_copied",
                                 message, lock, references[lock].name});
    if (copies.empty()) continue;
    proposal.refusals.back().target.name = copies[0];
    proposal.refusals.back().culprit.name = copies[1];
  }
  return proposal;
}

Proposal Unlock(Context& context, const Unmarked& unmarked) {
  ProgressBar bar("unlock");
  if (!unmarked.is_complete()) return UnlockReferences(context, unmarked, ShownBy(bar));
  Proposal proposal =
      context.client.Unlock(context.workspace.request(), unmarked.locks(), ShownBy(bar));
  for (Objection& refusal : proposal.refusals) {
    if (refusal.lock) refusal.lock = unmarked.ReferenceIndex(*refusal.lock);
  }
  return proposal;
}

// Locking again would forget a lock that the text no longer meets.
void RequireLocksMet(Context& context, const Unmarked& unmarked) {
  const Proposal proposal = Unlock(context, unmarked);
  const std::string message = "the text no longer meets its locks; run 'refsynth unlock' first";
  if (!proposal.refusals.empty()) {
    const Objection& first = proposal.refusals[0];
    throw BadInput(message, first.reference ? first.reference : first.target.name);
  }
  for (const auto& [file, replacements, new_name, kind] : proposal.changes) {
    if (replacements.empty() && new_name.empty()) continue;
    const Range range = replacements.empty() ? Range{} : replacements[0].range;
    throw BadInput(message, Span{file, range.start, range.end});
  }
}

void NoteUnknown(Context& context, const Locks& locks) {
  const auto is_unknown = [](const UseLock& lock) { return lock.target.empty(); };
  const auto first = std::ranges::find_if(locks.uses, is_unknown);
  if (first == locks.uses.end()) return;
  context.reporter.Note(
      "the program has " +
          Count(std::count_if(first, locks.uses.end(), is_unknown), "unknown reference") +
          ", and unlock refuses an edit that could affect one; the first is here",
      first->token);
}

}  // namespace

ExitCode RunLock(Context& context) {
  LoadForEditing(context);
  if (context.options.json) {
    ReportSome(context, WithOrWithoutMarkers(context, [&] { return PrintReferences(context); }),
               "message");
    if (!context.options.write) return ExitCode::kDone;
  }
  LockAllResult result = WithOrWithoutMarkers(context, [&] {
    const ProgressBar bar("lock");
    return context.client.LockAll(context.workspace.request());
  });
  if (!context.options.json) ReportSome(context, result.diagnostics, "message");
  const std::optional<Unmarked>& unmarked = context.workspace.unmarked();
  if (unmarked) RequireLocksMet(context, *unmarked);
  NoteUnknown(context, result.locks);
  const std::vector<SourceFile>& files = context.workspace.request().files;
  Marking marking =
      Mark(files, std::move(result.locks),
           unmarked ? unmarked->locks().declarations : std::vector<DeclarationLock>());
  if (!marking.unmarked.empty()) {
    context.reporter.Note(
        Count(marking.unmarked.size(), "reference") + " could not be marked; the first is here",
        marking.unmarked[0]);
  }
  std::vector<FileChange> changes;
  for (uint32_t file = 0; file < files.size(); ++file) {
    std::vector<Replacement>& insertions = marking.insertions[file];
    changes.push_back(
        {file, unmarked ? unmarked->Unmark(file, insertions) : std::move(insertions)});
  }
  return Deliver(context, std::move(changes));
}

ExitCode RunUnlock(Context& context) {
  LoadForEditing(context);
  if (context.options.strip) {
    const Unmarked unmarked(context.workspace.files());
    std::vector<FileChange> changes;
    for (uint32_t file = 0; file < unmarked.files().size(); ++file)
      changes.push_back({file, unmarked.Unmark(file, {})});
    return Deliver(context, std::move(changes));
  }
  const Unmarked& unmarked = context.workspace.TakeOutMarkers();
  Proposal proposal = Unlock(context, unmarked);
  if (!proposal.refusals.empty()) return Refuse(context, proposal.refusals);
  for (FileChange& change : proposal.changes) {
    change.replacements = unmarked.Unmark(change.file, change.replacements);
  }
  return DeliverWithNotes(context, std::move(proposal));
}

}  // namespace refsynth::cli
