#include "service/convert/input.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "service/convert/file_names.h"
#include "service/convert/lock_messages.h"
#include "service/convert/text.h"
#include "service/failure.h"

namespace refsynth::service {
namespace {

// A spec's message may quote a term of any size.
constexpr size_t kMessageBytes = 16384;
constexpr size_t kLocksPerPoll = 4096;

[[noreturn]] void RejectLock(const char* role, size_t index, const std::string& problem) {
  throw Failure(v1::ERROR_KIND_BAD_LOCK, absl::StrCat(role, "[", index, "] ", problem));
}

void CheckFiles(const v1::Program& message, const Budget& budget) {
  if (message.files().empty()) throw Failure(v1::ERROR_KIND_BAD_INPUT, "the program has no file");
  std::set<std::string> names;
  for (const v1::File& file : message.files()) {
    budget.Poll();
    if (file.form_case() == v1::File::FORM_NOT_SET || file.has_same() || file.has_digest()) {
      throw Failure(v1::ERROR_KIND_BAD_INPUT,
                    "the file `" + file.name() + "` has none of `source`, `aterm` and `term`");
    }
    if (!names.insert(WithSlashes(file.name())).second) {
      throw Failure(v1::ERROR_KIND_BAD_INPUT, "two files are named `" + file.name() + "`");
    }
  }
}

v1::Severity ToApi(spec::Severity severity) {
  switch (severity) {
    case spec::Severity::kError:
      return v1::SEVERITY_ERROR;
    case spec::Severity::kWarning:
      return v1::SEVERITY_WARNING;
    case spec::Severity::kNote:
      return v1::SEVERITY_NOTE;
  }
  return v1::SEVERITY_UNSPECIFIED;
}

v1::LockEndReason ToApi(LockEnd::Reason reason) {
  switch (reason) {
    case LockEnd::Reason::kExhausted:
      return v1::LOCK_END_REASON_EXHAUSTED;
    case LockEnd::Reason::kLimitReached:
      return v1::LOCK_END_REASON_LIMIT_REACHED;
    case LockEnd::Reason::kShadowed:
      return v1::LOCK_END_REASON_SHADOWED;
    case LockEnd::Reason::kUnreachable:
      return v1::LOCK_END_REASON_UNREACHABLE;
    case LockEnd::Reason::kIllTyped:
      return v1::LOCK_END_REASON_ILL_TYPED;
    case LockEnd::Reason::kBlocked:
      return v1::LOCK_END_REASON_BLOCKED;
  }
  return v1::LOCK_END_REASON_UNSPECIFIED;
}

v1::RefusalReason ToApi(Refusal::Reason reason) {
  switch (reason) {
    case Refusal::Reason::kCaptured:
      return v1::REFUSAL_REASON_CAPTURED;
    case Refusal::Reason::kUnreachable:
      return v1::REFUSAL_REASON_UNREACHABLE;
    case Refusal::Reason::kDuplicate:
      return v1::REFUSAL_REASON_DUPLICATE;
    case Refusal::Reason::kIllegalName:
      return v1::REFUSAL_REASON_ILLEGAL_NAME;
    case Refusal::Reason::kOverloadChanged:
      return v1::REFUSAL_REASON_OVERLOAD_CHANGED;
    case Refusal::Reason::kOverrideChanged:
      return v1::REFUSAL_REASON_OVERRIDE_CHANGED;
    case Refusal::Reason::kLibrary:
      return v1::REFUSAL_REASON_LIBRARY;
    case Refusal::Reason::kUnknownReference:
      return v1::REFUSAL_REASON_UNKNOWN_REFERENCE;
    case Refusal::Reason::kNewError:
      return v1::REFUSAL_REASON_NEW_ERROR;
    case Refusal::Reason::kFileExists:
      return v1::REFUSAL_REASON_FILE_EXISTS;
    case Refusal::Reason::kDeclarationDeleted:
      return v1::REFUSAL_REASON_DECLARATION_DELETED;
    case Refusal::Reason::kDeclarationCopied:
      return v1::REFUSAL_REASON_DECLARATION_COPIED;
    case Refusal::Reason::kMixedRuns:
      return v1::REFUSAL_REASON_MIXED_RUNS;
    case Refusal::Reason::kLookedUp:
      return v1::REFUSAL_REASON_LOOKED_UP;
  }
  return v1::REFUSAL_REASON_UNSPECIFIED;
}

}  // namespace

Input::Input(v1::Program& message, const Repeated<v1::Reference>& locks,
             const v1::Locks& complete_locks, Budget& budget, bool skips_unknown) {
  CheckFiles(message, budget);
  for (v1::File& file : *message.mutable_files()) {
    const auto index = static_cast<uint32_t>(program_.files.size());
    SourceFile& out = program_.files.emplace_back();
    out.name = WithSlashes(file.name());
    given_names_.push_back(file.name());
    has_backslashes_ |= out.name != file.name();
    out.is_aterm = !file.has_source();
    out.module = file.module();
    out.is_read_only = file.read_only();
    out.is_optional = file.optional();
    out.encoding = file.has_source() ? file.encoding() : "";
    out.settings = file.settings();
    if (file.has_term()) {
      nodes_.try_emplace(index, file.term(), index, out.bytes, budget);
    } else {
      out.bytes = std::move(file.has_source() ? *file.mutable_source() : *file.mutable_aterm());
    }
  }
  for (const v1::Module& module : message.modules()) {
    budget.Poll();
    program_.modules.push_back(
        {module.name(), {module.dependencies().begin(), module.dependencies().end()}});
  }
  program_.trusts_missing = message.trust_missing();
  locks_.reserve(locks.size());
  for (int index = 0; index < locks.size(); ++index) {
    if (index % kLocksPerPoll == 0) budget.Poll();
    const v1::Target& target = locks[index].target();
    if (skips_unknown && !target.has_name() && target.symbol().empty()) continue;
    locks_.push_back(Read(locks[index], index));
    lock_indexes_.push_back(index);
  }
  Read(complete_locks, budget);
  if (!nodes_.empty()) CheckHolesAreLocked(message);
}

void Input::set_library(std::shared_ptr<const Library> library) {
  program_.library = std::move(library);
  for (size_t index = 0; index < program_.modules.size() && program_.library; ++index) {
    program_.modules[index].library_root = program_.library->RootOf(index);
  }
}

void Input::Read(const v1::Locks& message, const Budget& budget) {
  const auto read = [&](const auto& messages, const char* role, auto& locks) {
    locks.reserve(messages.size());
    for (const auto& lock : messages) {
      if (locks.size() % kLocksPerPoll == 0) budget.Poll();
      if (!lock.has_token()) RejectLock(role, locks.size(), "has no `token`");
      locks.push_back(ReadLock(lock, Read(lock.token(), role, locks.size())));
    }
  };
  read(message.declarations(), "complete_locks.declarations", complete_locks_.declarations);
  read(message.uses(), "complete_locks.uses", complete_locks_.uses);
}

// A hole has no text, so one that no lock marks would silently vanish from its list.
void Input::CheckHolesAreLocked(const v1::Program& message) const {
  std::set<Span> erased;
  for (const Reference& lock : locks_) {
    if (lock.name.range().empty()) erased.insert(lock.name);
  }
  for (const UseLock& lock : complete_locks_.uses) {
    const bool is_reference = lock.kind == UseLock::Kind::kReference && !lock.target.empty();
    if (is_reference && lock.token.range().empty()) erased.insert(lock.token);
  }
  for (const auto& [file, ranges] : nodes_) {
    for (uint32_t node = 0; node < ranges.size(); ++node) {
      const Range range = ranges.RangeOf(node);
      if (!range.empty() || erased.contains({file, range.start, range.end})) continue;
      Failure failure(
          v1::ERROR_KIND_BAD_TERM,
          absl::StrCat("node ", node, " of `", message.files(static_cast<int>(file)).name(),
                       "` is a hole that no lock names"));
      Write({file, range.start, range.end}, *failure.mutable_span());
      throw Failure(failure);
    }
  }
}

Span Input::Read(const v1::Span& span, const char* role, size_t index) const {
  if (span.file() >= program_.files.size()) {
    RejectLock(
        role, index,
        absl::StrCat("names file ", span.file(), ", but the last is ", program_.files.size() - 1));
  }
  const SourceFile& file = program_.files[span.file()];
  const auto nodes = nodes_.find(span.file());
  if (nodes == nodes_.end()) {
    if (span.has_node()) RejectLock(role, index, "names a node, but `" + file.name + "` is text");
    if (span.start() > span.end() || span.end() > file.bytes.size()) {
      RejectLock(role, index,
                 absl::StrCat("names bytes ", span.start(), " to ", span.end(), " of `", file.name,
                              "`, which has ", file.bytes.size()));
    }
    return {span.file(), span.start(), span.end()};
  }
  if (!span.has_node() || span.node() >= nodes->second.size()) {
    RejectLock(
        role, index,
        absl::StrCat("must name one of the ", nodes->second.size(), " nodes of `", file.name, "`"));
  }
  const Range range = nodes->second.RangeOf(span.node());
  return {span.file(), range.start, range.end};
}

Reference Input::Read(const v1::Reference& lock, size_t index) const {
  constexpr char kRole[] = "locks";
  if (!lock.has_name()) RejectLock(kRole, index, "has no `name`");
  Reference reference;
  reference.name = Read(lock.name(), kRole, index);
  if (lock.target().has_name()) {
    reference.target.name = Read(lock.target().name(), "the target of locks", index);
  }
  reference.target.symbol = lock.target().symbol();
  if (!reference.target.known()) RejectLock(kRole, index, "has no target");
  reference.receiver = lock.receiver();
  if (!std::all_of(reference.receiver.begin(), reference.receiver.end(),
                   [](char c) { return absl::ascii_isalnum(c) || c == '_'; })) {
    RejectLock(kRole, index, "has a `receiver` that is not letters, digits and `_`");
  }
  return reference;
}

std::vector<Renaming> Input::Read(const Repeated<v1::Renaming>& renamings) const {
  constexpr char kRole[] = "renamings";
  if (renamings.empty()) throw Failure(v1::ERROR_KIND_BAD_INPUT, "the request has no renaming");
  std::vector<Renaming> result;
  for (const v1::Renaming& renaming : renamings) {
    if (!renaming.symbol().empty()) {
      if (renaming.has_at()) RejectLock(kRole, result.size(), "has both `at` and `symbol`");
      result.push_back({0, 0, renaming.new_name(), renaming.symbol(), renaming.recursive()});
      continue;
    }
    if (!renaming.has_at()) RejectLock(kRole, result.size(), "has no `at`");
    v1::Span at = renaming.at();
    at.set_end(at.start());
    const Span span = Read(at, kRole, result.size());
    result.push_back({span.file, span.start, renaming.new_name(), "", false, renaming.old_name()});
  }
  return result;
}

Subject Input::Read(const v1::Subject& subject) const {
  if (!subject.symbol().empty()) return {subject.symbol()};
  if (!subject.has_at()) throw Failure(v1::ERROR_KIND_BAD_INPUT, "the request has no subject");
  v1::Span at = subject.at();
  at.set_end(at.start());
  const Span span = Read(at, "subject", 0);
  return {"", span.file, span.start, subject.name()};
}

std::string Input::NewFileName(const std::string& name, std::optional<uint32_t> origin) const {
  if (!has_backslashes_) return ValidUtf8(name);
  return ValidUtf8(SpelledLike(name, origin ? std::vector{given_names_[*origin]} : given_names_));
}

void Input::Write(const Span& span, v1::Span& out) const {
  out.set_file(span.file);
  if (const auto nodes = nodes_.find(span.file); nodes != nodes_.end()) {
    out.set_node(nodes->second.NodeAt(span.range()));
  } else {
    out.set_start(span.start);
    out.set_end(span.end);
  }
}

void Input::Write(const Target& target, v1::Target& out) const {
  if (target.name) {
    Write(*target.name, *out.mutable_name());
  } else if (target.known()) {
    out.set_symbol(ValidUtf8(target.symbol));
  }
}

void Input::Write(const Reference& reference, v1::Reference& out) const {
  Write(reference.name, *out.mutable_name());
  if (reference.target.known()) Write(reference.target, *out.mutable_target());
  if (!reference.receiver.empty()) out.set_receiver(ValidUtf8(reference.receiver));
}

void Input::Write(const Diagnostic& diagnostic, v1::Diagnostic& out) const {
  out.set_severity(ToApi(diagnostic.severity));
  out.set_message(Abbreviate(diagnostic.message, kMessageBytes));
  if (diagnostic.span) Write(*diagnostic.span, *out.mutable_span());
  out.set_rule(ValidUtf8(diagnostic.rule));
}

void Input::Write(const Missing& missing, v1::Missing& out) const {
  out.set_name(Abbreviate(missing.name, kMessageBytes));
  out.set_package(Abbreviate(missing.package, kMessageBytes));
  Write(missing.span, *out.mutable_span());
}

void Input::Write(const Candidate& candidate, v1::Candidate& out) const {
  out.set_lock(candidate.lock);
  Write(candidate.replaces, *out.mutable_replaces());
  out.set_text(ValidUtf8(candidate.text));
  WriteTerm(candidate.term, *out.mutable_term());
  for (const Target& target : candidate.path) Write(target, *out.add_path());
}

void Input::Write(const LockEnd& end, v1::LockEnd& out) const {
  out.set_lock(end.lock);
  out.set_reason(ToApi(end.reason));
  out.set_message(Abbreviate(end.message, kMessageBytes));
  if (end.culprit.known()) Write(end.culprit, *out.mutable_culprit());
}

void Input::Write(const SynthesisEvent& event, v1::SynthesisEvent& out) const {
  if (const auto* candidate = std::get_if<Candidate>(&event)) {
    Write(*candidate, *out.mutable_candidate());
  } else if (const auto* end = std::get_if<LockEnd>(&event)) {
    Write(*end, *out.mutable_lock_end());
  } else {
    Write(std::get<Diagnostic>(event), *out.mutable_diagnostic());
  }
}

void Input::Write(const Refusal& refusal, v1::Refusal& out) const {
  out.set_reason(ToApi(refusal.reason));
  out.set_message(Abbreviate(refusal.message, kMessageBytes));
  if (refusal.lock)
    out.set_lock(lock_indexes_.empty() ? *refusal.lock : lock_indexes_.at(*refusal.lock));
  if (refusal.reference) Write(*refusal.reference, *out.mutable_reference());
  if (refusal.target.known()) Write(refusal.target, *out.mutable_target());
  if (refusal.culprit.known()) Write(refusal.culprit, *out.mutable_culprit());
}

std::vector<v1::Edit> Input::Convert(std::span<const Edit> edits, const Budget& budget) const {
  const uint32_t file = edits.front().span.file;
  std::vector<v1::Edit> result;
  if (const auto nodes = nodes_.find(file); nodes != nodes_.end()) {
    for (const NodeRanges::Replacement& replacement :
         nodes->second.Replacements(program_.files[file].bytes, edits, budget)) {
      v1::Edit& out = result.emplace_back();
      out.mutable_span()->set_file(file);
      out.mutable_span()->set_node(replacement.node);
      WriteTerm(replacement.term, *out.mutable_term());
    }
    return result;
  }
  for (const Edit& edit : edits) {
    v1::Edit& out = result.emplace_back();
    Write(edit.span, *out.mutable_span());
    out.set_replacement(edit.bytes);
  }
  return result;
}

}  // namespace refsynth::service
