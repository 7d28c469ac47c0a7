// The files that the platform finds by the name of a class or a package.
#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_RESOURCES_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_RESOURCES_H_

#include <vector>

#include "languages/project_support.h"

namespace refsynth::languages::java {

// The files in META-INF/services follow the classes that they name. The other files in a renamed
// package's folders go with it, since `getResource` looks for them there, unless a string names
// them by their whole path.
std::vector<ResourceChange> FollowRenamings(const ResourceInquiry& inquiry);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_RESOURCES_H_
