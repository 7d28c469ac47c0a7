#ifndef REFSYNTH_ENGINE_REPAIR_FILE_MOVES_H_
#define REFSYNTH_ENGINE_REPAIR_FILE_MOVES_H_

#include <string>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

struct NameChange {
  Span declaration;
  std::string old_name;
  std::string new_name;
};

// Renames each file that is named after a renamed declaration, where the spec asks for that. Adds a
// refusal for one that would land on another.
std::vector<FileMove> PlanFileMoves(const Workspace& workspace, Analysis& analysis,
                                    const std::vector<NameChange>& changes,
                                    std::vector<Refusal>& refusals);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_FILE_MOVES_H_
