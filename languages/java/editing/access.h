#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_ACCESS_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_ACCESS_H_

#include <vector>

#include "engine/editing/editor.h"

namespace refsynth::languages::java {

// See Editor::Widen. Each declaration gets the least access that its uses seem to need.
Editor::Widening WidenAccess(LockJudge& judge, const std::vector<LockJudge::Broken>& broken);

// Whether its access, and that of the classes around it, lets the file import it. A library's
// declaration is taken to allow that.
bool MayImport(const Workspace& workspace, const Target& target, uint32_t file);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_ACCESS_H_
