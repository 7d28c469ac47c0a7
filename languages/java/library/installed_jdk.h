#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_INSTALLED_JDK_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_INSTALLED_JDK_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "languages/java/library/jdk.h"

namespace refsynth::languages::java {

// One release of Java, as a JDK on this machine has it.
struct InstalledJdk {
  std::shared_ptr<const Jdk> classes;
  uint32_t release = 0;
  // Those that the classes come from.
  std::vector<std::string> files;
};

// Release 0 is the JDK's own. That one comes from its modules, and earlier ones from `lib/ct.sym`.
// Throws Error(kBadInput).
InstalledJdk OpenInstalledJdk(const std::filesystem::path& home, uint32_t release);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_INSTALLED_JDK_H_
