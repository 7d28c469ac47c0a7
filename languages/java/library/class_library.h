#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_LIBRARY_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_LIBRARY_H_

#include <memory>
#include <string>
#include <vector>

#include "engine/graph/library.h"
#include "engine/term/budget.h"

namespace refsynth::languages::java {

// The installed JDK and these APIs as the library of rules/graph.stx. No class is read before a
// query reaches it.
std::shared_ptr<const Library> OpenClassLibrary(
    const std::vector<std::shared_ptr<const std::string>>& apis, const Budget& budget);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_LIBRARY_H_
