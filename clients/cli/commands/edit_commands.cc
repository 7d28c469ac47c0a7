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
#include "clients/cli/output/console.h"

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
  context.workspace.Load(options, context.client);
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
  const SourceFile result{file.name, Apply(file.bytes, change.replacements)};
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

// With --json, the references are printed as they arrive.
LockResult FindReferences(Context& context) {
  const Options& options = context.options;
  LockResult whole;
  ProgressBar bar("lock");
  const auto take_part = [&](LockResult part) {
    if (options.json) {
      bar.Stop();
      for (const Reference& reference : part.references) context.reporter.Report(reference);
      context.reporter.Flush();
    }
    if (!options.json || options.write) {
      std::move(part.references.begin(), part.references.end(),
                std::back_inserter(whole.references));
    }
    std::move(part.diagnostics.begin(), part.diagnostics.end(),
              std::back_inserter(whole.diagnostics));
  };
  // Only the parser can tell markers from strings and comments that look like them.
  try {
    context.client.Lock(context.workspace.request(), take_part);
    return whole;
  } catch (const SyntaxFailure& failure) {
    if (!context.workspace.HasMarkersAt(failure.span())) throw;
  }
  for (const Reference& lock : context.workspace.TakeOutMarkers().locks()) {
    if (lock.name.start < lock.name.end) continue;
    throw BadInput("this reference is erased; run 'refsynth unlock' first", lock.name);
  }
  context.client.Lock(context.workspace.request(), take_part);
  return whole;
}

// Locking again would forget a lock that the text no longer meets.
void RequireLocksMet(const Unmarked& unmarked, const std::vector<Reference>& references) {
  std::set<std::tuple<Span, Target, std::string>> met;
  for (const auto& [name, target, receiver] : references) met.emplace(name, target, receiver);
  for (const Reference& lock : unmarked.locks()) {
    if (!lock.target.known() || !met.contains({lock.name, lock.target, lock.receiver})) {
      throw BadInput(
          "this name is locked to another declaration than it now refers to; run "
          "'refsynth unlock' first",
          lock.name);
    }
  }
}

Progress ShownBy(ProgressBar& bar) {
  return [&bar](std::string_view phase, uint64_t done, uint64_t total) {
    bar.Update(phase, done, total);
  };
}

std::vector<Objection> RefusalsOfBrokenLocks(const Unmarked& unmarked) {
  std::vector<Objection> refusals;
  for (const auto& [lock, message, copies] : unmarked.broken()) {
    refusals.push_back({copies.empty() ? "declaration_deleted" : "declaration_copied", message,
                        lock, unmarked.locks()[lock].name});
    if (copies.empty()) continue;
    refusals.back().target.name = copies[0];
    refusals.back().culprit.name = copies[1];
  }
  return refusals;
}

}  // namespace

ExitCode RunLock(Context& context) {
  LoadForEditing(context);
  const LockResult result = FindReferences(context);
  ReportSome(context, result.diagnostics, "message");
  if (context.options.json && !context.options.write) return ExitCode::kDone;

  const std::optional<Unmarked>& unmarked = context.workspace.unmarked();
  if (unmarked) RequireLocksMet(*unmarked, result.references);
  const std::vector<SourceFile>& files = context.workspace.request().files;
  Marking marking = unmarked ? Mark(files, result.references, unmarked->markers())
                             : Mark(files, result.references);
  if (!marking.unmarked.empty()) {
    context.reporter.Note(
        Count(marking.unmarked.size(), "unknown reference") + " got no marker; the first is here",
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
  const Unmarked& unmarked = context.workspace.TakeOutMarkers();
  if (!unmarked.broken().empty()) return Refuse(context, RefusalsOfBrokenLocks(unmarked));
  ProgressBar bar("unlock");
  Proposal proposal =
      context.client.Unlock(context.workspace.request(), unmarked.locks(), ShownBy(bar));
  bar.Stop();
  if (!proposal.refusals.empty()) return Refuse(context, proposal.refusals);
  for (FileChange& change : proposal.changes) {
    change.replacements = unmarked.Unmark(change.file, change.replacements);
  }
  return Deliver(context, std::move(proposal.changes));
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
  return Deliver(context, std::move(proposal.changes));
}

}  // namespace refsynth::cli
