#ifndef REFSYNTH_ENGINE_GRAPH_SHORTCUTS_H_
#define REFSYNTH_ENGINE_GRAPH_SHORTCUTS_H_

#include <vector>

#include "engine/graph/scope_graph.h"

namespace refsynth {

// Lets a lookup leap along a chain of scopes, such as the statements of a long block, which would
// otherwise make checking quadratic.
//
// A link is a closed scope whose only edge has the chain's label. The link at depth d, a multiple
// of kStride, knows the nearest holder of each key in the next lowbit(d) links, as in a Fenwick
// tree. A lookup leaps to that holder, or over all of them.
class Shortcuts {
 public:
  // Also how many scopes a lookup walks before it is worth asking for a leap.
  static constexpr uint32_t kStride = 16;

  Shortcuts(Terms& terms, ScopeGraph& graph, const Vocabulary& vocabulary, Budget& budget)
      : terms_(terms), graph_(graph), vocabulary_(vocabulary), budget_(budget) {}

  // A scope down the chain from `scope` before which no datum has the leaf `key`.
  TermId Leap(TermId scope, spec::LabelId label, TermId key);

 private:
  enum Field : uint32_t { kLabel, kDepth, kNext, kTarget, kKeys };

  // The target of the link's edge, or 0 if the scope is no link.
  TermId NextOf(TermId scope, spec::LabelId label) const;
  // The scope's record, or 0 if it is no link.
  Address Measure(TermId scope, spec::LabelId label);
  void Summarize(TermId scope, Address record);

  Terms& terms_;
  ScopeGraph& graph_;
  const Vocabulary& vocabulary_;
  Budget& budget_;
  std::vector<Address> unmeasured_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_SHORTCUTS_H_
