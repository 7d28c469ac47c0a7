#ifndef REFSYNTH_ENGINE_PROGRAM_SORTS_H_
#define REFSYNTH_ENGINE_PROGRAM_SORTS_H_

#include <functional>
#include <vector>

#include "engine/graph/vocabulary.h"
#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth {

inline constexpr spec::SortId kAnySort = UINT32_MAX;

// The sort that each node's position demands, given the root's. A name for which `is_wildcard`
// holds fits anywhere. Throws Error(kWrongSort) at a node that does not fit the signature.
std::vector<spec::SortId> AssignSorts(const Tree& tree, spec::SortId root,
                                      const Vocabulary& vocabulary, const Budget& budget,
                                      const std::function<bool(NodeId)>& is_wildcard);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_SORTS_H_
