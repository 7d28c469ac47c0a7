#ifndef REFSYNTH_ENGINE_GRAPH_WALK_MEMO_H_
#define REFSYNTH_ENGINE_GRAPH_WALK_MEMO_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "engine/graph/resolver.h"

namespace refsynth {

// What one query has found from each scope on. Inheritance in diamonds has exponentially many
// paths, and with this a query that needs no paths walks each scope at most twice.
//
// A path cannot pass a scope twice, so what is found from a scope can depend on the way to it.
// Nothing is kept from a walk that has met its own path, and nothing is reused below a scope that
// has been entered in another state too.
class WalkMemo {
 public:
  using Place = std::pair<TermId, const Automaton::State*>;

  // Null if the scope has to be walked.
  const std::vector<Answer>* Find(Place place) const;
  void Enter(Place place);
  void MeetOwnPath() { unsure_frames_ = frames_.size(); }
  // The scope's answers are those from `first` on, and may lose their repeats. It may be called for
  // a scope that was entered before this was made.
  void Leave(std::vector<Answer>& answers, size_t first);

 private:
  struct Frame {
    Place place;
    bool is_again;
    bool is_in_other_state;
  };

  absl::flat_hash_map<Place, std::vector<Answer>> found_;
  absl::flat_hash_set<Place> entered_;
  // The state in which each scope was first entered.
  absl::flat_hash_map<TermId, const Automaton::State*> states_;
  std::vector<Frame> frames_;
  // How many of the outermost frames have met the path, and how many are in another state.
  size_t unsure_frames_ = 0;
  size_t seen_again_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_WALK_MEMO_H_
