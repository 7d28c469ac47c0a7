#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// A package that is not exported is found by its name, but not listed.
class Jdk : public ClassSource {
 public:
  // The module's descriptor, or null.
  virtual const ClassFile* FindModule(std::string_view name) const = 0;

  // What `import module` brings in: the packages that it exports, and those that it passes on.
  std::set<std::string> PackagesImportedWith(std::string_view module) const;
};

// That of JAVA_HOME; if that is not set, that of the `javac` on the PATH; and if there is none, the
// only one in /usr/lib/jvm. It lasts as long as the process. Throws Error(kUnavailable).
const Jdk& InstalledJdk();

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_
