#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_ACCESS_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_ACCESS_H_

#include <vector>

#include "engine/editing/editor.h"

namespace refsynth::languages::java {

// See Editor::Widen. Each declaration gets the least access that its uses seem to need.
Editor::Widening WidenAccess(LockJudge& judge, const std::vector<LockJudge::Broken>& broken);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_ACCESS_H_
