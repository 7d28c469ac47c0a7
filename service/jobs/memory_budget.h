#ifndef REFSYNTH_SERVICE_JOBS_MEMORY_BUDGET_H_
#define REFSYNTH_SERVICE_JOBS_MEMORY_BUDGET_H_

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "service/failure.h"

namespace refsynth::service {

// The memory that all calls share. Nobody knows beforehand what a job will need, so each takes what
// it wants. When the sum is too large, a call of the caller that holds the most is doomed.
// Thread-safe.
class MemoryBudget {
 public:
  // What one call holds: its request, its job and its unread responses.
  class Account {
   public:
    Account(MemoryBudget& budget, std::string caller);
    Account(const Account&) = delete;
    Account& operator=(const Account&) = delete;
    ~Account();

    const std::string& caller() const { return caller_; }
    MemoryBudget& budget() const { return budget_; }
    int64_t held() const { return held_.load(std::memory_order_relaxed); }
    void Add(int64_t bytes) noexcept;
    // Why the call has to end, once it has to.
    std::optional<Failure> Doom() const;
    bool is_doomed() const { return fate_.load(std::memory_order_relaxed) != Fate::kLives; }

   private:
    friend class MemoryBudget;
    enum class Fate : uint8_t { kLives, kCrowdedOut, kTooLarge };

    MemoryBudget& budget_;
    const std::string caller_;
    std::atomic<int64_t> held_ = 0;
    std::atomic<Fate> fate_ = Fate::kLives;
  };

  // `bytes` is for the whole process; 0 is no limit.
  explicit MemoryBudget(uint64_t bytes);

  uint64_t bytes() const { return bytes_; }
  int64_t held() const { return held_.load(std::memory_order_relaxed); }
  bool IsExceeded() const { return held() > for_calls_; }
  // Dooms calls until the others fit.
  void Relieve() { Shed(for_calls_); }
  // Dooms calls until the others hold at most this.
  void Shed(int64_t most);

  // What each cache may have at most, given the size that its flag asks for.
  uint64_t ShareOfCache(uint64_t wish) const;
  static Failure Overload() { return Failure::Overloaded("bytes in memory", kFlag); }

 private:
  static constexpr char kFlag[] = "--memory-budget-bytes";

  const uint64_t bytes_;
  const int64_t for_calls_;
  std::atomic<int64_t> held_ = 0;
  std::mutex mutex_;
  // Oldest first.
  std::vector<Account*> accounts_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_MEMORY_BUDGET_H_
