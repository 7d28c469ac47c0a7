#ifndef REFSYNTH_ENGINE_BINDING_RELATIONS_H_
#define REFSYNTH_ENGINE_BINDING_RELATIONS_H_

#include <map>
#include <utility>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

// Which declarations override which.
class Relations {
 public:
  // The second is unknown if it may be a method of a class that is missing.
  using Pair = std::pair<Target, Target>;
  // A pair, and the declaration that makes it one: its first member, or a class that inherits both.
  struct Source {
    Span name;
    Pair pair;

    bool is_join() const { return pair.first.name != name; }
  };

  // Those among the declarations whose names are in focus, or among all if that is null.
  Relations(const Analysis& analysis, const Focus* focus);
  explicit Relations(std::vector<Pair> overrides);

  static std::vector<Source> SourcesIn(const Analysis& analysis, uint32_t file, const Focus* focus);

  // Sorted.
  const std::vector<Pair>& overrides() const { return overrides_; }
  const std::vector<Source>& sources() const { return sources_; }
  bool IsOverridden(const Target& declaration) const { return overridden_.contains(declaration); }

  // The declaration and all that override it or that it overrides, directly or not.
  std::vector<Target> FamilyOf(const Target& declaration) const;
  std::vector<std::vector<Target>> Families() const;
  bool AreOneFamily(const Target& a, const Target& b) const;

 private:
  void Index();

  std::vector<Source> sources_;
  std::vector<Pair> overrides_;
  // The overrides, the other way round.
  std::multimap<Target, Target> overridden_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_RELATIONS_H_
