#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_MEMBER_USES_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_MEMBER_USES_H_

#include "languages/java/migration/method_names.h"

namespace refsynth::languages::java::migration {

// Gives the uses of methods, fields and constructors the targets that they have after the recipe.
void PlanMemberUses(const Analysis& analysis, const Steps& steps, Catalog& catalog,
                    Destinations& destinations, MethodNames& names, Draft& draft);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_MEMBER_USES_H_
