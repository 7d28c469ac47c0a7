#include "engine/synthesis/rota.h"

#include <algorithm>

namespace refsynth {

Rota::Rota(Holes& holes, const std::vector<Witness>& witnesses)
    : holes_(holes), witnesses_(witnesses) {
  for (HoleId hole = 0; hole < witnesses.size(); ++hole) {
    if (witnesses[hole].state == Witness::State::kFound) filled_.push_back(hole);
  }
  active_.insert(filled_.begin(), filled_.end());
  halves_.push_back({0, filled_.size(), {}});
}

HoleId Rota::Next() {
  const uint64_t start = holes_.solver.budget().steps();
  const auto following = active_.lower_bound(following_);
  const HoleId hole = following == active_.end() ? *active_.begin() : *following;
  following_ = hole + 1;
  const size_t index = std::lower_bound(filled_.begin(), filled_.end(), hole) - filled_.begin();
  for (; index < halves_.back().first || index >= halves_.back().end; halves_.pop_back()) {
    holes_.solver.Undo(halves_.back().before);
  }
  while (halves_.back().end - halves_.back().first > 1) {
    const size_t first = halves_.back().first;
    const size_t end = halves_.back().end;
    const size_t middle = (first + end) / 2;
    const bool goes_left = index < middle;
    halves_.push_back(
        {goes_left ? first : middle, goes_left ? middle : end, holes_.solver.NewMark()});
    for (size_t other = goes_left ? middle : first; other < (goes_left ? end : middle); ++other) {
      holes_.Fill(filled_[other], witnesses_[filled_[other]].spelling);
      holes_.solver.Solve();
    }
  }
  ++turns_;
  steps_ += holes_.solver.budget().steps() - start;
  return hole;
}

void Rota::Retire(HoleId hole) { active_.erase(hole); }

}  // namespace refsynth
