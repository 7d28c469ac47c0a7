#ifndef REFSYNTH_ENGINE_SYNTHESIS_ROTA_H_
#define REFSYNTH_ENGINE_SYNTHESIS_ROTA_H_

#include <algorithm>
#include <set>
#include <vector>

#include "engine/synthesis/holes.h"
#include "engine/synthesis/witnesses.h"

namespace refsynth {

// Lets the holes take turns at being searched. During a hole's turn it is open, and every other
// hole is filled with its witness.
//
// Refilling all other holes for each turn would take O(n^2) fills for a round of n turns. Instead
// it fills one half of the holes and recurses into the other half, which takes O(n log n). Every
// round reaches a hole's turn by the same steps, so a paused Search can go on in it.
class Rota {
 public:
  // All holes must be open. Those with a witness take turns; `witnesses` must outlive this.
  Rota(Holes& holes, const std::vector<Witness>& witnesses);

  bool empty() const { return active_.empty(); }
  // Puts the solver in the state for the next hole's turn.
  HoleId Next();
  void Retire(HoleId hole);
  // What Next has cost on average.
  uint64_t steps_per_turn() const { return steps_ / std::max<uint64_t>(turns_, 1); }

 private:
  // The holes filled_[first..end) are open.
  struct Half {
    size_t first;
    size_t end;
    Solver::Mark before;
  };

  Holes& holes_;
  const std::vector<Witness>& witnesses_;
  std::vector<HoleId> filled_;
  std::set<HoleId> active_;
  std::vector<Half> halves_;
  HoleId following_ = 0;
  uint64_t turns_ = 0;
  uint64_t steps_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_ROTA_H_
