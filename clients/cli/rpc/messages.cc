#include "clients/cli/rpc/messages.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "clients/cli/files/files.h"
#include "clients/cli/output/console.h"
#include "engine/text/words.h"
#include "service/convert/lock_messages.h"

namespace refsynth::cli {
namespace {

constexpr char kReadOnlyFault[] =
    "a change to a read-only file; is the server older than this command?";

void WriteSpan(Span span, v1::Span& message) {
  message.set_file(span.file);
  message.set_start(span.start);
  message.set_end(span.end);
}

void WriteAllButContents(const SourceFile& file, v1::File& message) {
  message.set_name(ToUtf8(file.name));
  message.set_module(file.module);
  message.set_read_only(file.is_read_only);
  message.set_optional(file.is_optional);
  message.set_encoding(ToUtf8(file.encoding));
  message.set_settings(ToUtf8(file.settings));
}

std::string ReasonWord(const std::string& enum_name) {
  constexpr std::string_view kPrefixEnd = "_REASON_";
  const size_t at = enum_name.find(kPrefixEnd);
  if (at == std::string::npos) return "unspecified";
  return absl::AsciiStrToLower(enum_name.substr(at + kPrefixEnd.size()));
}

// Where `name` is, if a file that stems from `origin` may go there: it has the same ending, is not
// hidden, and leaves only folders whose names `origin` spells, as it does those of its package.
std::optional<std::string> PlaceNear(const SourceFile& origin, const std::filesystem::path& name) {
  const std::filesystem::path folder = std::filesystem::path(origin.name).parent_path();
  if (name.is_absolute() != folder.is_absolute() || name.string().find('\0') != std::string::npos ||
      name.extension() != ToUtf8(std::filesystem::path(origin.name).extension().string())) {
    return std::nullopt;
  }
  // The server knows the names as UTF-8 only, so the part that stays is taken from the old name.
  std::filesystem::path place;
  auto kept = folder.begin();
  auto part = name.begin();
  for (; kept != folder.end() && part != name.end() && *part == ToUtf8(kept->string());
       ++kept, ++part) {
    place /= *kept;
  }
  const std::string text = kept == folder.end() ? "" : Decode(origin).text();
  for (; kept != folder.end(); ++kept) {
    if (!HasWord(text, kept->string())) return std::nullopt;
  }
  if (part == name.end()) return std::nullopt;
  for (; part != name.end(); ++part) {
    if (part->empty() || part->string().starts_with('.')) return std::nullopt;
    place /= *part;
  }
  return place;
}

// It becomes a file's name, or a folder's.
void RequirePlainName(const std::string& name) {
  RequireOfAnswer(
      !name.empty() && !name.starts_with('.') &&
          std::ranges::none_of(name, [](char c) { return c == '/' || absl::ascii_iscntrl(c); }),
      "a name that no class can have");
}

}  // namespace

void RequireOfAnswer(bool holds, const char* fault) {
  if (!holds) throw Failure(ExitCode::kLimit, std::string("the server's answer has ") + fault);
}

void AddProgram(const Request& request, v1::Program& program) {
  for (const SourceFile& file : request.files) WriteAllButContents(file, *program.add_files());
  for (const RequestModule& module : request.modules) {
    v1::Module& message = *program.add_modules();
    message.set_name(ToUtf8(module.name));
    message.mutable_dependencies()->Add(module.dependencies.begin(), module.dependencies.end());
    message.mutable_apis()->Add(module.apis.begin(), module.apis.end());
  }
  program.set_trust_missing(request.trusts_missing);
}

void AddEarlier(const EarlierVersion& version, v1::Program& program) {
  for (const SourceFile& file : version.files) {
    v1::File& message = *program.add_files();
    WriteAllButContents(file, message);
    *(file.is_aterm ? message.mutable_aterm() : message.mutable_source()) = file.bytes;
  }
  for (const std::string& name : version.same) {
    v1::File& message = *program.add_files();
    message.set_name(ToUtf8(name));
    message.set_same(true);
  }
}

void AddLocks(const std::vector<Reference>& locks,
              google::protobuf::RepeatedPtrField<v1::Reference>& messages) {
  for (const Reference& lock : locks) {
    v1::Reference& message = *messages.Add();
    WriteSpan(lock.name, *message.mutable_name());
    if (lock.target.name) {
      WriteSpan(*lock.target.name, *message.mutable_target()->mutable_name());
    } else {
      message.mutable_target()->set_symbol(ToUtf8(lock.target.symbol));
    }
    if (!lock.receiver.empty()) message.set_receiver(lock.receiver);
  }
}

void AddLocks(const Locks& locks, v1::Locks& message) {
  const auto add = [](const auto& lock, auto& out) {
    WriteSpan(lock.token, *out.mutable_token());
    service::WriteLock(lock, out);
  };
  for (const DeclarationLock& lock : locks.declarations) add(lock, *message.add_declarations());
  for (const UseLock& lock : locks.uses) add(lock, *message.add_uses());
}

// What goes into a marker must not be able to end it.
void AnswerReader::ReadInto(const v1::Locks& message, Locks& locks) const {
  const auto check = [](const std::string& word) {
    RequireOfAnswer(
        word.starts_with(kLibraryIdPrefix) ||
            std::ranges::all_of(word, [](char c) { return absl::ascii_isalnum(c) || c == '_'; }),
        "a lock that no marker can spell");
  };
  for (const v1::DeclarationLock& item : message.declarations()) {
    ForEachId(locks.declarations.emplace_back(service::ReadLock(item, ReadWritable(item.token()))),
              check);
  }
  for (const v1::UseLock& item : message.uses()) {
    ForEachId(locks.uses.emplace_back(service::ReadLock(item, ReadWritable(item.token()))), check);
    for (const std::string* word : {&item.signature(), &item.receiver(), &item.manner()})
      check(*word);
  }
}

uint32_t AnswerReader::LockIndex(uint32_t lock) const {
  RequireOfAnswer(lock < locks_, "a lock that was not sent");
  return lock;
}

Span AnswerReader::Read(const v1::Span& span) const {
  RequireOfAnswer(span.file() < files_.size() && span.start() <= span.end() &&
                      span.end() <= files_[span.file()].bytes.size(),
                  "a range outside the files");
  return {span.file(), span.start(), span.end()};
}

Span AnswerReader::ReadWritable(const v1::Span& span) const {
  const Span result = Read(span);
  RequireOfAnswer(!files_[result.file].is_read_only, kReadOnlyFault);
  return result;
}

Missing AnswerReader::Read(const v1::Missing& missing) const {
  return {missing.name(), missing.package(), Read(missing.span())};
}

// A kind that this version does not know counts as a new error.
Finding AnswerReader::Read(const v1::Finding& finding,
                           const std::vector<EarlierVersion>& earlier) const {
  RequireOfAnswer(finding.earlier() < earlier.size(), "a version that was not sent");
  const bool is_known = finding.kind() > 0 && finding.kind() <= v1::FINDING_KIND_NEW_ERROR;
  Finding result{
      .kind = is_known ? static_cast<Finding::Kind>(finding.kind() - 1) : Finding::Kind::kNewError,
      .message = finding.message(),
      .place = Read(finding.place()),
      .meant = Read(finding.meant()),
      .means = Read(finding.means()),
      .edit = Read(finding.edit()),
      .cause = finding.cause(),
      .earlier = finding.earlier()};
  if (finding.has_deleted())
    result.deleted = AnswerReader(earlier[finding.earlier()].files).Read(finding.deleted());
  return result;
}

Target AnswerReader::Read(const v1::Target& target) const {
  if (target.has_name()) return {.name = Read(target.name())};
  return {.symbol = target.symbol()};
}

Reference AnswerReader::Read(const v1::Reference& reference) const {
  return {Read(reference.name()), Read(reference.target()), reference.receiver()};
}

Diagnostic AnswerReader::Read(const v1::Diagnostic& diagnostic) const {
  Diagnostic result{.message = diagnostic.message(), .rule = diagnostic.rule()};
  if (diagnostic.severity() == v1::SEVERITY_WARNING) result.severity = spec::Severity::kWarning;
  if (diagnostic.severity() == v1::SEVERITY_NOTE) result.severity = spec::Severity::kNote;
  if (diagnostic.has_span()) result.span = Read(diagnostic.span());
  return result;
}

std::optional<SynthesisResult> AnswerReader::Read(const v1::SynthesisEvent& event) const {
  if (event.has_diagnostic()) return Read(event.diagnostic());
  if (event.has_lock_end()) {
    const v1::LockEnd& end = event.lock_end();
    return EndedLock{LockIndex(end.lock()), ReasonWord(v1::LockEndReason_Name(end.reason())),
                     end.message(), Read(end.culprit())};
  }
  if (!event.has_candidate()) return std::nullopt;
  const v1::Candidate& candidate = event.candidate();
  FoundCandidate found{LockIndex(candidate.lock()), Read(candidate.replaces()), candidate.text()};
  for (const v1::Target& step : candidate.path()) found.path.push_back(Read(step));
  return found;
}

uint32_t AnswerReader::WritableFile(uint32_t file) const {
  RequireOfAnswer(file < files_.size(), "a file that was not sent");
  RequireOfAnswer(!files_[file].is_read_only, kReadOnlyFault);
  return file;
}

void AnswerReader::ReadFileChanges(const v1::Outcome& outcome, Proposal& proposal) const {
  for (const v1::FileMove& move : outcome.moves()) {
    const auto place = PlaceNear(files_[WritableFile(move.file())], move.new_name());
    RequireOfAnswer(place.has_value(), "a file that moves out of its source folder");
    proposal.changes[move.file()].new_name = place.value_or("");
  }
  for (const uint32_t file : outcome.deleted_files()) {
    const auto size = static_cast<uint32_t>(files_[WritableFile(file)].bytes.size());
    proposal.changes[file] = {file, {{{0, size}}}, "", FileChange::Kind::kDelete};
  }
  for (const v1::NewFile& file : outcome.new_files()) {
    std::optional<std::string> place;
    for (auto origin = files_.begin(); origin != files_.end() && !place; ++origin) {
      if (!origin->is_read_only) place = PlaceNear(*origin, file.name());
    }
    RequireOfAnswer(place.has_value(), "a new file outside the source folders");
    proposal.new_files.push_back({place.value_or(""), file.source()});
  }
  for (const v1::QualifiedRenaming& item : outcome.renamed()) {
    RequirePlainName(item.new_name());
    proposal.renamed.push_back({item.old_name(), item.new_name(), item.is_package()});
  }
}

void AnswerReader::ReadInto(const v1::Outcome& outcome, Proposal& proposal) const {
  for (const v1::Edit& edit : outcome.edits()) {
    const Span span = ReadWritable(edit.span());
    std::vector<Replacement>& replacements = proposal.changes[span.file].replacements;
    RequireOfAnswer(replacements.empty() || replacements.back().range.end <= span.start,
                    "edits that overlap");
    replacements.push_back({span.range(), edit.replacement()});
  }
  ReadFileChanges(outcome, proposal);
  for (const v1::Refusal& refusal : outcome.refusals()) {
    Objection& objection = proposal.refusals.emplace_back();
    objection.reason = ReasonWord(v1::RefusalReason_Name(refusal.reason()));
    objection.message = refusal.message();
    if (refusal.has_lock()) objection.lock = LockIndex(refusal.lock());
    if (refusal.has_reference()) objection.reference = Read(refusal.reference());
    objection.target = Read(refusal.target());
    objection.culprit = Read(refusal.culprit());
  }
  proposal.old_names.insert(proposal.old_names.end(), outcome.old_names().begin(),
                            outcome.old_names().end());
  for (const v1::Diagnostic& note : outcome.notes()) proposal.notes.push_back(Read(note));
  for (const v1::Missing& item : outcome.trusted()) proposal.trusted.push_back(Read(item));
}

}  // namespace refsynth::cli
