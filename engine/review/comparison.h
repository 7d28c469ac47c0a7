#ifndef REFSYNTH_ENGINE_REVIEW_COMPARISON_H_
#define REFSYNTH_ENGINE_REVIEW_COMPARISON_H_

#include <string>
#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/binding/namesakes.h"
#include "engine/review/carried_locks.h"
#include "engine/review/difference.h"

namespace refsynth {

// The later version, solved and held against the locks of one earlier version. Spans are in the
// workspace's current text.
class Comparison {
 public:
  Comparison(Analysis& later, const Difference& changes, const CarriedLocks& locks);
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;

  const CarriedLocks::History& HistoryOf(const OpenLock& lock) const;
  bool IsNew(Span name) const { return difference.IsNew(workspace.BeforeEdits(name)); }
  bool IsEdited(Span name) const { return difference.IsEdited(workspace.BeforeEdits(name)); }
  bool IsRenamed(const Target& declaration) const;
  bool IsLocal(const Target& declaration);
  // Whether the use has left its member, or has left its class along with that.
  bool HasMoved(const OpenLock& lock);
  // Whether the spec blames something that is missing.
  bool LacksSomething(TermId token) const;
  // The ids of the classes around the use, and of the one that its qualifier leads to.
  std::vector<std::string> ClassesAt(const OpenLock& lock);
  // The names that end the imports which the edit has added to the file or changed.
  std::vector<Span> NewImportsIn(uint32_t file) const;
  // The classes that have other supertypes than they had.
  const std::vector<const Ledger::Entry*>& Reparented();

  Analysis& analysis;
  const Workspace& workspace;
  const PropertyIds& properties;
  const Difference& difference;
  const CarriedLocks& carried;
  Ledger ledger;
  LockJudge judge;

 private:
  Namesakes namesakes_;
  std::optional<std::vector<const Ledger::Entry*>> reparented_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_COMPARISON_H_
