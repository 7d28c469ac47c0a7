#ifndef REFSYNTH_ENGINE_REFACTOR_RENAME_H_
#define REFSYNTH_ENGINE_REFACTOR_RENAME_H_

#include <cstdint>
#include <string>
#include <vector>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

struct Renaming {
  // A byte in the name token of the declaration or of any use.
  uint32_t file = 0;
  uint32_t offset = 0;
  std::string new_name;
  // In place of the position. A package is renamed alone, and only by RenameAndNote.
  std::string symbol;
  // A package takes those below it along.
  bool is_recursive = false;
  // Unless it is empty, the name that must stand at the position.
  std::string old_name;
};

// Makes all the renamings at once, so two names can swap, and repairs what they would capture.
// Throws Error(kBadLock) for a position that is on no name.
Outcome Rename(const Language& language, const Program& program,
               const std::vector<Renaming>& renamings, Budget& budget,
               const Progress& progress = {});

// The same, with options and notes.
NotedOutcome RenameAndNote(const Language& language, const Program& program,
                           const std::vector<Renaming>& renamings, const EditOptions& options,
                           Budget& budget, const Progress& progress = {});

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_RENAME_H_
