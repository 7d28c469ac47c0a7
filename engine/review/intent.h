// Some rebinding is the point of an edit. docs/guard.md lists the kinds.
#ifndef REFSYNTH_ENGINE_REVIEW_INTENT_H_
#define REFSYNTH_ENGINE_REVIEW_INTENT_H_

#include "engine/review/comparison.h"

namespace refsynth {

bool IsIntended(Comparison& comparison, const LockJudge::Broken& broken);

// Whether the author of a new local declaration shows that they know of the older one that it
// hides: they use that in its declaration, beside it, or in a call of its function.
bool HidesKnowingly(Comparison& comparison, Span local, const Target& hidden);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_INTENT_H_
