#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_STEP_READER_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_STEP_READER_H_

#include <string>

#include "languages/java/migration/steps.h"
#include "yaml-cpp/yaml.h"

namespace refsynth::languages::java::migration {

struct StepReading {
  Step step;
  // Why refsynth cannot run it; empty if it can.
  std::string obstacle;
};

// For one of OpenRewrite's own recipes. Throws Error(kBadInput) if its options are malformed.
StepReading ReadStep(const std::string& name, const YAML::Node& options);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_STEP_READER_H_
