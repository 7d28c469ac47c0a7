#ifndef REFSYNTH_SERVICE_JOBS_POOL_H_
#define REFSYNTH_SERVICE_JOBS_POOL_H_

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace refsynth::service {

// The workers, behind a bounded queue. New tasks and resumed ones take turns, so neither endless
// streams nor a flood of small requests can starve the other. Thread-safe.
class Pool {
 public:
  class Task {
   public:
    virtual ~Task() = default;
    // Must not throw.
    virtual void Work() = 0;
  };
  enum class Admission : uint8_t { kQueued, kTooManyTasks, kTooManyBytes };

  // A maximum of 0 is no limit. All threads but one start when they are first needed.
  Pool(size_t workers, size_t max_waiting, size_t max_waiting_bytes);
  // Waits for the running tasks, and drops the others.
  ~Pool();

  // What Submit would say now.
  Admission Admits(size_t bytes) const;
  Admission Submit(std::shared_ptr<Task> task, size_t bytes);
  // Queues a task that has run before. That is never refused.
  void Resume(std::shared_ptr<Task> task);
  // Takes a submitted task out of the queue, if it is still there.
  void Withdraw(const Task* task);

  size_t workers() const { return workers_; }
  size_t busy() const;
  size_t waiting() const;

 private:
  struct NewTask {
    std::shared_ptr<Task> task;
    size_t bytes;
  };

  // These need the lock.
  Admission AdmitsLocked(size_t bytes) const;
  void StartThreadIfNeeded();
  std::shared_ptr<Task> TakeNext();

  void RunWorker();

  const size_t workers_;
  const size_t max_waiting_;
  const size_t max_waiting_bytes_;

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<NewTask> new_tasks_;
  std::deque<std::shared_ptr<Task>> resumed_tasks_;
  size_t waiting_bytes_ = 0;
  size_t busy_ = 0;
  bool took_new_task_last_ = false;
  bool stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_POOL_H_
