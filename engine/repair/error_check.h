#ifndef REFSYNTH_ENGINE_REPAIR_ERROR_CHECK_H_
#define REFSYNTH_ENGINE_REPAIR_ERROR_CHECK_H_

#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"

namespace refsynth {

std::vector<Diagnostic> ErrorsOf(const Analysis& analysis);

// A refusal for each error that `before` lacks.
std::vector<Refusal> RefuseNewErrors(const Analysis& analysis,
                                     const std::vector<Diagnostic>& before);

// A refusal for each error whose token is not locked as faulty. The ledger must be complete.
std::vector<Refusal> RefuseNewErrors(const Analysis& analysis, const Ledger& ledger);

// A refusal for each `duplicate` that is new, whether or not the spec makes it an error.
std::vector<Refusal> RefuseNewClashes(const Analysis& analysis, const Ledger& ledger,
                                      const Focus* focus);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_ERROR_CHECK_H_
