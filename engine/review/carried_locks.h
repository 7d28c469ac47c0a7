#ifndef REFSYNTH_ENGINE_REVIEW_CARRIED_LOCKS_H_
#define REFSYNTH_ENGINE_REVIEW_CARRIED_LOCKS_H_

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/binding/analysis.h"
#include "engine/refactor/locks.h"
#include "engine/review/difference.h"

namespace refsynth {

// The locks of an earlier version, at those tokens of the later one that the edit has left alone.
struct CarriedLocks {
  // What is known of a use beside its lock.
  struct History {
    // Empty unless it is a call. See DigestOfArguments.
    std::string arguments;
    bool has_new_host = false;
    bool is_inlined = false;
  };
  // One that the edit has deleted or changed.
  struct Import {
    std::string last_name;
    // An id; empty if it ended in a namespace, or in something unknown.
    std::string target;
  };
  struct Deleted {
    std::string name;
    // In the earlier version's file as it was sent, and in the later text.
    Span place;
    std::optional<Span> gap;
    // An id.
    std::string owner;
  };

  Locks locks;
  // One for each of locks.uses.
  std::vector<History> histories;
  // By their ids.
  std::map<std::string, Deleted> deleted;
  // By the later version's files.
  std::multimap<uint32_t, Import> lost_imports;
  // The messages of the errors that the changed files had.
  std::set<std::string> errors;

  // The locks in the workspace's current text. A use that is gone or released keeps its index.
  Locks At(const Workspace& later, const std::set<uint32_t>& released = {}) const;
};

CarriedLocks CarryLocks(const Analysis& earlier, const Difference& difference);

// The number and the types of a call's arguments, in a form that stays the same when a class is
// renamed or moved. `id_of` gives the id of the declaration with that name, or "".
std::string DigestOfArguments(const Analysis& analysis, TermId call,
                              const std::function<std::string(Span)>& id_of);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_CARRIED_LOCKS_H_
