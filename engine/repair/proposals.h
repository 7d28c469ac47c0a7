// What the spec itself has to say about a broken use. A search can only put names together, but the
// rules know types, so they can write a cast such as `(List<String>)`.
#ifndef REFSYNTH_ENGINE_REPAIR_PROPOSALS_H_
#define REFSYNTH_ENGINE_REPAIR_PROPOSALS_H_

#include <string>
#include <vector>

#include "engine/binding/lock_judge.h"

namespace refsynth {

struct Proposals {
  // A declaration's name in the text of one of the changes.
  struct Name {
    Span replaced;
    // Within the new text.
    Range range;
    Target target;
  };

  Changes changes;
  std::vector<Name> names;
};

// The edits that the spec proposes for as many of the locks as can be edited at once. Nothing has
// checked them: the next round does, and qualifies the names in them if it must.
Proposals Propose(LockJudge& judge, const std::vector<LockJudge::Broken>& broken);

// Why the spec thinks that the use cannot reach its target. Empty if it does not know.
std::string Explain(Analysis& analysis, const OpenLock& lock);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_PROPOSALS_H_
