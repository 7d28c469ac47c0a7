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

Failure Failure::Draining() {
  return {v1::ERROR_KIND_DRAINING, "the server is stopping; try another replica"};
}

}  // namespace refsynth::service
