#include "engine/graph/walk_memo.h"

#include <algorithm>

namespace refsynth {

const std::vector<Answer>* WalkMemo::Find(Place place) const {
  const auto found = found_.find(place);
  return found == found_.end() || seen_again_ != 0 ? nullptr : &found->second;
}

void WalkMemo::Enter(Place place) {
  const bool is_again = !entered_.insert(place).second;
  const bool is_in_other_state =
      states_.try_emplace(place.first, place.second).first->second != place.second;
  frames_.push_back({place, is_again, is_in_other_state});
  seen_again_ += is_in_other_state ? 1 : 0;
}

// Only a place that is walked for the second time is kept, so a long chain costs no copies.
void WalkMemo::Leave(std::vector<Answer>& answers, size_t first) {
  if (frames_.empty()) return;
  const Frame frame = frames_.back();
  if (frame.is_again) {
    absl::flat_hash_set<std::pair<TermId, TermId>> distinct;
    const auto own = answers.begin() + static_cast<ptrdiff_t>(first);
    const auto end = std::remove_if(own, answers.end(), [&](const Answer& answer) {
      return !distinct.emplace(answer.datum, answer.scope).second;
    });
    if (frames_.size() > unsure_frames_) found_[frame.place].assign(own, end);
    answers.erase(end, answers.end());
  }
  frames_.pop_back();
  seen_again_ -= frame.is_in_other_state ? 1 : 0;
  unsure_frames_ = std::min(unsure_frames_, frames_.size());
}

}  // namespace refsynth
