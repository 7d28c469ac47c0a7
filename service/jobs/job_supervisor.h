#ifndef REFSYNTH_SERVICE_JOBS_JOB_SUPERVISOR_H_
#define REFSYNTH_SERVICE_JOBS_JOB_SUPERVISOR_H_

#include <atomic>
#include <thread>

#include "engine/term/profile.h"
#include "engine/term/supervisor.h"
#include "service/jobs/allocations.h"
#include "service/jobs/memory_budget.h"
#include "service/jobs/pool.h"

namespace refsynth::service {

// A call's place in the pool and in the memory budget.
struct Tenancy {
  Pool& pool;
  Pool::Task& task;
  MemoryBudget::Account& account;
};

// Holds one job to its share of the workers and of the memory.
class JobSupervisor : public Supervisor, public AllocationMeter {
 public:
  JobSupervisor(const Tenancy& tenancy, uint64_t memory_limit, Profile& profile);
  // Once the job has freed its memory.
  ~JobSupervisor() override;

  void LowerMemoryLimit(uint64_t bytes);
  // On the thread that is about to run a slice.
  void StartSlice();
  Clock::duration paused_in_slice() const { return paused_; }
  // From any thread: the job no longer waits for memory.
  void Cancel() { is_cancelled_ = true; }
  // Throws Error(kMemoryLimit) or Failure if the job is past a limit.
  void CheckMemory();

  void Poll(Clock::time_point now) override;
  void CountRawMemory(int64_t bytes) override;
  void RunHelper(const std::function<void()>& work) override;
  void Count(int64_t bytes) noexcept override;
  bool Allows(int64_t bytes) noexcept override;

 private:
  bool Fits();

  const Tenancy tenancy_;
  Profile& profile_;
  int64_t memory_limit_ = INT64_MAX;
  std::atomic<int64_t> counted_ = 0;
  std::atomic<bool> has_been_large_ = false;
  std::atomic<bool> has_passed_limit_ = false;
  std::atomic<bool> is_cancelled_ = false;
  std::thread::id own_thread_;
  Clock::duration paused_{};
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_JOB_SUPERVISOR_H_
