#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_HOME_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_HOME_H_

#include <filesystem>
#include <string>
#include <vector>

namespace refsynth::languages::java {

// The folder that the user chose; without one, that of JAVA_HOME; if that is not set, that of the
// `javac` on the PATH; and if there is none, the only JDK in /usr/lib/jvm. Another JDK than the
// user's would bind other names, so there is no falling back. Throws Error(kUnavailable).
std::filesystem::path FindJdkHome(const std::string& chosen);

// Whether the user names a JDK, in that way or by JAVA_HOME.
bool IsJdkNamed(const std::string& chosen);

// The JDK's jmods in order. Without any, its classes are in `lib/modules`.
std::vector<std::string> ModuleFilesOf(const std::filesystem::path& home);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_HOME_H_
