#ifndef REFSYNTH_ENGINE_BINDING_LOCKS_H_
#define REFSYNTH_ENGINE_BINDING_LOCKS_H_

#include <optional>
#include <string>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

// A lock in the workspace's current text.
struct OpenLock {
  Reference reference;
  // Which of the caller's locks it is, if it is one.
  std::optional<uint32_t> index;
  bool erased = false;
};

// Writes the target's name where a lock's syntax is erased, parses the workspace, and finds the
// locks in it. Throws Error(kBadLock).
std::vector<OpenLock> OpenLocks(Workspace& workspace, const std::vector<Reference>& locks);

// Moves the locks with the text. A lock whose name was deleted is dropped.
void MoveLocks(const Revisions& revisions, std::vector<OpenLock>& locks);

std::string NameOfTarget(const Workspace& workspace, const Target& target);

// What a reference token is locked to as things stand, in the workspace's current text.
Reference LockAt(const Workspace& workspace, const Analysis& analysis, Site name);

// Whether the reference is in error, or it or its target clashes with another name. Its lock
// remembers that, since only a new fault is a reason to refuse.
bool IsFaulty(const Workspace& workspace, const Analysis& analysis, TermId token);
bool WasFaulty(const Reference& lock);
// The lock's receiver, without that memory.
std::string_view LockedReceiver(const Reference& lock);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_LOCKS_H_
