#ifndef REFSYNTH_SERVICE_JOBS_ANSWER_H_
#define REFSYNTH_SERVICE_JOBS_ANSWER_H_

#include <google/protobuf/arena.h>
#include <google/protobuf/message_lite.h>

#include <cstddef>

#include "engine/term/budget.h"

namespace refsynth::service {

// Where a job's responses go. Neither function waits for the reader.
class Responder {
 public:
  virtual ~Responder() = default;

  // Sends `part` after those before it, and at the latest when the slice has ended.
  virtual void Send(const google::protobuf::MessageLite& part) = 0;
  // Sends `part` now, or drops it if the reader is behind.
  virtual void Offer(const google::protobuf::MessageLite& part) = 0;
};

// Splits an answer into parts that stay well below the 4 MiB that a client takes by default:
//
//   for (...) answer.Added(*answer.part().add_items());
//   answer.Flush();
template <typename Response>
class Answer {
 public:
  static constexpr size_t kPartBytes = size_t{512} << 10;

  Answer(Responder& responder, const Budget& budget) : responder_(responder), budget_(budget) {}

  Response& part() {
    if (part_ == nullptr) part_ = google::protobuf::Arena::CreateMessage<Response>(&arena_);
    return *part_;
  }
  // Of the part that is being filled.
  size_t bytes() const { return bytes_; }

  // Counts an item of part(), and may start a new part.
  void Added(const google::protobuf::MessageLite& item) {
    constexpr size_t kTagAndLengthBytes = 4;
    bytes_ += item.ByteSizeLong() + kTagAndLengthBytes;
    if (bytes_ >= kPartBytes) Flush();
  }

  void Flush() {
    if (part_ == nullptr) return;
    budget_.Poll();
    responder_.Send(*part_);
    part_ = nullptr;
    bytes_ = 0;
    arena_.Reset();
  }

 private:
  Responder& responder_;
  const Budget& budget_;
  google::protobuf::Arena arena_;
  Response* part_ = nullptr;
  size_t bytes_ = 0;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_ANSWER_H_
