#ifndef REFSYNTH_SERVICE_OBSERVE_METRICS_H_
#define REFSYNTH_SERVICE_OBSERVE_METRICS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "service/observe/call_record.h"

namespace refsynth::service {

// The Prometheus metrics. They cost nothing, and count nothing, until Expose is called; after that
// they are thread-safe.
class Metrics {
 public:
  enum class Cache : uint8_t { kSpec, kApi, kLibrary, kFile };

  // The server at the moment of a scrape.
  struct Load {
    size_t workers = 0;
    size_t busy_workers = 0;
    size_t queued_jobs = 0;
    size_t open_calls = 0;
    size_t broken_packs = 0;
    size_t memory_budget = 0;
    size_t memory_of_calls = 0;
    bool has_stale_certificate = false;
  };

  Metrics();
  ~Metrics();

  // Serves /metrics on `address`, and gives the port. Throws Error(kBadInput) if it cannot.
  int Expose(const std::string& address, std::function<Load()> load);
  // Ends the scrapes, after which `load` is not called again.
  void StopExposing();

  void CountCall(const CallRecord& record);
  void CountLookup(Cache cache, bool hit);

 private:
  class Families;
  std::shared_ptr<Families> families_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_OBSERVE_METRICS_H_
