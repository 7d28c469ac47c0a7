#ifndef REFSYNTH_SERVICE_FAILURE_H_
#define REFSYNTH_SERVICE_FAILURE_H_

#include <exception>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "engine/term/budget.h"
#include "engine/term/error.h"
#include "refsynth/v1/service.pb.h"

namespace refsynth::service {

// Why a call ends without an answer.
class Failure : public std::exception {
 public:
  Failure(v1::ErrorKind kind, std::string_view message);

  // The job is past the limit that `flag` sets.
  static Failure Limit(const std::string& message, const std::string& flag);
  // The server has as many `things` as `flag` allows.
  static Failure Overloaded(const std::string& things, const std::string& flag);
  static Failure Draining();

  const char* what() const noexcept override { return message_.c_str(); }
  // The codes of abseil and gRPC have the same numbers.
  absl::StatusCode code() const { return code_; }
  const v1::ErrorDetail& detail() const { return detail_; }
  void set_needed_files(const std::string& bits) { detail_.set_needed_files(bits); }
  v1::Span* mutable_span() { return detail_.mutable_span(); }

 private:
  std::string message_;
  absl::StatusCode code_;
  v1::ErrorDetail detail_;
};

// Without its place. A limit is the request's own if it is below the server's.
Failure FailureOf(const Error& error, const Limits& limits, const Limits& of_server);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_FAILURE_H_
