// The service replaces operator new, so that it counts all that a job holds, whichever front end or
// library allocates it.
#ifndef REFSYNTH_SERVICE_JOBS_ALLOCATIONS_H_
#define REFSYNTH_SERVICE_JOBS_ALLOCATIONS_H_

#include <cstdint>

namespace refsynth::service {

class AllocationMeter {
 public:
  virtual ~AllocationMeter() = default;

  // What a thread has allocated, less what it has freed, since it last said so.
  virtual void Count(int64_t bytes) noexcept = 0;
  // Before a large allocation. False makes that throw std::bad_alloc.
  virtual bool Allows(int64_t bytes) noexcept = 0;
};

// While this lives, the thread reports to the meter; if that is null, to none.
class Metering {
 public:
  explicit Metering(AllocationMeter* meter);
  Metering(const Metering&) = delete;
  Metering& operator=(const Metering&) = delete;
  ~Metering();

 private:
  AllocationMeter* outer_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_ALLOCATIONS_H_
