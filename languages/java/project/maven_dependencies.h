#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_DEPENDENCIES_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_DEPENDENCIES_H_

#include <vector>

#include "languages/java/project/maven_model.h"

namespace refsynth::languages::java {

// Fills in the class paths and dependencies of the projects, whose modules have their names.
//
// Maven resolves a sibling only once that has been compiled, and otherwise fails or takes a stale
// installed jar. So it is given a scratch reactor with the same dependencies and nothing to
// compile, in which a sibling resolves to the scratch folder for its classes.
void ResolveMavenDependencies(std::vector<MavenProject>& projects, const BuildInquiry& inquiry);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_MAVEN_DEPENDENCIES_H_
