#ifndef REFSYNTH_ENGINE_PROGRAM_DOUBTS_H_
#define REFSYNTH_ENGINE_PROGRAM_DOUBTS_H_

#include <vector>

#include "engine/program/workspace.h"

namespace refsynth {

// A warning for each file that is left out, and for each whose meaning hangs on a guess at its
// encoding. The spans are in the files as they were sent.
std::vector<Diagnostic> DoubtsAbout(const Workspace& workspace);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_DOUBTS_H_
