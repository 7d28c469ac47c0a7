#include "clients/cli/rpc/messages.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "clients/cli/output/console.h"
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

std::string ReasonWord(const std::string& enum_name) {
  constexpr std::string_view kPrefixEnd = "_REASON_";
  const size_t at = enum_name.find(kPrefixEnd);
  if (at == std::string::npos) return "unspecified";
  return absl::AsciiStrToLower(enum_name.substr(at + kPrefixEnd.size()));
}

}  // namespace

void RequireOfAnswer(bool holds, const char* fault) {
  if (!holds) throw Failure(ExitCode::kLimit, std::string("the server's answer has ") + fault);
}

void AddProgram(const Request& request, v1::Program& program) {
  for (const SourceFile& file : request.files) {
    v1::File& message = *program.add_files();
    message.set_name(ToUtf8(file.name));
    *(file.is_aterm ? message.mutable_aterm() : message.mutable_source()) = file.bytes;
    message.set_module(file.module);
    message.set_read_only(file.is_read_only);
    message.set_optional(file.is_optional);
    message.set_encoding(ToUtf8(file.encoding));
    message.set_settings(ToUtf8(file.settings));
  }
  for (const RequestModule& module : request.modules) {
    v1::Module& message = *program.add_modules();
    message.set_name(ToUtf8(module.name));
    message.mutable_dependencies()->Add(module.dependencies.begin(), module.dependencies.end());
    message.mutable_apis()->Add(module.apis.begin(), module.apis.end());
  }
  program.set_trust_missing(request.trusts_missing);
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

std::optional<Finding> AnswerReader::Read(const v1::SynthesisEvent& event) const {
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

std::string AnswerReader::NewName(const v1::FileMove& move) const {
  RequireOfAnswer(move.file() < files_.size(), "a file that was not sent");
  RequireOfAnswer(!files_[move.file()].is_read_only, kReadOnlyFault);
  const std::filesystem::path old_name = files_[move.file()].name;
  const std::filesystem::path new_name = move.new_name();
  RequireOfAnswer(new_name.parent_path() == ToUtf8(old_name.parent_path().string()) &&
                      new_name.has_filename() && !new_name.filename().string().starts_with('.'),
                  "a file that moves out of its folder");
  return old_name.parent_path() / new_name.filename();
}

void AnswerReader::ReadInto(const v1::Outcome& outcome, Proposal& proposal) const {
  for (const v1::Edit& edit : outcome.edits()) {
    const Span span = ReadWritable(edit.span());
    std::vector<Replacement>& replacements = proposal.changes[span.file].replacements;
    RequireOfAnswer(replacements.empty() || replacements.back().range.end <= span.start,
                    "edits that overlap");
    replacements.push_back({span.range(), edit.replacement()});
  }
  for (const v1::FileMove& move : outcome.moves()) {
    std::string name = NewName(move);
    proposal.changes[move.file()].new_name = std::move(name);
  }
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
