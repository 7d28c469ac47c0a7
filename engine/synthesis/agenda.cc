#include "engine/synthesis/agenda.h"

#include <algorithm>
#include <deque>
#include <set>

namespace refsynth {

std::vector<HoleId> WorkThrough(Solver& solver, std::vector<HoleId> holes,
                                const HoleAttempt& attempt) {
  // A signal wakes a hole as soon as what it waits for is settled, so a chain of holes takes linear
  // time in any order. Some holes get no signal, such as one that no goal has looked at yet. So all
  // waiting holes are tried again, until a round settles none.
  for (bool forwards = true;; forwards = !forwards) {
    std::deque<HoleId> queue(holes.begin(), holes.end());
    if (!forwards) std::reverse(queue.begin(), queue.end());
    std::set<HoleId> waiting;
    for (; !queue.empty(); queue.pop_front()) {
      const HoleId hole = queue.front();
      const std::optional<std::vector<Blocker>> blockers = attempt(hole);
      for (const uint32_t signalled : solver.TakeSignals()) {
        if (!blockers && waiting.erase(signalled) != 0) queue.push_back(signalled);
      }
      if (!blockers) continue;
      waiting.insert(hole);
      for (const Blocker& blocker : *blockers) solver.Watch(blocker, hole);
    }
    const bool advanced = waiting.size() < holes.size();
    holes.assign(waiting.begin(), waiting.end());
    if (!advanced || holes.empty()) return holes;
  }
}

}  // namespace refsynth
