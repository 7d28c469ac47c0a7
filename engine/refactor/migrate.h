#ifndef REFSYNTH_ENGINE_REFACTOR_MIGRATE_H_
#define REFSYNTH_ENGINE_REFACTOR_MIGRATE_H_

#include <string>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

struct Recipe {
  // In the format that the language's Editor reads.
  std::string text;
  // Which of the recipes in the text; by default the first.
  std::string name;
  // Steps that refsynth cannot run are left out, each with a note.
  bool skips_unsupported = false;
};

// Makes all the steps of the recipe, or none. Throws Error(kBadInput) for one that it cannot run.
NotedOutcome Migrate(const Language& language, const Program& program, const Recipe& recipe,
                     const EditOptions& options, Budget& budget, const Progress& progress = {});

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_MIGRATE_H_
