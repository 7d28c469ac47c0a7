#ifndef REFSYNTH_ENGINE_BINDING_SUBJECTS_H_
#define REFSYNTH_ENGINE_BINDING_SUBJECTS_H_

#include <cstdint>

#include "engine/binding/analysis.h"

namespace refsynth {

// The name at a byte of a file as it was sent. Throws Error(kBadLock) if there is none, and the
// syntax error of a file that is left out.
Site NameAtByte(const Workspace& workspace, const Subject& subject);

// Throws Error(kBadLock) if the caller expects a name there, and it is another.
void RequireName(const Workspace& workspace, Site site, const std::string& expected);

// What the name declares or refers to. Throws Error(kBadLock) if that is not known.
Target DeclarationNamedBy(const Analysis& analysis, Site name);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_SUBJECTS_H_
