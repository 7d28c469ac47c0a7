#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_FOCUS_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_FOCUS_H_

#include <optional>

#include "engine/binding/analysis.h"
#include "languages/java/migration/steps.h"

namespace refsynth::languages::java::migration {

// The names that a body must spell for the recipe to affect it, as in a rename. Nothing if the
// recipe may change types or access, which any body may depend on.
std::optional<Focus> FocusOfSteps(const Workspace& workspace, const Library& library,
                                  const Steps& steps);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_FOCUS_H_
