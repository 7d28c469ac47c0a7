#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_GRADLE_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_GRADLE_H_

#include "languages/java/project/builds.h"

namespace refsynth::languages::java {

// One compilation for each source set.
BuildAnswer AskGradle(const BuildInquiry& inquiry);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_GRADLE_H_
