#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// The classes of the first JDK with a `jmods` folder among JAVA_HOME, that of the `javac` on the
// PATH, and those in /usr/lib/jvm. It lasts as long as the process. A package that is not exported
// is found by its name, but not listed. Throws Error(kUnavailable).
const ClassSource& InstalledJdk();

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_
