#ifndef REFSYNTH_ENGINE_TERM_SUPERVISOR_H_
#define REFSYNTH_ENGINE_TERM_SUPERVISOR_H_

#include <chrono>
#include <cstdint>
#include <functional>

namespace refsynth {

// Shares the machine among jobs. A job's Budget tells it what the job does.
class Supervisor {
 public:
  virtual ~Supervisor() = default;

  // With each poll, on any of the job's threads. It may pause the thread, or throw to end the job.
  virtual void Poll(std::chrono::steady_clock::time_point now) = 0;
  // For memory that does not come from operator new. It may throw unless `bytes` is negative.
  virtual void CountRawMemory(int64_t bytes) = 0;
  // Calls `work` on this thread, which the job has started.
  virtual void RunHelper(const std::function<void()>& work) = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_SUPERVISOR_H_
