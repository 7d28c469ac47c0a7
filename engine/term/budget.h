#ifndef REFSYNTH_ENGINE_TERM_BUDGET_H_
#define REFSYNTH_ENGINE_TERM_BUDGET_H_

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace refsynth {

struct Profile;
class Supervisor;

struct Limits {
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
  // A step is one constraint solved or one scope visited.
  uint64_t steps = std::numeric_limits<uint64_t>::max();
  // Counts a job's syntax trees and solver state.
  size_t memory_bytes = std::numeric_limits<size_t>::max();
  // Depth of source syntax that a front end lowers by recursion.
  uint32_t nesting = 2000;
  // How many threads may work on the files. Results do not depend on it.
  uint32_t threads = 1;
};

// What one job may spend. Every loop whose length the input decides calls Step or Poll, which
// throw Error once the job must stop.
//
// Step belongs to the job's own thread; everything else may be called from any thread.
class Budget {
 public:
  Budget() = default;
  explicit Budget(const Limits& limits) : limits_(limits) {}

  void Cancel() { cancelled_.store(true, std::memory_order_relaxed); }
  bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }

  void Step() {
    if (++steps_ % kStepsPerPoll == 0) CheckSteps();
  }
  // Counts the steps that another thread has taken for this job.
  void AddSteps(uint64_t steps) {
    steps_ += steps;
    CheckSteps();
  }
  // Reads the clock, so tight loops call it once in some thousand rounds.
  void Poll() const;

  void Allocate(size_t bytes);
  void Free(size_t bytes) { memory_.fetch_sub(bytes, std::memory_order_relaxed); }

  const Limits& limits() const { return limits_; }
  uint64_t steps() const { return steps_; }

  // Null unless the caller wants to know where the time goes. Its interface is not public.
  Profile* profile() const { return profile_; }
  void set_profile(Profile* profile) { profile_ = profile; }
  // Null outside the service. Its interface is not public either.
  Supervisor* supervisor() const { return supervisor_; }
  void set_supervisor(Supervisor* supervisor) { supervisor_ = supervisor; }

 private:
  static constexpr uint64_t kStepsPerPoll = 1024;

  void CheckSteps() const;

  Limits limits_;
  uint64_t steps_ = 0;
  Profile* profile_ = nullptr;
  Supervisor* supervisor_ = nullptr;
  std::atomic<size_t> memory_ = 0;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_BUDGET_H_
