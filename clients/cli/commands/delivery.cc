#include "clients/cli/commands/delivery.h"

#include <filesystem>
#include <set>

#include "absl/strings/str_replace.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/write.h"
#include "clients/cli/output/missing.h"

namespace refsynth::cli {
namespace {

bool IsFilter(const Options& options) {
  return std::count(options.paths.begin(), options.paths.end(), kStandardInput) > 0;
}

void PrintFiltered(Context& context, const std::vector<FileChange>& changes) {
  if (changes.size() > 1) throw BadInput("this edit makes a second file, so '-' cannot filter it");
  const SourceFile& file = context.workspace.files()[0];
  const SourceFile result = WithBytes(file, Apply(file.bytes, changes[0].replacements));
  Print(IsTerminal(Stream::kOutput)
            ? Printable(absl::StrReplaceAll(Decode(result).text(), {{"\r\n", "\n"}, {"\r", "\n"}}))
            : result.bytes);
}

void AddNewFiles(Workspace& workspace, Proposal& proposal) {
  for (NewFile& file : proposal.new_files) {
    const uint32_t index =
        workspace.AddFile({.name = file.name, .encoding = workspace.files()[0].encoding});
    proposal.changes.push_back(
        {index, {{{}, std::move(file.bytes)}}, "", FileChange::Kind::kCreate});
  }
}

// Gives the resources that stay as they are.
std::vector<std::string> FollowWithResources(Workspace& workspace, Proposal& proposal) {
  std::vector<std::string> names = workspace.resources();
  if (proposal.renamed.empty() || workspace.support() == nullptr) return names;
  languages::ResourceInquiry inquiry{.renamed = proposal.renamed, .read = &ReadFile};
  for (const std::string& name : names) inquiry.resources.push_back(RealPath(name));
  if (std::ranges::any_of(proposal.renamed, &QualifiedRenaming::is_package)) {
    const std::vector<SourceFile>& files = workspace.request().files;
    for (size_t file = 0; file < files.size(); ++file) {
      if (files[file].is_read_only) continue;
      inquiry.sources.push_back({workspace.real_paths()[file], Decode(files[file]).text()});
    }
  }
  for (const auto& [resource, new_path, replacements] : workspace.support()->follow(inquiry)) {
    const std::filesystem::path name = std::exchange(names[resource], "");
    FileChange& change = proposal.changes.emplace_back();
    change.file = workspace.AddFile({name, ReadFile(name)});
    for (const auto& [range, bytes] : replacements) change.replacements.push_back({range, bytes});
    if (new_path.empty()) continue;
    const auto way =
        std::filesystem::path(new_path).lexically_relative(RealPath(name).parent_path());
    change.new_name = (name.parent_path() / way).lexically_normal();
    if (RealPath(change.new_name) != new_path) change.new_name = new_path;
  }
  std::erase(names, "");
  return names;
}

}  // namespace

void LoadForEditing(Context& context) {
  const Options& options = context.options;
  if (IsFilter(options) && options.write) throw BadInput("--write cannot change standard input");
  if (IsFilter(options) && options.paths.size() > 1 && !options.json) {
    throw BadInput("'-' filters one file to standard output, so it takes no other PATH");
  }
  context.LoadProgram();
}

Progress ShownBy(ProgressBar& bar) {
  return [&bar](std::string_view phase, uint64_t done, uint64_t total) {
    bar.Update(phase, done, total);
  };
}

ExitCode Refuse(Context& context, const std::vector<Objection>& refusals) {
  ReportSome(context, refusals, "refusal");
  return ExitCode::kNo;
}

std::optional<Objection> Prune(const std::vector<SourceFile>& files,
                               std::vector<FileChange>& changes) {
  std::erase_if(changes, [](const FileChange& change) { return change.is_idle(); });
  for (const FileChange& change : changes) {
    const std::string& name = files[change.file].name;
    const bool leaves = !change.new_name.empty() || change.kind == FileChange::Kind::kDelete;
    if (std::error_code ignored; leaves && std::filesystem::is_symlink(name, ignored)) {
      throw BadInput(name + " has to move, but is a link; give the file that it points to");
    }
  }
  const FileChange* blocked = FindBlockedMove(files, changes);
  if (blocked == nullptr) return std::nullopt;
  const std::string mover = blocked->new_name.empty() ? "a new file would be put"
                                                      : files[blocked->file].name + " would move";
  return Objection{"file_exists", mover + " onto " + NameAfter(files, *blocked) + ", which exists"};
}

std::vector<std::string> AddOtherFiles(Workspace& workspace, Proposal& proposal) {
  std::vector<std::string> resources = FollowWithResources(workspace, proposal);
  AddNewFiles(workspace, proposal);
  return resources;
}

ExitCode Deliver(Context& context, std::vector<FileChange> changes) {
  const Options& options = context.options;
  const std::vector<SourceFile>& files = context.workspace.files();
  if (IsFilter(options) && !options.json) {
    std::erase_if(changes, [](const auto& change) { return change.file > 0 && change.is_idle(); });
    PrintFiltered(context, changes);
    return ExitCode::kDone;
  }
  if (const auto obstacle = Prune(files, changes)) return Refuse(context, {*obstacle});
  if (options.write) {
    std::vector<Diagnostic> warnings;
    for (std::string& text : WriteChanges(files, changes))
      warnings.push_back({spec::Severity::kWarning, std::move(text)});
    ReportSome(context, warnings, "warning");
  }
  if (options.write && !options.json) {
    PrintError("changed " + Count(changes.size(), "file") + "\n");
  } else if (options.command != Command::kLock || !options.json) {
    for (const FileChange& change : changes) context.reporter.Report(change);
  }
  return ExitCode::kDone;
}

ExitCode DeliverWithNotes(Context& context, Proposal proposal) {
  std::vector<std::string> resources = AddOtherFiles(context.workspace, proposal);
  if (const std::string& recipe = context.options.recipe; !recipe.empty()) {
    const std::filesystem::path own = RealPath(recipe);
    std::erase_if(resources, [&](const std::string& name) { return RealPath(name) == own; });
  }
  const ExitCode code = Deliver(context, std::move(proposal.changes));
  if (code != ExitCode::kDone) return code;
  ReportTrusted(proposal.trusted, context.reporter);
  std::vector<Diagnostic> warnings;
  std::vector<Diagnostic> strings;
  for (Diagnostic& note : proposal.notes) {
    (note.severity == spec::Severity::kNote ? strings : warnings).push_back(std::move(note));
  }
  ReportSome(context, warnings, "warning");
  ReportSome(context, strings, "note");
  ReportSome(context, FindMentions(resources, proposal.old_names), "file");
  return code;
}

}  // namespace refsynth::cli
