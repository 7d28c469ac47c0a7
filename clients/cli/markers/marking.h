// From locks to marked files.
#ifndef REFSYNTH_CLIENTS_CLI_MARKERS_MARKING_H_
#define REFSYNTH_CLIENTS_CLI_MARKERS_MARKING_H_

#include <vector>

#include "clients/cli/files/change.h"
#include "engine/refactor/locks.h"
#include "engine/refactor/program.h"

namespace refsynth::cli {

struct Marking {
  // For each file, insertions only.
  std::vector<std::vector<Replacement>> insertions;
  // The tokens that got no marker, since a marker could not tell where they or their targets start.
  std::vector<Span> unmarked;
};

// Marks the locks, and escapes what only looks like a marker. A declaration keeps the id that it
// has among `earlier`. Read-only files get nothing.
Marking Mark(const std::vector<SourceFile>& files, Locks locks,
             const std::vector<DeclarationLock>& earlier = {});

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_MARKERS_MARKING_H_
