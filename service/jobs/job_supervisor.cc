#include "service/jobs/job_supervisor.h"

#include <malloc.h>

#include "absl/strings/str_cat.h"
#include "engine/term/error.h"
#include "service/jobs/machine.h"

namespace refsynth::service {
namespace {

// A smaller job never waits for memory, and what it frees is not worth giving back to the system.
constexpr int64_t kLargeJobBytes = int64_t{8} << 20;

}  // namespace

JobSupervisor::JobSupervisor(const Tenancy& tenancy, uint64_t memory_limit, Profile& profile)
    : tenancy_(tenancy), profile_(profile) {
  LowerMemoryLimit(memory_limit);
}

JobSupervisor::~JobSupervisor() {
  MemoryBudget::Account& account = tenancy_.account;
  const uint64_t budget = account.budget().bytes();
  // Memory that the allocator keeps is quicker for the next job, so it stays while there is room.
  if (has_been_large_ && budget != 0 && ResidentMemory() > budget / 4) malloc_trim(0);
  account.Add(-counted_);
}

void JobSupervisor::LowerMemoryLimit(uint64_t bytes) {
  if (bytes != 0) memory_limit_ = static_cast<int64_t>(std::min<uint64_t>(bytes, memory_limit_));
}

void JobSupervisor::StartSlice() {
  own_thread_ = std::this_thread::get_id();
  paused_ = {};
}

// A large job waits until the doomed ones have freed what it needs.
bool JobSupervisor::Fits() {
  MemoryBudget::Account& account = tenancy_.account;
  if (account.held() > memory_limit_) has_passed_limit_ = true;
  while (!has_passed_limit_ && !account.is_doomed()) {
    if (!account.budget().IsExceeded()) return true;
    account.budget().Relieve();
    if (account.held() < kLargeJobBytes || is_cancelled_) return !account.is_doomed();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

void JobSupervisor::CheckMemory() {
  if (Fits()) return;
  if (const std::optional<Failure> doom = tenancy_.account.Doom()) throw Failure(*doom);
  throw Error(ErrorKind::kMemoryLimit,
              absl::StrCat("the job needs more than ", memory_limit_, " bytes of memory"));
}

void JobSupervisor::Poll(Clock::time_point now) {
  const Clock::duration paused = tenancy_.pool.Yield(tenancy_.task, now);
  if (paused != Clock::duration() && std::this_thread::get_id() == own_thread_) {
    paused_ += paused;
    profile_.since += paused;
  }
  CheckMemory();
}

void JobSupervisor::CountRawMemory(int64_t bytes) {
  if (bytes > 0 && !Allows(bytes)) CheckMemory();
  Count(bytes);
}

void JobSupervisor::RunHelper(const std::function<void()>& work) {
  const Metering metering(this);
  work();
}

void JobSupervisor::Count(int64_t bytes) noexcept {
  if (counted_.fetch_add(bytes, std::memory_order_relaxed) + bytes > kLargeJobBytes)
    has_been_large_ = true;
  tenancy_.account.Add(bytes);
}

bool JobSupervisor::Allows(int64_t bytes) noexcept {
  tenancy_.account.Add(bytes);
  const bool fits = Fits();
  tenancy_.account.Add(-bytes);
  return fits;
}

}  // namespace refsynth::service
