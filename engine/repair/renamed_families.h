#ifndef REFSYNTH_ENGINE_REPAIR_RENAMED_FAMILIES_H_
#define REFSYNTH_ENGINE_REPAIR_RENAMED_FAMILIES_H_

#include <vector>

#include "engine/binding/ledger.h"
#include "engine/refactor/edits.h"

namespace refsynth {

// References do not tell a declaration's old name, so this takes it from the uses: those that the
// edit left alone still have it.
void InferOldNames(Ledger& ledger);

// Gives a renamed declaration's new name to the rest of its override family.
Changes FollowRenamedFamilies(const Ledger& ledger, std::vector<Refusal>& refusals);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_RENAMED_FAMILIES_H_
