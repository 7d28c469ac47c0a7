#ifndef REFSYNTH_ENGINE_TERM_PROFILE_H_
#define REFSYNTH_ENGINE_TERM_PROFILE_H_

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <string>

#include "engine/term/budget.h"

namespace refsynth {

// What a job can be busy with. kResults is all that has no other name: reading and judging a
// solution, editing text, and writing the answer.
enum class Phase : uint8_t { kLoad, kParse, kDeclarations, kBodies, kSearch, kResults };

inline constexpr std::array kPhaseNames = {"load",   "parse",  "declarations",
                                           "bodies", "search", "results"};

// Where a job's time goes. It belongs to the job's own thread.
struct Profile {
  // The wall time of each Phase.
  std::array<std::chrono::steady_clock::duration, kPhaseNames.size()> times{};
  // Counting slows the solver down a little.
  bool counts_predicates = false;
  // The steps that each predicate's own rules took, without those of the predicates they call.
  std::map<std::string, uint64_t> steps;

  // The innermost PhaseTimer's, and since when its time has not been counted.
  Phase* current = nullptr;
  std::chrono::steady_clock::time_point since;
};

// Counts the time until it is destroyed, except that of the timers within it.
class PhaseTimer {
 public:
  PhaseTimer(const Budget& budget, Phase phase) : PhaseTimer(budget.profile(), phase) {}
  // `profile` may be null.
  PhaseTimer(Profile* profile, Phase phase);
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;
  ~PhaseTimer() { SwitchTo(outer_); }

 private:
  void SwitchTo(Phase* next);

  Profile* profile_;
  Phase phase_;
  Phase* outer_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_PROFILE_H_
