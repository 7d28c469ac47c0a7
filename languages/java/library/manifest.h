#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_MANIFEST_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_MANIFEST_H_

#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java {

// The value of an attribute in the main section of a jar's manifest; empty if there is none.
std::string MainAttribute(std::string_view manifest, std::string_view name);

// The files that the URLs of a `Class-Path` name, for the jar at `jar`.
std::vector<std::string> FilesOfClassPath(std::string_view urls, const std::string& jar);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_MANIFEST_H_
