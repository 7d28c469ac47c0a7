#ifndef REFSYNTH_ENGINE_GRAPH_SHORTCUTS_H_
#define REFSYNTH_ENGINE_GRAPH_SHORTCUTS_H_

#include <vector>

#include "engine/graph/scope_graph.h"

namespace refsynth {

// Lets a lookup skip ahead in a long chain of scopes, such as those of the statements in a block.
// Without this, checking such a block would take quadratic time.
//
// A link of a chain is a closed scope whose only edge has the chain's label. Its depth is its
// distance from the chain's end. Every kStride-th link has a summary of the links that follow it,
// which gives the nearest one that declares each key. As in a Fenwick tree, the summary at depth d
// covers lowbit(d) links. A lookup jumps to the link with its key, or else past all of them.
class Shortcuts {
 public:
  // Also how many scopes a lookup walks before it is worth asking for a leap.
  static constexpr uint32_t kStride = 16;

  Shortcuts(Terms& terms, ScopeGraph& graph, const Vocabulary& vocabulary, Budget& budget)
      : terms_(terms), graph_(graph), vocabulary_(vocabulary), budget_(budget) {}

  // The scope where a lookup of `key` can go on. None of the scopes that it skips declares `key`.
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
