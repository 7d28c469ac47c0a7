#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_LAYOUT_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_LAYOUT_H_

#include <vector>

#include "languages/project_support.h"

namespace refsynth::languages::java {

// Finds the modules without running a build. docs/projects.md has the rules.
GuessedLayout GuessLayout(const std::vector<SourceText>& sources);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_LAYOUT_H_
