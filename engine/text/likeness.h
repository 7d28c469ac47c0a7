#ifndef REFSYNTH_ENGINE_TEXT_LIKENESS_H_
#define REFSYNTH_ENGINE_TEXT_LIKENESS_H_

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/text/forest.h"

namespace refsynth {

// How alike a subtree of one version is to one of the other.
class Likeness {
 public:
  Likeness(const Forest& earlier, const Forest& later) : earlier_(earlier), later_(later) {}

  // The share of their names and literals that they have in common, from 0 to 1.
  double Of(Forest::Id one, Forest::Id other);
  // Whether they are the same once a single name is replaced by another.
  bool DifferInOneName(Forest::Id one, Forest::Id other) const;
  // For two with the same constructor.
  uint32_t CountUnequalChildren(Forest::Id one, Forest::Id other) const;

 private:
  using Words = absl::flat_hash_map<Forest::Id, std::vector<uint64_t>>;

  const Forest& earlier_;
  const Forest& later_;
  Words earlier_words_;
  Words later_words_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_LIKENESS_H_
