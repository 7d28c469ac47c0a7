#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_RECIPE_READER_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_RECIPE_READER_H_

#include <string>
#include <vector>

#include "engine/refactor/migrate.h"
#include "languages/java/migration/steps.h"

namespace refsynth::languages::java::migration {

// A recipe with those that it names put in their places.
struct FlatRecipe {
  std::vector<Step> steps;
  // What was left out, and why.
  std::vector<std::string> skipped;
};

// Reads OpenRewrite's YAML. Throws Error(kBadInput) if it is malformed, or has parts that refsynth
// cannot run and may not skip.
FlatRecipe ReadRecipe(const Recipe& recipe);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_RECIPE_READER_H_
