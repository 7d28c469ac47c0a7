#include "engine/binding/locks.h"

#include <algorithm>

#include "engine/term/aterm.h"

namespace refsynth {
namespace {

constexpr std::string_view kFaultySuffix = "_faulty";

[[noreturn]] void RejectLock(const Workspace& workspace, size_t index, Span span,
                             const std::string& why) {
  throw Error(ErrorKind::kBadLock, "lock " + std::to_string(index + 1) + " " + why,
              workspace.ToFile(span));
}

// Nothing is parsed yet, so a source name is taken as it is written.
std::string PlaceholderName(const Workspace& workspace, const Reference& lock, size_t index) {
  if (!lock.target.name) return NameOfTarget(workspace, lock.target);
  const Span span = *lock.target.name;
  std::string written = workspace.text(span.file).substr(span.start, span.end - span.start);
  if (workspace.program().files[span.file].is_aterm) {
    if (written.size() >= 2 && written.front() == '"' && written.back() == '"') {
      return std::string(ParseATerm(written, workspace.budget()).Text(0));
    }
  } else if (workspace.language().front_end->IsName(written)) {
    return written;
  }
  RejectLock(workspace, index, span, "has no such target: there is no name there");
}

void CheckTarget(const Workspace& workspace, const Reference& lock, size_t index) {
  if (!lock.target.known()) RejectLock(workspace, index, lock.name, "has no target");
  const Library* library = workspace.program().library.get();
  if (!lock.target.name && (library == nullptr || !library->NameOf(lock.target.symbol))) {
    RejectLock(workspace, index, lock.name,
               "has no such target: the library does not declare " + lock.target.symbol);
  }
}

// Widens the spans to whole tokens.
void SnapToNames(const Workspace& workspace, Reference& lock, size_t index) {
  const std::optional<Site> name = workspace.FindName(lock.name);
  if (!name) RejectLock(workspace, index, lock.name, "is not at a name of the program");
  lock.name = workspace.SpanOf(*name);
  if (!lock.target.name) return;
  const std::optional<Site> target = workspace.FindName(*lock.target.name);
  if (!target) {
    RejectLock(workspace, index, *lock.target.name, "has no such target: there is no name there");
  }
  lock.target.name = workspace.SpanOf(*target);
}

void RejectTwins(const Workspace& workspace, const std::vector<OpenLock>& locks) {
  std::vector<std::pair<Span, size_t>> names;
  for (size_t index = 0; index < locks.size(); ++index) {
    if (!locks[index].reference.is_override())
      names.emplace_back(locks[index].reference.name, index);
  }
  std::sort(names.begin(), names.end());
  const auto twin = std::adjacent_find(names.begin(), names.end(),
                                       [](auto& a, auto& b) { return a.first == b.first; });
  if (twin == names.end()) return;
  RejectLock(workspace, std::next(twin)->second, twin->first,
             "is at the same place as lock " + std::to_string(twin->second + 1));
}

}  // namespace

std::vector<OpenLock> OpenLocks(Workspace& workspace, const std::vector<Reference>& locks) {
  std::vector<OpenLock> open;
  Changes placeholders;
  for (const Reference& given : locks) {
    workspace.budget().Step();
    const auto index = static_cast<uint32_t>(open.size());
    Reference& lock =
        open.emplace_back(OpenLock{given, index, given.name.range().empty()}).reference;
    lock.name = workspace.FromFile(lock.name);
    if (lock.target.name) lock.target.name = workspace.FromFile(*lock.target.name);
    CheckTarget(workspace, lock, index);
    if (!open.back().erased) continue;
    if (lock.is_override())
      RejectLock(workspace, index, lock.name, "is an override without a name");
    const std::string name = PlaceholderName(workspace, lock, index);
    placeholders[lock.name.file].push_back(
        {lock.name.range(), workspace.Spell(lock.name.file, name)});
  }
  RejectTwins(workspace, open);
  MoveLocks(workspace.Apply(std::move(placeholders)), open);
  if (open.size() != locks.size()) {
    throw Error(ErrorKind::kBadLock, "an erased lock lies inside the name of another lock");
  }
  for (const OpenLock& lock : open) {
    if (lock.erased) workspace.AddPlaceholder(lock.reference.name);
  }
  workspace.Parse();
  for (size_t index = 0; index < open.size(); ++index) {
    SnapToNames(workspace, open[index].reference, index);
  }
  RejectTwins(workspace, open);
  return open;
}

void MoveLocks(const Revisions& revisions, std::vector<OpenLock>& locks) {
  if (revisions.empty()) return;
  std::vector<OpenLock> moved;
  moved.reserve(locks.size());
  for (OpenLock& lock : locks) {
    const std::optional<Span> name = Forward(revisions, lock.reference.name);
    if (!name) continue;
    lock.reference.name = *name;
    std::optional<Span>& target = lock.reference.target.name;
    // A target that is gone becomes an empty span, which nothing is bound to.
    if (target) target = Forward(revisions, *target).value_or(Span{target->file, 0, 0});
    moved.push_back(std::move(lock));
  }
  locks = std::move(moved);
}

std::string NameOfTarget(const Workspace& workspace, const Target& target) {
  if (target.name) {
    const std::optional<Site> site = workspace.FindName(*target.name);
    return site ? std::string(workspace.NameAt(*site)) : "";
  }
  const Library* library = workspace.program().library.get();
  return library == nullptr ? "" : library->NameOf(target.symbol).value_or("");
}

Reference LockAt(const Workspace& workspace, const Analysis& analysis, Site name) {
  const TermId token = analysis.TermAt(name);
  Reference lock{workspace.SpanOf(name), analysis.TargetOf(analysis.bindings().Of(token))};
  if (!lock.target.known()) return lock;
  lock.receiver = analysis.ReceiverOf(token);
  if (IsFaulty(workspace, analysis, token)) lock.receiver += kFaultySuffix;
  return lock;
}

bool IsFaulty(const Workspace& workspace, const Analysis& analysis, TermId token) {
  const uint32_t duplicate = workspace.language().properties.duplicate;
  const Identity target = analysis.bindings().Of(token);
  return analysis.Property(token, duplicate) != 0 ||
         (target != 0 && analysis.Property(target, duplicate) != 0) || analysis.ErrorAt(token);
}

bool WasFaulty(const Reference& lock) { return lock.receiver.ends_with(kFaultySuffix); }

std::string_view LockedReceiver(const Reference& lock) {
  std::string_view receiver = lock.receiver;
  if (WasFaulty(lock)) receiver.remove_suffix(kFaultySuffix.size());
  return receiver;
}

}  // namespace refsynth
