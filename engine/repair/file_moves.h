#ifndef REFSYNTH_ENGINE_REPAIR_FILE_MOVES_H_
#define REFSYNTH_ENGINE_REPAIR_FILE_MOVES_H_

#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"

namespace refsynth {

// Renames each file that is named after a renamed declaration, where the spec asks for that. Adds a
// refusal for a file that would land on another, and for a declaration in a file of another name.
std::vector<FileMove> PlanFileMoves(const Ledger& ledger, const Analysis& analysis,
                                    std::vector<Refusal>& refusals);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_FILE_MOVES_H_
