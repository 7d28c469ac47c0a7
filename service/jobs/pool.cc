#include "service/jobs/pool.h"

#include <algorithm>
#include <system_error>
#include <thread>
#include <tuple>

namespace refsynth::service {
namespace {

// How often a running task looks for others.
constexpr std::chrono::milliseconds kQuantum(5);
// A task that has run for longer is long.
constexpr std::chrono::milliseconds kShortTask(100);
// How far one caller must be ahead of another to lose its worker to it.
constexpr std::chrono::milliseconds kLead(25);
// A paused task keeps its thread and its memory, so a caller may start only this many a worker.
constexpr size_t kStartedPerWorker = 8;

}  // namespace

Pool::Pool(size_t workers, size_t max_waiting, size_t max_waiting_bytes)
    : workers_(workers), max_waiting_(max_waiting), max_waiting_bytes_(max_waiting_bytes) {}

Pool::~Pool() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  for (const std::shared_ptr<Task>& task : waiting_) task->turn_.notify_all();
  wake_.notify_all();
  wake_.wait(lock, [this] { return threads_ == 0; });
}

Pool::Admission Pool::Admits(const std::string& caller, size_t bytes) const {
  const std::lock_guard lock(mutex_);
  const auto share = shares_.find(caller);
  Displaced displaced;
  return FindRoom(share == shares_.end() ? nullptr : &share->second, bytes, displaced);
}

Pool::Admission Pool::Submit(std::shared_ptr<Task> task, const std::string& caller, size_t bytes,
                             Displaced& displaced) {
  const std::lock_guard lock(mutex_);
  Share& share = Join(caller);
  if (const Admission admission = FindRoom(&share, bytes, displaced);
      admission != Admission::kQueued) {
    displaced.clear();
    return admission;
  }
  for (const auto& [other, why] : displaced) {
    if (other->state_ == Task::State::kNew) Remove(*other);
  }
  task->share_ = &share;
  task->bytes_ = bytes;
  Enqueue(std::move(task), Task::State::kNew);
  Schedule();
  return Admission::kQueued;
}

void Pool::Resume(std::shared_ptr<Task> task, const std::string& caller) {
  const std::lock_guard lock(mutex_);
  if (task->state_ != Task::State::kIdle) {
    task->runs_again_ = true;
    return;
  }
  task->share_ = &Join(caller);
  Enqueue(std::move(task), Task::State::kResumed);
  Schedule();
}

void Pool::Withdraw(Task& task) {
  const std::lock_guard lock(mutex_);
  task.is_ending_ = true;
  task.runs_again_ = false;
  task.turn_.notify_all();
  if (task.state_ == Task::State::kNew || task.state_ == Task::State::kResumed) Remove(task);
}

Clock::duration Pool::Yield(Task& task, Clock::time_point now) {
  if (now < task.next_yield_.load(std::memory_order_relaxed)) return {};
  std::unique_lock lock(mutex_);
  Schedule();
  const bool pauses = task.state_ == Task::State::kPaused;
  task.turn_.wait(
      lock, [&] { return task.state_ != Task::State::kPaused || task.is_ending_ || stopping_; });
  task.next_yield_ = Clock::now() + kQuantum;
  return pauses ? Clock::now() - now : Clock::duration();
}

size_t Pool::busy() const {
  const std::lock_guard lock(mutex_);
  return running_.size();
}

size_t Pool::waiting() const {
  const std::lock_guard lock(mutex_);
  return std::ranges::count_if(waiting_,
                               [](auto& task) { return task->state_ != Task::State::kResumed; });
}

// A full queue drops the newest task of the caller that has the most of it.
Pool::Admission Pool::FindRoom(const Share* share, size_t bytes, Displaced& displaced) const {
  if (running_.size() < workers_) return Admission::kQueued;
  Tasks queued;
  std::ranges::copy_if(waiting_, std::back_inserter(queued), [](auto& task) {
    return task->state_ != Task::State::kResumed && !task->is_ending_;
  });
  while (true) {
    const bool has_too_many = max_waiting_ != 0 && queued.size() >= max_waiting_;
    std::map<const Share*, size_t> loads;
    size_t all_bytes = bytes;
    for (const std::shared_ptr<Task>& task : queued) {
      loads[task->share_] += has_too_many ? 1 : task->bytes_;
      all_bytes += task->bytes_;
    }
    if (!has_too_many && (max_waiting_bytes_ == 0 || all_bytes <= max_waiting_bytes_))
      return Admission::kQueued;
    const Admission why = has_too_many ? Admission::kTooManyTasks : Admission::kTooManyBytes;
    const auto victim = std::ranges::max_element(
        queued, {}, [&](auto& task) { return std::pair(loads[task->share_], task->order_); });
    if (victim == queued.end() ||
        loads[(*victim)->share_] <= loads[share] + (has_too_many ? 1 : bytes))
      return why;
    displaced.emplace_back(*victim, why);
    queued.erase(victim);
  }
}

// A caller that comes back starts a little ahead of the others, however long it was away.
Pool::Share& Pool::Join(const std::string& caller) {
  ChargeTime();
  std::optional<Clock::duration> least;
  for (const auto& [name, share] : shares_) {
    if (share.tasks != 0) least = std::min(share.served, least.value_or(share.served));
  }
  const Clock::duration start = least ? *least - 2 * kLead : Clock::duration();
  std::erase_if(shares_, [&](const auto& entry) {
    return entry.second.tasks == 0 && (!least || entry.second.served <= start);
  });
  return shares_.try_emplace(caller, Share{start}).first->second;
}

void Pool::Enqueue(std::shared_ptr<Task> task, Task::State state) {
  task->state_ = state;
  task->order_ = next_order_++;
  ++task->share_->tasks;
  waiting_.push_back(std::move(task));
}

// The caller must hold on to the task.
void Pool::Remove(Task& task) {
  const bool is_running = task.state_ == Task::State::kRunning;
  task.share_->running -= is_running ? 1 : 0;
  task.share_->started -= is_running || task.state_ == Task::State::kPaused ? 1 : 0;
  --task.share_->tasks;
  task.state_ = Task::State::kIdle;
  std::erase_if(is_running ? running_ : waiting_,
                [&](auto& other) { return other.get() == &task; });
}

void Pool::ChargeTime() {
  const Clock::time_point now = Clock::now();
  const Clock::duration passed = now - std::exchange(charged_, now);
  for (const std::shared_ptr<Task>& task : running_) {
    task->served_ += passed;
    task->share_->served += passed;
  }
}

bool Pool::ComesBefore(const Task& a, const Task& b) {
  const auto rank = [](const Task& task) {
    return std::tuple(task.share_->running, task.share_->served, task.served_ > kShortTask,
                      task.order_);
  };
  return rank(a) < rank(b);
}

bool Pool::Outranks(const Task& waiting, const Task& running) {
  const Share& own = *waiting.share_;
  const Share& other = *running.share_;
  if (&own == &other) return running.served_ > kShortTask && ComesBefore(waiting, running);
  return std::pair(own.running + 1, own.served + kLead) < std::pair(other.running, other.served);
}

void Pool::Schedule() {
  ChargeTime();
  while (!stopping_) {
    std::shared_ptr<Task> next;
    std::shared_ptr<Task> loser;
    for (const std::shared_ptr<Task>& task : waiting_) {
      const bool may_run = task->state_ == Task::State::kPaused ||
                           task->share_->started < kStartedPerWorker * workers_;
      if (!may_run || task->is_ending_ || (next && !ComesBefore(*task, *next))) continue;
      std::shared_ptr<Task> last;
      for (const std::shared_ptr<Task>& other : running_) {
        if (running_.size() == workers_ && Outranks(*task, *other) &&
            (!last || ComesBefore(*last, *other)))
          last = other;
      }
      if (running_.size() == workers_ && !last) continue;
      next = task;
      loser = last;
    }
    // The next one starts at once, since the loser may take a while to notice.
    if (!next || !GiveWorker(next)) return;
    if (loser) TakeWorker(loser);
  }
}

bool Pool::GiveWorker(const std::shared_ptr<Task>& task) {
  if (task->state_ != Task::State::kPaused) {
    try {
      if (idle_threads_ <= starting_.size()) {
        std::thread([this] { RunThread(); }).detach();
        ++threads_;
        ++idle_threads_;
      }
    } catch (const std::system_error&) {
      // The end of another task, or the next call, tries again.
      return false;
    }
    ++task->share_->started;
    starting_.push_back(task);
    wake_.notify_one();
  }
  ++task->share_->running;
  task->state_ = Task::State::kRunning;
  task->turn_.notify_all();
  running_.push_back(task);
  std::erase(waiting_, task);
  return true;
}

void Pool::TakeWorker(const std::shared_ptr<Task>& task) {
  --task->share_->running;
  task->state_ = Task::State::kPaused;
  task->next_yield_ = Clock::time_point();
  waiting_.push_back(task);
  std::erase(running_, task);
}

void Pool::RunThread() {
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [this] { return stopping_ || !starting_.empty(); });
    if (starting_.empty()) break;
    std::shared_ptr<Task> task = std::move(starting_.front());
    starting_.pop_front();
    --idle_threads_;
    lock.unlock();
    task->Work();
    lock.lock();
    ++idle_threads_;
    ChargeTime();
    Remove(*task);
    if (std::exchange(task->runs_again_, false)) Enqueue(task, Task::State::kResumed);
    Schedule();
    // Destroying it may take long.
    lock.unlock();
    task.reset();
    lock.lock();
    if (idle_threads_ > starting_.size() + workers_ + 1) break;
  }
  --idle_threads_;
  --threads_;
  if (stopping_) wake_.notify_all();
}

}  // namespace refsynth::service
