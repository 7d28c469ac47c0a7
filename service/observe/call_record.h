#ifndef REFSYNTH_SERVICE_OBSERVE_CALL_RECORD_H_
#define REFSYNTH_SERVICE_OBSERVE_CALL_RECORD_H_

#include <cstdint>
#include <optional>
#include <string>

#include "engine/term/profile.h"
#include "service/rpc.h"

namespace refsynth::service {

// What the log and the metrics learn of a call. Nothing in it comes from a request's body.
struct CallRecord {
  Rpc rpc = Rpc::kListSpecs;
  std::string request_id;
  std::string peer;
  // A name, and never a secret. Empty if the call was not authenticated.
  std::string caller;
  // Empty unless the request named a spec that exists.
  std::string spec;
  // The names of the status code and the v1::ErrorKind.
  std::string status;
  std::string error;
  std::string limit;
  bool cancelled = false;

  uint64_t request_bytes = 0;
  uint64_t steps = 0;
  Seconds duration{};
  Seconds work{};
  std::array<Seconds, kPhaseNames.size()> phases{};
  std::optional<Seconds> queue_wait;
  // From the call's arrival.
  std::optional<Seconds> first_candidate;
  // How long the job kept its worker after it was told to stop.
  std::optional<Seconds> stop_delay;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_OBSERVE_CALL_RECORD_H_
