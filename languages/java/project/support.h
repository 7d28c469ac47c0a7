#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_SUPPORT_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_SUPPORT_H_

#include "languages/project_support.h"

namespace refsynth::languages::java {

extern const ProjectSupport kProjectSupport;

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_SUPPORT_H_
