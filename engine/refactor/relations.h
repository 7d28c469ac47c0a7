#ifndef REFSYNTH_ENGINE_REFACTOR_RELATIONS_H_
#define REFSYNTH_ENGINE_REFACTOR_RELATIONS_H_

#include <vector>

#include "engine/refactor/analysis.h"

namespace refsynth {

// How declarations bear on each other, beside what references are bound to. A rename keeps this.
class Relations {
 public:
  using Pair = std::pair<Target, Target>;

  // Those among the declarations whose names are in focus.
  Relations(const Workspace& workspace, const Analysis& analysis, const Focus& focus);

  void Move(const Revisions& revisions);

  // The declaration and all that override it or that it overrides, directly or not. An
  // unknown member stands for a method of a class that is missing.
  std::vector<Target> FamilyOf(const Target& declaration) const;
  // A refusal for each override that `after` gains or loses, and each clash that it gains.
  std::vector<Refusal> RefuseChanges(const Workspace& workspace, const Relations& after) const;

 private:
  // Both are sorted.
  std::vector<Pair> overrides_;
  std::vector<Pair> duplicates_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_RELATIONS_H_
