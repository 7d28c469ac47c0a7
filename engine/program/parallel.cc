#include "engine/program/parallel.h"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <vector>

#include "engine/term/supervisor.h"

namespace refsynth {
namespace {

// Front ends recurse as deep as the nesting limit allows, and std::thread cannot size a stack.
constexpr size_t kHelperStackBytes = size_t{256} << 20;

struct SharedWork {
  size_t count;
  const std::function<void(size_t)>& work;
  Supervisor* supervisor;
  std::atomic<size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr error;

  void Run(const std::function<void(size_t)>& on_start) {
    try {
      for (size_t index = next++; index < count; index = next++) {
        if (on_start) on_start(index);
        work(index);
      }
    } catch (...) {
      next = count;
      const std::lock_guard lock(mutex);
      if (!error) error = std::current_exception();
    }
  }
};

}  // namespace

void ForEachInParallel(size_t count, uint32_t threads, const Budget& budget,
                       const std::function<void(size_t)>& work,
                       const std::function<void(size_t)>& on_start) {
  SharedWork shared{count, work, budget.supervisor()};
  const auto help = [](void* argument) -> void* {
    SharedWork& own = *static_cast<SharedWork*>(argument);
    own.supervisor == nullptr ? own.Run({}) : own.supervisor->RunHelper([&] { own.Run({}); });
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kHelperStackBytes);
  std::vector<pthread_t> helpers;
  helpers.reserve(threads);
  for (size_t started = 1; started < std::min<size_t>(threads, count); ++started) {
    // Without a helper the work only takes longer.
    pthread_t helper;
    if (pthread_create(&helper, &attributes, help, &shared) == 0) helpers.push_back(helper);
  }
  pthread_attr_destroy(&attributes);
  shared.Run(on_start);
  for (const pthread_t helper : helpers) pthread_join(helper, nullptr);
  if (shared.error) std::rethrow_exception(shared.error);
}

}  // namespace refsynth
