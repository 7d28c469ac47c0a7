// The API of a jar or class folder, as a client sends it: the classes' declarations without code,
// behind a sorted table, so that a job reads only those that it uses.
#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_H_

#include <memory>
#include <string>

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// Throws Error(kBadInput).
std::string ExtractApi(const std::string& path);

// Throws Error(kBadInput) for damaged bytes, here or when a class is first used.
std::unique_ptr<const ClassSource> OpenApi(std::shared_ptr<const std::string> bytes);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_H_
