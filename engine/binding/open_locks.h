// From the locks that a caller sends to a Ledger.
#ifndef REFSYNTH_ENGINE_BINDING_OPEN_LOCKS_H_
#define REFSYNTH_ENGINE_BINDING_OPEN_LOCKS_H_

#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"

namespace refsynth {

// These write the target's name where a lock's syntax is erased, parse the workspace, and find the
// locks in it. They throw Error(kBadLock).
Ledger OpenLocks(Workspace& workspace, const std::vector<Reference>& references);
Ledger OpenLocks(Workspace& workspace, Locks locks);

// What a token is locked to as things stand, as Lock gives it, in the workspace's current text.
Reference ReferenceAt(const Analysis& analysis, Site name);

// Whether the token is in error, or it or its target clashes with another name. Complete locks know
// that of both names of a clash, and a Reference only of the one with the error.
bool IsFaulty(const Analysis& analysis, TermId token, bool is_complete);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_OPEN_LOCKS_H_
