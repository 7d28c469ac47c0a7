#ifndef REFSYNTH_ENGINE_REVIEW_GUARD_REPAIR_H_
#define REFSYNTH_ENGINE_REVIEW_GUARD_REPAIR_H_

#include "engine/refactor/edits.h"
#include "engine/review/review.h"

namespace refsynth {

// The locks that a repair of the review's suspicions has to keep: those that were carried and not
// released, and one for each use in the edit's own code, which must go on meaning what it does.
Ledger LocksToRepair(Comparison& comparison, const Review& review);

// Edits the workspace until they hold. No analysis of it may be alive.
NotedOutcome RepairSuspicions(Workspace& workspace, Ledger& ledger, const Review& review,
                              EditOptions options);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_GUARD_REPAIR_H_
