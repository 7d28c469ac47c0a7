// Reads a little of a source file, quickly and whether or not it parses.
#ifndef REFSYNTH_LANGUAGES_JAVA_PROJECT_OUTLINE_H_
#define REFSYNTH_LANGUAGES_JAVA_PROJECT_OUTLINE_H_

#include <functional>
#include <string>
#include <string_view>

#include "languages/project_support.h"

namespace refsynth::languages::java {

// Empty for the unnamed package.
std::string PackageOf(std::string_view text);

// Such as "java/util/List.java": where the file would be below its source root.
std::string PathByPackage(const SourceText& source);

// Gives each name with a dot in it, such as "java.util.List.of", or "java.util." before a star.
// Comments and strings count too, since Javadoc refers to classes.
void ForEachDottedName(std::string_view text, const std::function<void(std::string_view)>& take);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_PROJECT_OUTLINE_H_
