#ifndef REFSYNTH_ENGINE_REPAIR_IMPORTS_H_
#define REFSYNTH_ENGINE_REPAIR_IMPORTS_H_

#include <vector>

#include "engine/binding/lock_judge.h"

namespace refsynth {

// Deletes the imports that the broken locks end, or only those that clash with another name.
Changes DropBrokenImports(const Analysis& analysis, const std::vector<LockJudge::Broken>& broken,
                          bool only_clashing);

// Deletes the imports of namespaces that have ceased to exist, from each file whose references are
// all known, and so cannot depend on them.
Changes DropStaleImports(const Analysis& analysis, const Ledger& ledger);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_IMPORTS_H_
