#ifndef REFSYNTH_SERVICE_CACHE_ONCE_CACHE_H_
#define REFSYNTH_SERVICE_CACHE_ONCE_CACHE_H_

#include <chrono>
#include <functional>
#include <future>
#include <mutex>
#include <string>
#include <vector>

#include "engine/term/budget.h"
#include "service/cache/lru.h"

namespace refsynth::service {

// A bounded cache that makes each value once, however many jobs want it at a time. A value is made
// on a thread of its own, so a job that waits for it can be cancelled without harm to the others.
template <typename Value>
class OnceCache {
 public:
  struct Ticket {
    std::string key;
    std::shared_future<Value> value;
    bool was_cached = false;
  };

  explicit OnceCache(size_t entries) : values_(entries) {}

  // Starts `make` unless the key's value is there or under way.
  Ticket Request(const std::string& key, std::function<Value()> make) {
    std::vector<std::shared_future<Value>> evicted;
    const std::lock_guard lock(mutex_);
    if (const auto* value = values_.Find(key)) return {key, *value, true};
    const std::shared_future<Value> value = std::async(std::launch::async, std::move(make));
    evicted = values_.Insert(key, value, 1);
    return {key, value, false};
  }

  // Throws what `budget` or `make` throws. If `make` threw, the next Request tries again.
  Value Await(const Ticket& ticket, const Budget& budget) {
    constexpr std::chrono::milliseconds kPollInterval(5);
    while (ticket.value.wait_for(kPollInterval) != std::future_status::ready) budget.Poll();
    try {
      return ticket.value.get();
    } catch (...) {
      std::shared_future<Value> failed;
      const std::lock_guard lock(mutex_);
      if (values_.Find(ticket.key) != nullptr) failed = values_.Erase(ticket.key);
      throw;
    }
  }

 private:
  std::mutex mutex_;
  // Destroying one may wait for its thread, so that never happens under the lock.
  Lru<std::shared_future<Value>> values_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CACHE_ONCE_CACHE_H_
