#ifndef REFSYNTH_ENGINE_BINDING_RELATIONS_H_
#define REFSYNTH_ENGINE_BINDING_RELATIONS_H_

#include <map>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

// How declarations bear on each other, beside what references are bound to. A rename keeps this.
class Relations {
 public:
  using Pair = std::pair<Target, Target>;

  // Those among the declarations whose names are in focus, or among all if that is null.
  Relations(const Workspace& workspace, const Analysis& analysis, const Focus* focus);
  explicit Relations(std::vector<Pair> overrides);

  const std::vector<Pair>& overrides() const { return overrides_; }
  const std::vector<Pair>& duplicates() const { return duplicates_; }
  bool IsOverridden(const Target& declaration) const { return overridden_.contains(declaration); }
  std::vector<Pair> OverridesMissingFrom(const Relations& other) const;

  void Move(const Revisions& revisions);

  // The declaration and all that override it or that it overrides, directly or not. An
  // unknown member stands for a method of a class that is missing.
  std::vector<Target> FamilyOf(const Target& declaration) const;
  std::vector<std::vector<Target>> Families() const;
  // A refusal for each override that `after` gains or loses, and each clash that it gains.
  std::vector<Refusal> RefuseChanges(const Workspace& workspace, const Relations& after) const;

 private:
  void Index();

  // Both are sorted.
  std::vector<Pair> overrides_;
  std::vector<Pair> duplicates_;
  // The overrides, the other way round.
  std::multimap<Target, Target> overridden_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_RELATIONS_H_
