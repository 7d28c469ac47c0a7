#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_ENTRY_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_ENTRY_H_

#include <cstdint>
#include <string>

namespace refsynth::languages::java {

// What one archive or folder adds to a class path.
struct ClassPathEntry {
  std::string api;
  // The `Class-Path` of its manifest.
  std::string further;
  // A warning, if some of its classes cannot be read.
  std::string junk;
};

// `release` chooses among the classes of a multi-release jar. Throws Error(kBadInput) if the entry
// cannot be read at all.
ClassPathEntry ExtractEntry(const std::string& path, uint32_t release);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_ENTRY_H_
