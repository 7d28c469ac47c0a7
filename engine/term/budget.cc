#include "engine/term/budget.h"

#include <string>

#include "engine/term/error.h"
#include "engine/term/supervisor.h"

namespace refsynth {

void Budget::Poll() const {
  if (cancelled()) throw Error(ErrorKind::kCancelled, "the job was cancelled");
  const auto now = std::chrono::steady_clock::now();
  if (now > limits_.deadline) throw Error(ErrorKind::kDeadline, "the job ran out of time");
  if (supervisor_ != nullptr) supervisor_->Poll(now);
}

void Budget::Allocate(size_t bytes) {
  if (memory_.fetch_add(bytes, std::memory_order_relaxed) + bytes > limits_.memory_bytes) {
    Free(bytes);
    throw Error(
        ErrorKind::kMemoryLimit,
        "the job needs more than " + std::to_string(limits_.memory_bytes) + " bytes of memory");
  }
}

void Budget::CheckSteps() const {
  if (steps_ > limits_.steps) {
    throw Error(ErrorKind::kStepLimit,
                "the job needs more than " + std::to_string(limits_.steps) + " steps");
  }
  Poll();
}

}  // namespace refsynth
