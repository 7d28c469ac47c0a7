#ifndef REFSYNTH_ENGINE_SYNTHESIS_ROTA_H_
#define REFSYNTH_ENGINE_SYNTHESIS_ROTA_H_

#include <set>
#include <vector>

#include "engine/synthesis/holes.h"
#include "engine/synthesis/witnesses.h"

namespace refsynth {

// Gives the holes turns, in each of which that hole is open and all others hold their witnesses.
//
// It fills one half of the holes and recurses into the other, so a round of n turns takes
// O(n log n) fills. A hole's state is made by the same steps in every round.
class Rota {
 public:
  // All holes must be open. Those with a witness take turns; `witnesses` must outlive this.
  Rota(Holes& holes, const std::vector<Witness>& witnesses);

  bool empty() const { return active_.empty(); }
  // Puts the solver in the state for the next hole's turn.
  HoleId Next();
  void Retire(HoleId hole);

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
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_ROTA_H_
