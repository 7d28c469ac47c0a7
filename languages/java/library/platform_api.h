// How a client tells the service which JDK counts.
#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_PLATFORM_API_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_PLATFORM_API_H_

#include <memory>
#include <string>
#include <string_view>

#include "languages/java/library/jdk.h"

namespace refsynth::languages::java {

// For a server elsewhere: all of the JDK's declarations.
std::string WritePlatformApi(const Jdk& jdk);

// For the service in this process: a few bytes that stand for the JDK, which is kept until the
// process ends. They name no path, and a process that has not made them refuses them.
std::string LendPlatform(std::shared_ptr<const Jdk> jdk);

// Whether one of those two made the bytes.
bool IsPlatformApi(std::string_view bytes);

// Throws Error(kBadInput) for damaged bytes, here or when a module is first used.
std::shared_ptr<const Jdk> OpenPlatformApi(const std::shared_ptr<const std::string>& bytes);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_PLATFORM_API_H_
