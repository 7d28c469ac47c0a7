// Runs the name-changing recipes of OpenRewrite. All steps are followed on the bindings of the
// original program, and make one plan.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_MIGRATION_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_MIGRATION_H_

#include <memory>

#include "engine/editing/plan.h"
#include "engine/refactor/migrate.h"

namespace refsynth::languages::java {

// Throws Error(kBadInput) for a recipe that it cannot run.
std::unique_ptr<Planner> MakeMigrationPlanner(const Recipe& recipe);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_MIGRATION_H_
