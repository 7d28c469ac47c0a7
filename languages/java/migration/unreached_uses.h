#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_UNREACHED_USES_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_UNREACHED_USES_H_

#include "languages/java/migration/catalog.h"
#include "languages/java/migration/draft.h"

namespace refsynth::languages::java::migration {

// Refuses the names that a step may be meant for but cannot change: those that are unknown, those
// of generated methods, and those in read-only files. To pass over them would look like success.
void RefuseUnreachedUses(const Analysis& analysis, const Steps& steps, Catalog& catalog,
                         Draft& draft);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_UNREACHED_USES_H_
