#ifndef REFSYNTH_SERVICE_JOBS_POOL_H_
#define REFSYNTH_SERVICE_JOBS_POOL_H_

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "service/rpc.h"

namespace refsynth::service {

// Shares the workers, and a bounded queue, among the callers. Thread-safe.
//
// A worker is a right to run, and not a thread. It goes to the caller that has the fewest workers,
// and then to the one that has had the least time. Among one caller's tasks a short one passes the
// long ones, which keep their order. A task that loses its worker pauses at its next Yield.
class Pool {
  struct Share;

 public:
  class Task {
   public:
    virtual ~Task() = default;
    // Must not throw.
    virtual void Work() = 0;

   private:
    friend class Pool;
    enum class State : uint8_t { kIdle, kNew, kResumed, kRunning, kPaused };

    // The pool's lock guards all that is not atomic.
    State state_ = State::kIdle;
    Share* share_ = nullptr;
    size_t bytes_ = 0;
    uint64_t order_ = 0;
    Clock::duration served_{};
    bool runs_again_ = false;
    bool is_ending_ = false;
    std::condition_variable turn_;
    // Until then, Yield has nothing to do.
    std::atomic<Clock::time_point> next_yield_{};
  };
  enum class Admission : uint8_t { kQueued, kTooManyTasks, kTooManyBytes };
  // Tasks that have lost their places in the queue to a caller with fewer. They must be ended.
  using Displaced = std::vector<std::pair<std::shared_ptr<Task>, Admission>>;

  // A maximum of 0 is no limit. Threads start when they are first needed.
  Pool(size_t workers, size_t max_waiting, size_t max_waiting_bytes);
  // Waits for the tasks that have started, and drops the others.
  ~Pool();

  // What Submit would say now.
  Admission Admits(const std::string& caller, size_t bytes) const;
  Admission Submit(std::shared_ptr<Task> task, const std::string& caller, size_t bytes,
                   Displaced& displaced);
  // Queues a task that has run before, or still does. That is never refused.
  void Resume(std::shared_ptr<Task> task, const std::string& caller);
  // Takes a task out of the queue. One that has started is no longer paused, so that it can end.
  void Withdraw(Task& task);
  // From within Work, and often. Gives how long it has paused.
  Clock::duration Yield(Task& task, Clock::time_point now);

  size_t workers() const { return workers_; }
  size_t busy() const;
  size_t waiting() const;

 private:
  using Tasks = std::vector<std::shared_ptr<Task>>;
  struct Share {
    Clock::duration served{};
    // Its tasks that wait or run; those that have a thread; and those that have a worker.
    size_t tasks = 0;
    size_t started = 0;
    size_t running = 0;
  };

  // These need the lock.
  Admission FindRoom(const Share* share, size_t bytes, Displaced& displaced) const;
  Share& Join(const std::string& caller);
  void Enqueue(std::shared_ptr<Task> task, Task::State state);
  void Remove(Task& task);
  void ChargeTime();
  void Schedule();
  bool GiveWorker(const std::shared_ptr<Task>& task);
  void TakeWorker(const std::shared_ptr<Task>& task);
  static bool ComesBefore(const Task& a, const Task& b);
  static bool Outranks(const Task& waiting, const Task& running);

  void RunThread();

  const size_t workers_;
  const size_t max_waiting_;
  const size_t max_waiting_bytes_;

  mutable std::mutex mutex_;
  std::map<std::string, Share> shares_;
  Tasks waiting_;
  Tasks running_;
  uint64_t next_order_ = 0;
  Clock::time_point charged_ = Clock::now();

  // The tasks that have a worker and await their thread.
  std::deque<std::shared_ptr<Task>> starting_;
  std::condition_variable wake_;
  size_t threads_ = 0;
  size_t idle_threads_ = 0;
  bool stopping_ = false;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_POOL_H_
