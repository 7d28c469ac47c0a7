#ifndef REFSYNTH_ENGINE_REFACTOR_UNLOCK_H_
#define REFSYNTH_ENGINE_REFACTOR_UNLOCK_H_

#include <vector>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/locks.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

// The smallest edits after which every lock resolves to its target through the same receiver. The
// edited text has been parsed and checked again. Throws Error(kBadLock) for a lock or target that
// is no name token.
Outcome Unlock(const Language& language, const Program& program,
               const std::vector<Reference>& locks, Budget& budget, const Progress& progress = {});

// The same for the locks of LockAll. Since those tell all that there was before the edit, it also
// keeps objects, constructors and dispatch, and refuses every new error, whoever wrote it.
NotedOutcome UnlockAll(const Language& language, const Program& program, Locks locks,
                       const EditOptions& options, Budget& budget, const Progress& progress = {});

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_UNLOCK_H_
