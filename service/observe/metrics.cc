#include "service/observe/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <fstream>
#include <optional>
#include <vector>

#include "engine/term/error.h"

namespace refsynth::service {
namespace {

using prometheus::Counter;
using prometheus::Family;
using prometheus::Histogram;
using prometheus::MetricFamily;
using prometheus::MetricType;

// In the order of Metrics::Cache.
constexpr std::array kCacheNames = {"spec", "api", "library"};

Histogram& Series(Family<Histogram>& family, const prometheus::Labels& labels) {
  return family.Add(
      labels, Histogram::BucketBoundaries{0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1,
                                          0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300});
}

MetricFamily Reading(const char* name, const char* help, double value,
                     MetricType type = MetricType::Gauge) {
  MetricFamily family{name, help, type, {{}}};
  family.metric[0].gauge.value = value;
  family.metric[0].counter.value = value;
  return family;
}

double ResidentBytes() {
  double mapped_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

}  // namespace

class Metrics::Families : public prometheus::Collectable {
 public:
  // Series exist from the start, so that a rate sees the first event.
  explicit Families(std::function<Load()> load) : load_(std::move(load)) {
    for (const char* rpc : kRpcNames) {
      calls_.Add({{"rpc", rpc}, {"spec", ""}, {"status", "INTERNAL"}});
      calls_.Add({{"rpc", rpc}, {"spec", ""}, {"status", "UNAVAILABLE"}});
      cancellations_.Add({{"rpc", rpc}});
      Series(durations_, {{"rpc", rpc}});
    }
    for (const char* cache : kCacheNames) {
      lookups_.Add({{"cache", cache}, {"result", "hit"}});
      lookups_.Add({{"cache", cache}, {"result", "miss"}});
    }
  }

  void CountCall(const CallRecord& record) {
    const std::string rpc = RpcName(record.rpc);
    calls_.Add({{"rpc", rpc}, {"spec", record.spec}, {"status", record.status}}).Increment();
    Series(durations_, {{"rpc", rpc}}).Observe(record.duration.count());
    if (record.cancelled) cancellations_.Add({{"rpc", rpc}}).Increment();
    if (record.queue_wait) queue_waits_.Observe(record.queue_wait->count());
    if (record.first_candidate) first_candidates_.Observe(record.first_candidate->count());
    if (record.stop_delay) stop_delays_.Observe(record.stop_delay->count());
    work_.Increment(record.work.count());
  }

  void CountLookup(Cache cache, bool hit) {
    lookups_
        .Add({{"cache", kCacheNames[static_cast<size_t>(cache)]}, {"result", hit ? "hit" : "miss"}})
        .Increment();
  }

  std::vector<MetricFamily> Collect() const override {
    std::vector<MetricFamily> families = registry_.Collect();
    const auto gauge = [&](const char* name, const char* help, size_t value) {
      families.push_back(Reading(name, help, static_cast<double>(value)));
    };
    const Load load = load_();
    gauge("refsynth_workers", "Jobs that can run at once.", load.workers);
    gauge("refsynth_busy_workers", "Workers that are running a job.", load.busy_workers);
    gauge("refsynth_queued_jobs", "Jobs that wait for their first worker.", load.queued_jobs);
    gauge("refsynth_open_calls", "Calls that were admitted and have not ended.", load.open_calls);
    gauge("refsynth_broken_packs", "Packs that cannot be read.", load.broken_packs);
    families.push_back(
        Reading("process_resident_memory_bytes", "Resident memory.", ResidentBytes()));
    families.push_back(Reading("process_cpu_seconds_total", "User and system CPU time.",
                               static_cast<double>(std::clock()) / CLOCKS_PER_SEC,
                               MetricType::Counter));
    return families;
  }

  std::optional<prometheus::Exposer>& exposer() { return exposer_; }

 private:
  Family<Counter>& Counters(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry_);
  }
  Family<Histogram>& Histograms(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(registry_);
  }

  std::function<Load()> load_;
  prometheus::Registry registry_;
  Family<Counter>& calls_ = Counters("refsynth_calls_total", "Calls that have ended.");
  Family<Counter>& cancellations_ = Counters(
      "refsynth_cancellations_total", "Calls that the caller cancelled, or let pass its deadline.");
  Family<Counter>& lookups_ = Counters("refsynth_cache_lookups_total", "Lookups in the caches.");
  Counter& work_ =
      Counters("refsynth_work_seconds_total", "Time that ended calls spent on workers.").Add({});
  Family<Histogram>& durations_ =
      Histograms("refsynth_call_duration_seconds", "From a call's arrival to its end.");
  Histogram& queue_waits_ = Series(
      Histograms("refsynth_queue_wait_seconds", "How long a job waited for its first worker."), {});
  Histogram& first_candidates_ =
      Series(Histograms("refsynth_first_candidate_seconds",
                        "From the arrival of a Synthesize call to its first candidate."),
             {});
  Histogram& stop_delays_ =
      Series(Histograms("refsynth_stop_delay_seconds",
                        "How long a running job kept its worker after it was told to stop."),
             {});
  std::optional<prometheus::Exposer> exposer_;
};

Metrics::Metrics() = default;

Metrics::~Metrics() { StopExposing(); }

int Metrics::Expose(const std::string& address, std::function<Load()> load) {
  families_ = std::make_shared<Families>(std::move(load));
  // The HTTP server takes only numeric hosts.
  const std::string_view localhost = "localhost:";
  const std::string numeric =
      address.starts_with(localhost) ? "127.0.0.1:" + address.substr(localhost.size()) : address;
  try {
    prometheus::Exposer& exposer = families_->exposer().emplace(numeric);
    exposer.RegisterCollectable(families_);
    return exposer.GetListeningPorts().at(0);
  } catch (const std::exception&) {
    throw Error(ErrorKind::kBadInput,
                "cannot listen on --metrics " + address + ": the address is in use or not ours");
  }
}

void Metrics::StopExposing() {
  if (families_ != nullptr) families_->exposer().reset();
}

void Metrics::CountCall(const CallRecord& record) {
  if (families_ != nullptr) families_->CountCall(record);
}

void Metrics::CountLookup(Cache cache, bool hit) {
  if (families_ != nullptr) families_->CountLookup(cache, hit);
}

}  // namespace refsynth::service
