#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_H_

#include "languages/java/project/builds.h"

namespace refsynth::languages::java {

// A main and a test compilation for each project of the reactor, which need not have been built.
BuildAnswer AskMaven(const BuildInquiry& inquiry);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_H_
