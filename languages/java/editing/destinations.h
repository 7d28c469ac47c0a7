// What speaks against a package as the new home of a class, though every name would still resolve.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_DESTINATIONS_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_DESTINATIONS_H_

#include <string>

#include "engine/editing/plan.h"
#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {

// Whether a file of the program declares it.
bool HasPackage(const Workspace& workspace, const std::string& package);

// Refuses a package of the JDK, and a name that would hide a library's class from the library.
void CheckNewPackage(const Declaration& type, const std::string& package, Plan& plan);

// Refuses, or notes, a move out of what a named module exports. `destination` is a file of the
// module that the declaration goes to.
void CheckExports(const Analysis& analysis, const Declaration& moved, const std::string& package,
                  uint32_t destination, Plan& plan);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_DESTINATIONS_H_
