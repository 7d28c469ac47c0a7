// What a recipe does to the text and the locks of classes and packages.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_CLASS_CHANGES_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_CLASS_CHANGES_H_

#include "languages/java/migration/destinations.h"

namespace refsynth::languages::java::migration {

// Renames the program's classes, and gives its files their new packages.
void PlanClassDeclarations(const Steps& steps, const Catalog& catalog,
                           const Destinations& destinations, Draft& draft);

// Retargets the uses of classes, and rewrites their qualifiers.
void PlanClassUses(Catalog& catalog, Destinations& destinations, Draft& draft);

// Rewrites the names of packages that stand alone, as in an import on demand.
void PlanPackageUses(const Analysis& analysis, const Steps& steps, const Library& library,
                     Draft& draft);

// A class that is replaced keeps its own text as it is.
bool IsWithin(const Catalog::Class& type, Span use);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_CLASS_CHANGES_H_
