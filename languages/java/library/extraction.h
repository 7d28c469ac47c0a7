// The client's side of the library: from places on this machine to the APIs that a service takes.
// languages/builtin.h describes both functions.
#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_EXTRACTION_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_EXTRACTION_H_

#include <optional>
#include <string>
#include <vector>

#include "languages/builtin.h"

namespace refsynth::languages::java {

Libraries ReadLibraries(const LibraryChoice& choice);

std::string ExtractOneApi(const std::optional<std::string>& path, const LibraryChoice& choice,
                          std::vector<std::string>& warnings);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_EXTRACTION_H_
