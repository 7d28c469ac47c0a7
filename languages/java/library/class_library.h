#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_LIBRARY_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_LIBRARY_H_

#include <memory>
#include <string>

#include "engine/graph/library.h"
#include "engine/term/budget.h"
#include "languages/builtin.h"

namespace refsynth::languages::java {

// These APIs as the library of rules/graph.stx, with the installed JDK unless the first is a
// platform's. No class is read before a query reaches it.
std::shared_ptr<const Library> OpenClassLibrary(const ReceivedLibraries& libraries,
                                                const Budget& budget);

// Whether the package is one that a module of the JDK exports. False for another kind of library.
bool IsPlatformPackage(const Library& library, std::string package);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_LIBRARY_H_
