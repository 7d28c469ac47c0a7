#include "engine/binding/open_locks.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "engine/binding/read_only_ids.h"
#include "engine/term/aterm.h"

namespace refsynth {
namespace {

Locks FromReferences(const Workspace& workspace, const std::vector<Reference>& references) {
  Locks locks;
  std::map<Span, std::string> ids;
  for (const Reference& reference : references) {
    workspace.budget().Step();
    UseLock& use = locks.uses.emplace_back(UseLock{.token = reference.name});
    if (const std::optional<Span>& name = reference.target.name) {
      const auto [entry, is_new] = ids.try_emplace(*name, std::to_string(ids.size()));
      if (is_new) locks.declarations.push_back({*name, entry->second});
      use.target = entry->second;
    } else if (reference.target.known()) {
      use.target = LibraryId(reference.target.symbol);
    }
    if (reference.is_override()) {
      use.kind = UseLock::Kind::kOverride;
      continue;
    }
    use.faulty = reference.receiver.ends_with(kFaultySuffix);
    use.receiver = reference.receiver;
    if (use.faulty) use.receiver.resize(use.receiver.size() - kFaultySuffix.size());
  }
  return locks;
}

class LockOpener {
 public:
  LockOpener(Workspace& workspace, Locks locks, bool is_complete)
      : workspace_(workspace), locks_(std::move(locks)), is_complete_(is_complete) {}

  Ledger Run() && {
    for (DeclarationLock& lock : locks_.declarations) {
      lock.token = workspace_.FromFile(lock.token);
      declared_.try_emplace(lock.id, &lock);
    }
    for (UseLock& lock : locks_.uses) {
      workspace_.budget().Step();
      lock.token = workspace_.FromFile(lock.token);
      CheckTarget(lock);
    }
    RejectTwins();
    const std::vector<bool> erased = FillErased();
    workspace_.Parse();
    SnapToNames();
    RejectTwins();
    ReadOnlyIds(workspace_).AddDeclarations(locks_);
    Ledger ledger(workspace_, std::move(locks_), is_complete_);
    for (OpenLock& lock : ledger.uses()) lock.erased = erased[lock.index.value_or(0)];
    return ledger;
  }

 private:
  [[noreturn]] void Reject(const UseLock& lock, Span span, const std::string& why) const {
    throw Error(ErrorKind::kBadLock,
                "lock " + std::to_string(&lock - locks_.uses.data() + 1) + " " + why,
                workspace_.ToFile(span));
  }

  // Among complete locks, a target that is missing is a reason to refuse and no fault of the
  // caller.
  void CheckTarget(UseLock& lock) const {
    if (lock.target.empty() && !is_complete_) Reject(lock, lock.token, "has no target");
    const std::optional<std::string_view> symbol = SymbolIn(lock.target);
    const Library* library = workspace_.program().library.get();
    if (!symbol || !NameOfTarget(workspace_, {.symbol = std::string(*symbol)}).empty()) return;
    if (const auto inherited = library == nullptr ? std::nullopt : library->Inherited(*symbol)) {
      lock.target = LibraryId(*inherited);
    } else if (!is_complete_ || IsErased(lock)) {
      Reject(lock, lock.token,
             "has no such target: the library does not declare " + std::string(*symbol));
    }
  }

  static bool IsErased(const UseLock& lock) {
    return lock.token.range().empty() && lock.kind == UseLock::Kind::kReference &&
           !lock.target.empty();
  }

  // Nothing is parsed yet, so a source name is taken as it is written.
  std::string PlaceholderName(const UseLock& lock) const {
    if (const auto symbol = SymbolIn(lock.target)) {
      return NameOfTarget(workspace_, {.symbol = std::string(*symbol)});
    }
    const auto found = declared_.find(lock.target);
    if (found == declared_.end()) Reject(lock, lock.token, "is erased, and its target is gone");
    const Span span = found->second->token;
    std::string written = workspace_.text(span.file).substr(span.start, span.end - span.start);
    if (workspace_.program().files[span.file].is_aterm) {
      if (written.size() >= 2 && written.front() == '"' && written.back() == '"') {
        return std::string(ParseATerm(written, workspace_.budget()).Text(0));
      }
    } else if (workspace_.language().front_end->IsName(written)) {
      return written;
    }
    Reject(lock, span, "has no such target: there is no name there");
  }

  // Tells which of the uses were erased.
  std::vector<bool> FillErased() {
    std::vector<bool> erased;
    Changes placeholders;
    for (const UseLock& lock : locks_.uses) {
      if (lock.kind == UseLock::Kind::kOverride && lock.token.range().empty()) {
        Reject(lock, lock.token, "is an override without a name");
      }
      erased.push_back(IsErased(lock));
      if (!erased.back()) continue;
      const uint32_t file = lock.token.file;
      placeholders[file].push_back(
          {lock.token.range(), workspace_.Spell(file, PlaceholderName(lock))});
    }
    const Revisions revisions = workspace_.Apply(std::move(placeholders));
    const auto move = [&](Span& token) {
      const std::optional<Span> moved = Forward(revisions, token);
      if (!moved)
        throw Error(ErrorKind::kBadLock, "an erased lock lies inside the name of another");
      token = *moved;
    };
    for (DeclarationLock& lock : locks_.declarations) move(lock.token);
    for (size_t index = 0; index < erased.size(); ++index) {
      move(locks_.uses[index].token);
      if (erased[index]) workspace_.AddPlaceholder(locks_.uses[index].token);
    }
    return erased;
  }

  // Widens the spans to whole tokens. Only a reference or an override must still stand on one.
  void SnapToNames() {
    const auto snap = [this](Span& token) {
      const std::optional<Site> name = workspace_.FindName(token);
      if (name) token = workspace_.SpanOf(*name);
      return name.has_value();
    };
    for (UseLock& lock : locks_.uses) {
      workspace_.budget().Step();
      if (!snap(lock.token)) {
        const bool is_named = lock.kind == UseLock::Kind::kOverride ||
                              (lock.kind == UseLock::Kind::kReference && !lock.target.empty());
        if (is_named) Reject(lock, lock.token, "is not at a name of the program");
        lock.token.end = lock.token.start;
      }
      const auto target = declared_.find(lock.target);
      if (!is_complete_ && target != declared_.end() && !snap(target->second->token)) {
        Reject(lock, target->second->token, "has no such target: there is no name there");
      }
    }
    declared_.clear();
    for (DeclarationLock& lock : locks_.declarations) {
      if (!snap(lock.token)) lock.id.clear();
    }
    std::erase_if(locks_.declarations, [](const auto& lock) { return lock.id.empty(); });
    MergeIds();
  }

  // References may give one name by different spans, and a user may give it a second marker.
  void MergeIds() {
    std::map<Span, std::string_view> first_ids;
    absl::flat_hash_map<std::string_view, std::string_view> merged;
    for (const DeclarationLock& lock : locks_.declarations) {
      const std::string_view first = first_ids.try_emplace(lock.token, lock.id).first->second;
      if (first != lock.id) merged[lock.id] = first;
    }
    for (UseLock& lock : locks_.uses) {
      ForEachId(lock, [&](std::string& id) {
        if (const auto found = merged.find(id); found != merged.end()) id = found->second;
      });
    }
  }

  void RejectTwins() const {
    std::vector<std::pair<Span, const UseLock*>> names;
    for (const UseLock& lock : locks_.uses) {
      if (lock.kind == UseLock::Kind::kReference && !lock.target.empty()) {
        names.emplace_back(lock.token, &lock);
      }
    }
    std::sort(names.begin(), names.end());
    const auto twin =
        std::ranges::adjacent_find(names, {}, &std::pair<Span, const UseLock*>::first);
    if (twin == names.end()) return;
    Reject(*std::next(twin)->second, twin->first,
           "is at the same place as lock " + std::to_string(twin->second - locks_.uses.data() + 1));
  }

  Workspace& workspace_;
  Locks locks_;
  bool is_complete_;
  absl::flat_hash_map<std::string_view, DeclarationLock*> declared_;
};

}  // namespace

Ledger OpenLocks(Workspace& workspace, const std::vector<Reference>& references) {
  return LockOpener(workspace, FromReferences(workspace, references), false).Run();
}

Ledger OpenLocks(Workspace& workspace, Locks locks) {
  return LockOpener(workspace, std::move(locks), true).Run();
}

Reference ReferenceAt(const Analysis& analysis, Site name) {
  const TermId token = analysis.TermAt(name);
  Reference lock{analysis.workspace().SpanOf(name), analysis.TargetOf(analysis.ChosenTarget(name))};
  if (!lock.target.known()) return lock;
  lock.receiver = analysis.ReceiverOf(token);
  if (IsFaulty(analysis, token, false)) lock.receiver += kFaultySuffix;
  return lock;
}

bool IsFaulty(const Analysis& analysis, TermId token, bool is_complete) {
  const auto clashes = [&](Identity name) {
    return is_complete ? analysis.TwinOf(name) != 0
                       : analysis.Has(name, analysis.properties().duplicate);
  };
  const Identity target = analysis.bindings().Of(token);
  return clashes(token) || (target != 0 && clashes(target)) || analysis.ErrorAt(token);
}

}  // namespace refsynth
