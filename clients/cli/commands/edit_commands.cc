// The commands that change files, or print how they would.
#include <algorithm>
#include <filesystem>
#include <iterator>
#include <set>
#include <tuple>

#include "absl/strings/str_replace.h"
#include "clients/cli/commands/commands.h"
#include "clients/cli/commands/renamings.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/write.h"
#include "clients/cli/markers/marking.h"
#include "clients/cli/output/console.h"
#include "clients/cli/output/missing.h"

namespace refsynth::cli {
namespace {

// People get this many messages of one kind; programs get all.
constexpr size_t kMostMessages = 20;

bool IsFilter(const Options& options) {
  return std::count(options.paths.begin(), options.paths.end(), kStandardInput) > 0;
}

void LoadForEditing(Context& context) {
  const Options& options = context.options;
  if (IsFilter(options) && options.write) throw BadInput("--write cannot change standard input");
  if (IsFilter(options) && options.paths.size() > 1 && !options.json) {
    throw BadInput("'-' filters one file to standard output, so it takes no other PATH");
  }
  context.LoadProgram();
}

template <typename Item>
void ReportSome(Context& context, const std::vector<Item>& items, const std::string& noun) {
  const size_t shown = context.options.json ? items.size() : std::min(items.size(), kMostMessages);
  for (size_t i = 0; i < shown; ++i) context.reporter.Report(items[i]);
  if (shown == items.size()) return;
  context.reporter.Note("and " + Count(items.size() - shown, "more " + noun) +
                        "; --json lists all");
}

ExitCode Refuse(Context& context, const std::vector<Objection>& refusals) {
  ReportSome(context, refusals, "refusal");
  return ExitCode::kNo;
}

void PrintFiltered(Context& context, const FileChange& change) {
  const SourceFile& file = context.workspace.files()[change.file];
  const SourceFile result = WithBytes(file, Apply(file.bytes, change.replacements));
  Print(IsTerminal(Stream::kOutput)
            ? Printable(absl::StrReplaceAll(Decode(result).text(), {{"\r\n", "\n"}, {"\r", "\n"}}))
            : result.bytes);
}

// `changes` has one entry for each file.
ExitCode Deliver(Context& context, std::vector<FileChange> changes) {
  const Options& options = context.options;
  const std::vector<SourceFile>& files = context.workspace.files();
  if (IsFilter(options) && !options.json) {
    PrintFiltered(context, changes[0]);
    return ExitCode::kDone;
  }
  std::erase_if(changes, [](const FileChange& change) {
    return change.replacements.empty() && change.new_name.empty();
  });
  for (const FileChange& change : changes) {
    const std::string& name = files[change.file].name;
    if (std::error_code ignored;
        !change.new_name.empty() && std::filesystem::is_symlink(name, ignored)) {
      throw BadInput(name + " has to move, but is a link; give the file that it points to");
    }
  }
  if (const FileChange* blocked = FindBlockedMove(files, changes)) {
    const std::string move = files[blocked->file].name + " would move onto " + blocked->new_name;
    return Refuse(context, {{"file_exists", move + ", which exists"}});
  }
  if (options.write) WriteChanges(files, changes);
  if (options.write && !options.json) {
    PrintError("changed " + Count(changes.size(), "file") + "\n");
  } else if (options.command != Command::kLock || !options.json) {
    for (const FileChange& change : changes) context.reporter.Report(change);
  }
  return ExitCode::kDone;
}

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

Progress ShownBy(ProgressBar& bar) {
  return [&bar](std::string_view phase, uint64_t done, uint64_t total) {
    bar.Update(phase, done, total);
  };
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
  for (const auto& [file, replacements, new_name] : proposal.changes) {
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

ExitCode DeliverWithNotes(Context& context, Proposal proposal) {
  const ExitCode code = Deliver(context, std::move(proposal.changes));
  if (code != ExitCode::kDone) return code;
  ReportTrusted(proposal.trusted, context.reporter);
  std::vector<Diagnostic> warnings;
  std::vector<Diagnostic> strings;
  for (Diagnostic& note : proposal.notes) {
    (note.severity == spec::Severity::kNote ? strings : warnings).push_back(std::move(note));
  }
  ReportSome(context, warnings, "warning");
  ReportSome(context, strings, "string");
  ReportSome(context, FindMentions(context.workspace.resources(), proposal.old_names), "file");
  return code;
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

ExitCode RunRename(Context& context) {
  LoadForEditing(context);
  const std::vector<Renaming> renamings = ReadRenamings(context.options, context.workspace.files());
  Proposal proposal;
  try {
    ProgressBar bar("rename");
    proposal = context.client.Rename(context.workspace.request(), renamings, ShownBy(bar));
  } catch (const SyntaxFailure& failure) {
    if (!context.workspace.HasMarkersAt(failure.span())) throw;
    throw BadInput(std::string(failure.what()) +
                       "; the file has markers, so run 'refsynth unlock' first, or edit the name "
                       "before its [[@ marker",
                   failure.span());
  }
  if (!proposal.refusals.empty()) return Refuse(context, proposal.refusals);
  return DeliverWithNotes(context, std::move(proposal));
}

}  // namespace refsynth::cli
