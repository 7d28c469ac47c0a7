#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_LOMBOK_CONFIG_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_LOMBOK_CONFIG_H_

#include <string>

#include "languages/project_support.h"

namespace refsynth::languages::java {

// The text of the `lombok.config` files that apply, the outermost first. Empty for a source that
// does not mention Lombok.
std::string LombokConfigFor(const SourceText& source);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_LOMBOK_CONFIG_H_
