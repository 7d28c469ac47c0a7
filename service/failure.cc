#include "service/failure.h"

#include "service/convert/text.h"

namespace refsynth::service {
namespace {

// Clients take 8 KiB of metadata, and escaping can triple the message.
constexpr size_t kStatusMessageBytes = 2000;

absl::StatusCode StatusCodeOf(v1::ErrorKind kind) {
  switch (kind) {
    case v1::ERROR_KIND_SYNTAX:
    case v1::ERROR_KIND_BAD_TERM:
    case v1::ERROR_KIND_WRONG_SORT:
    case v1::ERROR_KIND_BAD_LOCK:
    case v1::ERROR_KIND_BAD_INPUT:
      return absl::StatusCode::kInvalidArgument;
    case v1::ERROR_KIND_UNKNOWN_SPEC:
      return absl::StatusCode::kNotFound;
    case v1::ERROR_KIND_DIGEST_MISMATCH:
    case v1::ERROR_KIND_BAD_SPEC:
    case v1::ERROR_KIND_API_NOT_CACHED:
    case v1::ERROR_KIND_FILES_NOT_CACHED:
    case v1::ERROR_KIND_NOT_INSTALLED:
      return absl::StatusCode::kFailedPrecondition;
    case v1::ERROR_KIND_LIMIT:
      return absl::StatusCode::kResourceExhausted;
    case v1::ERROR_KIND_OVERLOADED:
    case v1::ERROR_KIND_DRAINING:
      return absl::StatusCode::kUnavailable;
    case v1::ERROR_KIND_UNAUTHENTICATED:
      return absl::StatusCode::kUnauthenticated;
    case v1::ERROR_KIND_CANCELLED:
      return absl::StatusCode::kCancelled;
    default:
      return absl::StatusCode::kInternal;
  }
}

}  // namespace

Failure::Failure(v1::ErrorKind kind, std::string_view message)
    : message_(Abbreviate(message, kStatusMessageBytes)), code_(StatusCodeOf(kind)) {
  detail_.set_kind(kind);
}

Failure Failure::Limit(const std::string& message, const std::string& flag) {
  Failure failure(v1::ERROR_KIND_LIMIT, message + "; the limit is set by " + flag);
  failure.detail_.set_limit(flag);
  if (flag == "--max-seconds") failure.code_ = absl::StatusCode::kDeadlineExceeded;
  return failure;
}

Failure Failure::Overloaded(const std::string& things, const std::string& flag) {
  Failure failure(v1::ERROR_KIND_OVERLOADED,
                  "the server has as many " + things + " as " + flag + " allows; try again");
  failure.detail_.set_limit(flag);
  return failure;
}

Failure FailureOf(const Error& error, const Limits& limits, const Limits& of_server) {
  switch (error.kind()) {
    case ErrorKind::kSyntax:
      return {v1::ERROR_KIND_SYNTAX, error.what()};
    case ErrorKind::kBadTerm:
      return {v1::ERROR_KIND_BAD_TERM, error.what()};
    case ErrorKind::kWrongSort:
      return {v1::ERROR_KIND_WRONG_SORT, error.what()};
    case ErrorKind::kBadLock:
      return {v1::ERROR_KIND_BAD_LOCK, error.what()};
    case ErrorKind::kBadInput:
      return {v1::ERROR_KIND_BAD_INPUT, error.what()};
    case ErrorKind::kBadSpec:
      return {v1::ERROR_KIND_BAD_SPEC, error.what()};
    case ErrorKind::kUnavailable:
      return {v1::ERROR_KIND_NOT_INSTALLED, error.what()};
    case ErrorKind::kCancelled:
      return {v1::ERROR_KIND_CANCELLED, error.what()};
    case ErrorKind::kDeadline:
      return Failure::Limit(error.what(), "--max-seconds");
    case ErrorKind::kStepLimit:
      return Failure::Limit(error.what(),
                            limits.steps < of_server.steps ? "limits.max_steps" : "--max-steps");
    case ErrorKind::kMemoryLimit:
      return Failure::Limit(error.what(), limits.memory_bytes < of_server.memory_bytes
                                              ? "limits.max_memory_bytes"
                                              : "--max-memory-bytes");
    case ErrorKind::kNestingLimit:
      return Failure::Limit(error.what(), "--max-nesting");
    case ErrorKind::kInternal:
      break;
  }
  return {v1::ERROR_KIND_INTERNAL, error.what()};
}

Failure Failure::Draining() {
  return {v1::ERROR_KIND_DRAINING, "the server is stopping; try another replica"};
}

}  // namespace refsynth::service
