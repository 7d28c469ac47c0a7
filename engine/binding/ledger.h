#ifndef REFSYNTH_ENGINE_BINDING_LEDGER_H_
#define REFSYNTH_ENGINE_BINDING_LEDGER_H_

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "engine/program/workspace.h"
#include "engine/refactor/locks.h"

namespace refsynth {

// The lock on a use, in the workspace's current text.
struct OpenLock {
  Span name;
  // Unknown if it was so when it was locked, or has been deleted since.
  Target target;
  const UseLock* locked = nullptr;
  // Which of the caller's locks it is, if it is one.
  std::optional<uint32_t> index;
  bool erased = false;
  // An import brought its target in, in the file that it has come from.
  bool was_imported = false;
  // How often the spec's proposals have edited the token's surroundings.
  uint8_t proposals = 0;
};

// A job's locks, which it keeps at their tokens while the workspace is edited.
class Ledger {
 public:
  // One copy of a locked declaration.
  struct Entry {
    Span name;
    DeclarationLock* locked = nullptr;

    bool has_history() const { return !locked->spelling.empty(); }
  };
  // The ids of a method and of one that it overrode.
  using Override = std::pair<std::string, std::string>;

  // The tokens must be names of the workspace's current trees; a use with an empty one is left out.
  // `is_complete` says that whatever has no lock is new. Otherwise the locks tell only what a
  // Reference does.
  Ledger(const Workspace& workspace, Locks locks, bool is_complete);
  Ledger(Ledger&&) = default;

  const Workspace& workspace() const { return workspace_; }
  bool is_complete() const { return is_complete_; }
  // Those that had a target, but for overrides.
  std::vector<OpenLock>& uses() { return uses_; }
  const std::vector<OpenLock>& uses() const { return uses_; }
  const std::vector<OpenLock>& unknown_uses() const { return unknown_uses_; }
  const std::vector<Entry>& declarations() const { return declarations_; }
  const std::vector<Override>& overrides() const { return overrides_; }

  // Null for a new declaration.
  const Entry* At(Span name) const;
  absl::InlinedVector<const Entry*, 1> CopiesOf(std::string_view id) const;
  // The first copy, or a library's declaration; unknown if it is gone.
  Target TargetOf(std::string_view id) const;
  // Empty for a new declaration.
  std::string IdOf(const Target& declaration) const;
  bool IsRenamed(const Entry& entry) const;

  // Locks a name that a repair has written.
  void Add(Span name, Target target);
  // The same with all that the lock tells, but for its ids.
  void Add(UseLock lock, Target target);
  // A lock whose token was deleted is dropped.
  void Move(const Revisions& revisions);

 private:
  void AddOverride(const UseLock& lock);
  void Index(uint32_t entry);

  const Workspace& workspace_;
  Locks locks_;
  bool is_complete_;
  std::deque<DeclarationLock> implied_declarations_;
  std::deque<UseLock> added_uses_;
  std::vector<Entry> declarations_;
  std::vector<OpenLock> uses_;
  std::vector<OpenLock> unknown_uses_;
  std::vector<Override> overrides_;
  absl::flat_hash_map<std::pair<uint32_t, uint32_t>, uint32_t> by_place_;
  absl::flat_hash_map<std::string_view, absl::InlinedVector<uint32_t, 1>> by_id_;
};

// The id of a library's declaration, and the way back.
std::string LibraryId(std::string_view symbol);
std::optional<std::string_view> SymbolIn(std::string_view id);

// Empty if there is no such declaration.
std::string NameOfTarget(const Workspace& workspace, const Target& target);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_LEDGER_H_
