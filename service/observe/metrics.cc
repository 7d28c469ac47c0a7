#include "service/observe/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <array>
#include <ctime>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "engine/term/error.h"
#include "service/jobs/machine.h"

namespace refsynth::service {
namespace {

using prometheus::Counter;
using prometheus::Family;
using prometheus::Histogram;
using prometheus::MetricFamily;
using prometheus::MetricType;

// In the order of Metrics::Cache.
constexpr std::array kCacheNames = {"spec", "api", "library", "file"};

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
    for (const char* phase : kPhaseNames) phases_.Add({{"phase", phase}});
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
    if (record.status == "INTERNAL") internal_errors_.Increment();
    if (record.status == "OK" && record.rpc != Rpc::kListSpecs) completed_jobs_.Increment();
    for (size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
      phases_.Add({{"phase", kPhaseNames[phase]}}).Increment(record.phases[phase].count());
    }
    const std::string caller = LabelOf(record.caller);
    caller_calls_.Add({{"caller", caller}, {"status", record.status}}).Increment();
    caller_work_.Add({{"caller", caller}}).Increment(record.work.count());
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
    gauge("refsynth_queued_jobs", "Jobs that wait for a worker.", load.queued_jobs);
    gauge("refsynth_open_calls", "Calls that were admitted and have not ended.", load.open_calls);
    gauge("refsynth_broken_packs", "Packs that cannot be read.", load.broken_packs);
    gauge("refsynth_memory_budget_bytes", "What the process may use.", load.memory_budget);
    gauge("refsynth_call_memory_bytes", "What the open calls hold.", load.memory_of_calls);
    gauge("refsynth_stale_certificate", "1 while the certificate's files cannot be used.",
          load.has_stale_certificate ? 1 : 0);
    families.push_back(Reading("process_resident_memory_bytes", "Resident memory.",
                               static_cast<double>(ResidentMemory())));
    families.push_back(Reading("process_cpu_seconds_total", "User and system CPU time.",
                               static_cast<double>(std::clock()) / CLOCKS_PER_SEC,
                               MetricType::Counter));
    return families;
  }

  std::optional<prometheus::Exposer>& exposer() { return exposer_; }

 private:
  // Callers that are known by their addresses could make series without end.
  std::string LabelOf(const std::string& caller) {
    constexpr size_t kMostCallers = 100;
    const std::lock_guard lock(callers_mutex_);
    if (callers_.size() < kMostCallers) callers_.insert(caller);
    return callers_.contains(caller) ? caller : "other";
  }

  Family<Counter>& Counters(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry_);
  }
  Family<Histogram>& Histograms(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(registry_);
  }

  std::function<Load()> load_;
  std::mutex callers_mutex_;
  std::set<std::string> callers_;
  prometheus::Registry registry_;
  Family<Counter>& calls_ = Counters("refsynth_calls_total", "Calls that have ended.");
  Family<Counter>& cancellations_ = Counters(
      "refsynth_cancellations_total", "Calls that the caller cancelled, or let pass its deadline.");
  // The alerts use these two, since a series of `calls_` starts only with its first call.
  Counter& internal_errors_ =
      Counters("refsynth_internal_errors_total", "Calls that ended in INTERNAL.").Add({});
  Counter& completed_jobs_ =
      Counters("refsynth_completed_jobs_total", "Calls other than ListSpecs that ended in OK.")
          .Add({});
  Family<Counter>& phases_ = Counters("refsynth_phase_seconds_total", "Time on workers, by phase.");
  Family<Counter>& caller_calls_ =
      Counters("refsynth_caller_calls_total", "Calls that have ended, by caller.");
  Family<Counter>& caller_work_ =
      Counters("refsynth_caller_work_seconds_total", "Time on workers, by caller.");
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
