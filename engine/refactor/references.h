#ifndef REFSYNTH_ENGINE_REFACTOR_REFERENCES_H_
#define REFSYNTH_ENGINE_REFACTOR_REFERENCES_H_

#include <vector>

#include "engine/refactor/edits.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"

namespace refsynth {

// Each list is in the order of its places.
struct Uses {
  // Those of the declaration, and of all that override it or that it overrides.
  std::vector<Reference> references;
  // The unknown references that could mean it.
  std::vector<Span> unknown;
  // The files that were not read for sure.
  std::vector<Diagnostic> warnings;
};

// Throws Error(kBadInput) or Error(kBadLock) for a subject that does not exist.
Uses FindUses(const Language& language, const Program& program, const Subject& subject,
              Budget& budget, const Progress& progress = {});

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_REFERENCES_H_
