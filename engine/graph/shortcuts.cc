#include "engine/graph/shortcuts.h"

namespace refsynth {

TermId Shortcuts::Leap(TermId scope, spec::LabelId label, TermId key) {
  for (;;) {
    const Address record = Measure(scope, label);
    if (record == 0 || terms_[record + kDepth] % kStride != 0) return scope;
    if (terms_[record + kTarget] == 0) Summarize(scope, record);
    const HeapMap keys(terms_, record + kKeys);
    if (keys.Get(0) != 0) return scope;
    if (const TermId holder = keys.Get(graph_.KeyOf(key))) return holder;
    scope = terms_[record + kTarget];
    // Depths fall along a chain, but one may end in a cycle.
    if (terms_[record + kDepth] == (terms_[record + kDepth] & -terms_[record + kDepth])) {
      return scope;
    }
  }
}

TermId Shortcuts::NextOf(TermId scope, spec::LabelId label) const {
  if (!graph_.IsClosed(scope) || graph_.IsLibrary(scope)) return 0;
  TermId next = 0;
  for (Address bucket = terms_[scope + ScopeGraph::kBuckets]; bucket != 0;
       bucket = terms_[bucket + ScopeGraph::kNext]) {
    const spec::LabelId own = terms_[bucket + ScopeGraph::kLabel];
    const uint32_t size = terms_[bucket + ScopeGraph::kSize];
    // A crowded scope would be copied into many summaries.
    if (size > ScopeGraph::kScanLimit) return 0;
    if (size == 0 || vocabulary_.spec().labels[own].is_relation) continue;
    if (own != label || size > 1) return 0;
    next = terms_[terms_[bucket + ScopeGraph::kEntries] + ScopeGraph::kValue];
  }
  return next;
}

Address Shortcuts::Measure(TermId scope, spec::LabelId label) {
  TermId at = scope;
  while (terms_[at + ScopeGraph::kShortcut] == 0) {
    budget_.Step();
    const TermId next = NextOf(at, label);
    if (next == 0) break;
    unmeasured_.push_back(terms_.Add({label, 0, next, 0, 0}));
    terms_.Set(at + ScopeGraph::kShortcut, unmeasured_.back());
    at = next;
  }
  const auto record_of = [&](TermId link) -> Address {
    const Address record = terms_[link + ScopeGraph::kShortcut];
    return record != 0 && terms_[record + kLabel] == label ? record : 0;
  };
  uint32_t depth = record_of(at) == 0 ? 0 : terms_[record_of(at) + kDepth];
  for (; !unmeasured_.empty(); unmeasured_.pop_back()) {
    terms_.SetUntrailed(unmeasured_.back() + kDepth, ++depth);
  }
  return record_of(scope);
}

void Shortcuts::Summarize(TermId scope, Address record) {
  HeapMap keys(terms_, record + kKeys);
  const uint32_t depth = terms_[record + kDepth];
  for (uint32_t left = depth & -depth; left > 0; --left) {
    budget_.Step();
    graph_.ForEachEntry(scope, [&](spec::LabelId label, TermId datum) {
      if (!vocabulary_.spec().labels[label].is_relation) return;
      const uint32_t key = graph_.KeyOf(KeyLeaf(terms_, datum, vocabulary_.KeyPath(label)));
      if (keys.Get(key) == 0) keys.Put(key, scope);
    });
    scope = terms_[terms_[scope + ScopeGraph::kShortcut] + kNext];
  }
  terms_.Set(record + kTarget, scope);
}

}  // namespace refsynth
