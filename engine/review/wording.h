// Findings are worded here. These leave the place and the edit to their caller.
#ifndef REFSYNTH_ENGINE_REVIEW_WORDING_H_
#define REFSYNTH_ENGINE_REVIEW_WORDING_H_

#include <string>

#include "engine/refactor/guard.h"
#include "engine/review/comparison.h"

namespace refsynth {

Finding DescribeBroken(Comparison& comparison, const LockJudge::Broken& broken);
Finding DescribeCapturedUnknown(const Comparison& comparison, Span use, const Target& local);
// For what the checks of a repair have found.
Finding DescribeRefusal(const Refusal& refusal);
Finding DescribeMisfiled(const std::string& right_name);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_WORDING_H_
