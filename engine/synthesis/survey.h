// Before any search starts, a pass over the scope graph finds out which other names each target
// has, and whether a qualified name could refer to it at all.
#ifndef REFSYNTH_ENGINE_SYNTHESIS_SURVEY_H_
#define REFSYNTH_ENGINE_SYNTHESIS_SURVEY_H_

#include "absl/container/flat_hash_set.h"
#include "engine/synthesis/holes.h"

namespace refsynth {

// Tells which declarations a qualified name such as `a.b` could refer to.
//
// To resolve `a.b`, the rules look up `a`, take a scope from its declaration (such as that of its
// class), and look for `b` from there. So `b` can only be found in a scope that some declaration
// mentions, or that edges lead to from such a scope. Most local variables are in neither kind, and
// the search need not try qualifiers for them.
class QualifiableScopes {
 public:
  explicit QualifiableScopes(const Solver& solver);

  bool IsQualifiable(Identity declaration) const;

 private:
  const Terms& terms_;
  absl::flat_hash_set<TermId> reached_;
};

// Sets `names` and `qualifiable` of each hole. An alias is a declaration that gives the target
// another name, as `import a as b` does.
void Survey(Holes& holes);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_SURVEY_H_
