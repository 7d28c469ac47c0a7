#include "service/jobs/pool.h"

#include <algorithm>
#include <system_error>

namespace refsynth::service {

Pool::Pool(size_t workers, size_t max_waiting, size_t max_waiting_bytes)
    : workers_(workers), max_waiting_(max_waiting), max_waiting_bytes_(max_waiting_bytes) {
  threads_.emplace_back([this] { RunWorker(); });
}

Pool::~Pool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

Pool::Admission Pool::Admits(size_t bytes) const {
  const std::lock_guard lock(mutex_);
  return AdmitsLocked(bytes);
}

Pool::Admission Pool::Submit(std::shared_ptr<Task> task, size_t bytes) {
  {
    const std::lock_guard lock(mutex_);
    const Admission admission = AdmitsLocked(bytes);
    if (admission != Admission::kQueued) return admission;
    new_tasks_.push_back({std::move(task), bytes});
    waiting_bytes_ += bytes;
    StartThreadIfNeeded();
  }
  wake_.notify_one();
  return Admission::kQueued;
}

void Pool::Resume(std::shared_ptr<Task> task) {
  {
    const std::lock_guard lock(mutex_);
    resumed_tasks_.push_back(std::move(task));
    StartThreadIfNeeded();
  }
  wake_.notify_one();
}

void Pool::Withdraw(const Task* task) {
  const std::lock_guard lock(mutex_);
  const auto found = std::find_if(new_tasks_.begin(), new_tasks_.end(),
                                  [&](const NewTask& entry) { return entry.task.get() == task; });
  if (found == new_tasks_.end()) return;
  waiting_bytes_ -= found->bytes;
  new_tasks_.erase(found);
}

size_t Pool::busy() const {
  const std::lock_guard lock(mutex_);
  return busy_;
}

size_t Pool::waiting() const {
  const std::lock_guard lock(mutex_);
  return new_tasks_.size();
}

Pool::Admission Pool::AdmitsLocked(size_t bytes) const {
  // Tasks that an idle worker is about to take do not wait.
  const size_t idle = workers_ - busy_;
  if (new_tasks_.size() < idle) return Admission::kQueued;
  if (max_waiting_ != 0 && new_tasks_.size() - idle >= max_waiting_) {
    return Admission::kTooManyTasks;
  }
  if (max_waiting_bytes_ != 0 && waiting_bytes_ + bytes > max_waiting_bytes_) {
    return Admission::kTooManyBytes;
  }
  return Admission::kQueued;
}

void Pool::StartThreadIfNeeded() {
  const size_t needed = std::min(workers_, busy_ + new_tasks_.size() + resumed_tasks_.size());
  if (stopping_ || threads_.size() >= needed) return;
  try {
    threads_.emplace_back([this] { RunWorker(); });
  } catch (const std::system_error&) {
    // The threads that exist do the work, and the next task tries again.
  }
}

std::shared_ptr<Pool::Task> Pool::TakeNext() {
  std::shared_ptr<Task> task;
  took_new_task_last_ = !new_tasks_.empty() && (resumed_tasks_.empty() || !took_new_task_last_);
  if (took_new_task_last_) {
    task = std::move(new_tasks_.front().task);
    waiting_bytes_ -= new_tasks_.front().bytes;
    new_tasks_.pop_front();
  } else {
    task = std::move(resumed_tasks_.front());
    resumed_tasks_.pop_front();
  }
  return task;
}

void Pool::RunWorker() {
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [&] { return stopping_ || !new_tasks_.empty() || !resumed_tasks_.empty(); });
    if (stopping_) return;
    std::shared_ptr<Task> task = TakeNext();
    ++busy_;
    lock.unlock();
    task->Work();
    task.reset();
    lock.lock();
    --busy_;
  }
}

}  // namespace refsynth::service
