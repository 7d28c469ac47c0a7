#ifndef REFSYNTH_SERVICE_JOBS_JOB_H_
#define REFSYNTH_SERVICE_JOBS_JOB_H_

#include <google/protobuf/io/zero_copy_stream.h>

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "engine/refactor/synthesize.h"
#include "engine/term/budget.h"
#include "engine/term/profile.h"
#include "refsynth/v1/service.pb.h"
#include "service/cache/file_cache.h"
#include "service/cache/library_cache.h"
#include "service/cache/spec_cache.h"
#include "service/convert/input.h"
#include "service/failure.h"
#include "service/jobs/answer.h"
#include "service/jobs/job_supervisor.h"
#include "service/observe/metrics.h"
#include "service/options.h"
#include "service/rpc.h"

namespace refsynth::service {

// What all jobs share.
struct JobResources {
  const ServerOptions& options;
  SpecCache& specs;
  LibraryCache& libraries;
  FileCache& files;
  MemoryBudget& memory;
  Metrics& metrics;
};

// The work of one call, apart from its transport: it converts the request, runs the engine and
// converts the answer. Cancel may be called from any thread, all else from one thread at a time.
class Job {
 public:
  using RequestBytes = std::unique_ptr<google::protobuf::io::ZeroCopyInputStream>;

  Job(Rpc rpc, RequestBytes request, const Tenancy& tenancy, const JobResources& resources,
      Responder& responder);

  // Works on the answer, and says whether it is complete. Only Synthesize takes more than one
  // slice. Throws Failure, after which the job is over.
  bool RunSlice();
  void Cancel();

  // Empty until the spec has been found.
  const std::string& spec_id() const { return spec_id_; }
  uint64_t steps() const { return budget_ ? budget_->steps() : 0; }
  Clock::duration work() const { return work_; }
  const Profile& profile() const { return profile_; }
  std::optional<Clock::time_point> first_candidate() const { return first_candidate_; }

 private:
  bool Advance();
  bool AdvanceWithinMemory();
  void Check();
  void Lock();
  void Unlock();
  void Rename();
  void Move();
  void Migrate();
  void FindReferences();
  void Guard();
  void StartSynthesis();
  bool ContinueSynthesis();
  void Pad(Answer<v1::SynthesizeResponse>& answer, Clock::duration work);

  // Parses the request and readies its budget, language and input.
  template <typename Request>
  Request& Prepare();
  void ParseRequest(google::protobuf::MessageLite& request);
  void StartBudget(const v1::Limits& requested);
  void CheckLockCount(size_t count, const char* things) const;
  void Load(const std::string& spec, v1::Program& program, const Repeated<v1::Reference>& locks,
            const v1::Locks& complete_locks);
  // Frees the request once it has been converted.
  void DropRequest() { request_arena_.Reset(); }

  template <typename Response>
  Progress ProgressReporter();
  template <typename Response>
  void AddOutcome(const NotedOutcome& result, Answer<Response>& answer);
  template <typename Response>
  void Conclude(Answer<Response>& answer);
  Clock::duration WorkInSlice() const;
  Failure Explain(const Error& error) const;

  const Rpc rpc_;
  const JobResources resources_;
  Responder& responder_;
  Limits limits_;
  Profile profile_;
  const std::string caller_;
  // Before all that holds memory.
  JobSupervisor supervisor_;
  RequestBytes request_bytes_;
  google::protobuf::Arena request_arena_;

  // The job's limits come from its request. Until that is parsed, the job uses a budget with the
  // server's limits.
  std::mutex budget_mutex_;
  Budget parsing_budget_;
  std::optional<Budget> budget_;

  std::shared_ptr<const Pack> pack_;
  std::string spec_id_;
  std::shared_ptr<const Language> language_;
  std::optional<Input> input_;
  std::optional<Synthesis> synthesis_;

  Clock::time_point slice_start_;
  Clock::duration work_{};
  std::optional<Clock::time_point> first_candidate_;
  v1::Progress progress_;
  // How many bytes a search has yet to send for the work that it has done.
  std::optional<int64_t> owed_bytes_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_JOBS_JOB_H_
