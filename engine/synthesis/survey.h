// What one pass over the whole scope graph tells about the targets.
#ifndef REFSYNTH_ENGINE_SYNTHESIS_SURVEY_H_
#define REFSYNTH_ENGINE_SYNTHESIS_SURVEY_H_

#include "absl/container/flat_hash_set.h"
#include "engine/synthesis/holes.h"

namespace refsynth {

// A qualifier gets its scope from a datum. So a declaration in a scope that no scope held by a
// datum can reach, such as most local variables, has no qualified name.
class QualifiableScopes {
 public:
  explicit QualifiableScopes(const Solver& solver);

  bool IsQualifiable(Identity declaration) const;

 private:
  const Terms& terms_;
  absl::flat_hash_set<TermId> reached_;
};

// Sets each hole's aliases, and whether it is qualifiable.
void Survey(Holes& holes);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_SURVEY_H_
