// Calls that a recipe turns into static calls of another class.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_STATIC_TARGETS_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_STATIC_TARGETS_H_

#include <optional>
#include <set>
#include <string>

#include "languages/java/migration/destinations.h"

namespace refsynth::languages::java::migration {

// The class that a moved call goes to, as a name that must refer to it. A top-level class that is
// not on the class path is made up if the call's old method is a library's.
std::optional<PlanPiece> StaticTargetFor(const Catalog::Member& method, const ClassName& name,
                                         Destinations& destinations, Draft& draft);

// Makes up a static method like the library's `method` in the library's class `holder`, and gives
// its id.
std::string MakeUpStaticMethod(const Catalog::Member& method, const std::string& holder,
                               const MethodName& call, Draft& draft);

// Adds single static imports, given by their names, in order among those that the file has. The
// repair adds none for a name that an import on demand still binds.
void PlanStaticImports(uint32_t file, const std::set<std::string>& names, Draft& draft);

// Puts the class in the place of what stands before the name, or refuses if that may have an
// effect.
void PlanStaticReceiver(const Analysis& analysis, Node name, const Catalog::Member& method,
                        const PlanPiece& type, Draft& draft);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_STATIC_TARGETS_H_
