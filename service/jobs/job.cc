#include "service/jobs/job.h"

#include <algorithm>
#include <deque>
#include <functional>
#include <new>
#include <span>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "engine/refactor/check.h"
#include "engine/refactor/migrate.h"
#include "engine/refactor/move.h"
#include "engine/refactor/references.h"
#include "engine/refactor/rename.h"
#include "engine/refactor/unlock.h"
#include "service/convert/lock_messages.h"
#include "service/convert/outcome.h"
#include "service/convert/text.h"
#include "service/convert/versions.h"

namespace refsynth::service {
namespace {

// A slice of a search ends at either. They bound how long a stream keeps a new request waiting, and
// what the server holds for a reader that has stopped.
constexpr std::chrono::milliseconds kSliceTime(2);
constexpr size_t kSliceBytes = size_t{64} << 10;

constexpr std::chrono::milliseconds kProgressInterval(50);

// Hands out a stream in small pieces, and ends it early once `may_go_on` says no.
class GuardedStream : public google::protobuf::io::ZeroCopyInputStream {
 public:
  GuardedStream(ZeroCopyInputStream& stream, std::function<bool()> may_go_on)
      : stream_(stream), may_go_on_(std::move(may_go_on)) {}

  bool Next(const void** data, int* size) override {
    constexpr int kPieceBytes = 64 << 10;
    if (!may_go_on_() || !stream_.Next(data, size)) return false;
    if (*size > kPieceBytes) {
      stream_.BackUp(*size - kPieceBytes);
      *size = kPieceBytes;
    }
    return true;
  }
  // A parse to the end of the stream calls neither.
  void BackUp(int count) override { stream_.BackUp(count); }
  bool Skip(int count) override { return stream_.Skip(count); }
  int64_t ByteCount() const override { return stream_.ByteCount(); }

 private:
  ZeroCopyInputStream& stream_;
  std::function<bool()> may_go_on_;
};

template <typename Request>
EditOptions OptionsOf(const Request& request) {
  EditOptions options{request.allow_looked_up(), request.add_imports()};
  if constexpr (requires { request.widen(); }) options.widens = request.widen();
  return options;
}

void WriteProfile(Profile& profile, v1::Profile& out) {
  constexpr size_t kMostPredicates = 30;
  // Brings the time of the current phase up to date.
  const PhaseTimer timer(&profile, Phase::kResults);
  for (size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
    v1::PhaseTime& item = *out.add_phases();
    item.set_name(kPhaseNames[phase]);
    item.set_microseconds(profile.times[phase] / std::chrono::microseconds(1));
  }
  std::multimap<uint64_t, std::string, std::greater<>> by_cost;
  for (const auto& [name, steps] : profile.steps) by_cost.emplace(steps, name);
  for (const auto& [steps, name] : by_cost) {
    if (out.predicates().size() == kMostPredicates) break;
    v1::PredicateCost& item = *out.add_predicates();
    item.set_name(ValidUtf8(name));
    item.set_steps(steps);
  }
}

void LowerLimit(uint64_t& limit, uint64_t wish) {
  if (wish != 0) limit = std::min(limit, wish);
}

}  // namespace

Job::Job(Rpc rpc, RequestBytes request, const Tenancy& tenancy, const JobResources& resources,
         Responder& responder)
    : rpc_(rpc),
      resources_(resources),
      responder_(responder),
      caller_(tenancy.account.caller()),
      supervisor_(tenancy, resources.options.max_memory_bytes, profile_),
      request_bytes_(std::move(request)) {
  LowerLimit(limits_.steps, resources.options.max_steps);
  LowerLimit(limits_.memory_bytes, resources.options.max_memory_bytes);
  limits_.nesting = resources.options.max_nesting;
  // A job may use the cores that no other job is using.
  limits_.threads = tenancy.pool.workers() - tenancy.pool.busy() + 1;
  parsing_budget_.set_supervisor(&supervisor_);
}

bool Job::RunSlice() {
  slice_start_ = Clock::now();
  supervisor_.StartSlice();
  const absl::Cleanup count_work = [&] { work_ += WorkInSlice(); };
  try {
    const PhaseTimer timer(&profile_, rpc_ == Rpc::kSynthesize ? Phase::kSearch : Phase::kResults);
    return AdvanceWithinMemory();
  } catch (const Failure&) {
    throw;
  } catch (const Error& error) {
    throw Explain(error);
  } catch (const std::exception& error) {
    throw Failure(v1::ERROR_KIND_INTERNAL, error.what());
  }
}

Clock::duration Job::WorkInSlice() const {
  return Clock::now() - slice_start_ - supervisor_.paused_in_slice();
}

void Job::Cancel() {
  supervisor_.Cancel();
  const std::lock_guard lock(budget_mutex_);
  parsing_budget_.Cancel();
  if (budget_) budget_->Cancel();
}

bool Job::AdvanceWithinMemory() {
  try {
    const Metering metering(&supervisor_);
    return Advance();
  } catch (const std::bad_alloc&) {
    supervisor_.CheckMemory();
    throw Failure::Limit("the server ran out of memory before the job reached its limit",
                         "--max-memory-bytes");
  }
}

bool Job::Advance() {
  switch (rpc_) {
    case Rpc::kSynthesize:
      if (!synthesis_) StartSynthesis();
      return ContinueSynthesis();
    case Rpc::kUnlock:
      Unlock();
      break;
    case Rpc::kLock:
      Lock();
      break;
    case Rpc::kRename:
      Rename();
      break;
    case Rpc::kMove:
      Move();
      break;
    case Rpc::kMigrate:
      Migrate();
      break;
    case Rpc::kFindReferences:
      FindReferences();
      break;
    case Rpc::kGuard:
      Guard();
      break;
    case Rpc::kCheck:
      Check();
      break;
    case Rpc::kListSpecs:
      throw Failure(v1::ERROR_KIND_INTERNAL, "ListSpecs needs no job");
  }
  return true;
}

void Job::Check() {
  std::vector<Missing> missing;
  const v1::CheckRequest& request = Prepare<v1::CheckRequest>();
  const CheckOptions options{request.scope_graph(), &missing};
  profile_.counts_predicates = request.profile();
  DropRequest();
  const CheckResult result = refsynth::Check(*language_, input_->program(), options, *budget_);

  Answer<v1::CheckResponse> answer(responder_, *budget_);
  for (const Diagnostic& diagnostic : result.diagnostics) {
    v1::Diagnostic& out = *answer.part().add_diagnostics();
    input_->Write(diagnostic, out);
    answer.Added(out);
  }
  for (const Missing& item : missing) {
    v1::Missing& out = *answer.part().add_missing();
    input_->Write(item, out);
    answer.Added(out);
  }
  const std::string graph = ValidUtf8(result.scope_graph_dot);
  for (std::string_view rest = graph; !rest.empty();) {
    const std::string_view piece = Utf8Prefix(rest, Answer<v1::CheckResponse>::kPartBytes);
    answer.part().set_scope_graph_dot(std::string(piece));
    answer.Flush();
    rest.remove_prefix(piece.size());
  }
  answer.part().set_well_typed(result.well_typed);
  if (profile_.counts_predicates) WriteProfile(profile_, *answer.part().mutable_profile());
  Conclude(answer);
}

void Job::Lock() {
  const bool is_complete = Prepare<v1::LockRequest>().complete();
  DropRequest();
  Answer<v1::LockResponse> answer(responder_, *budget_);
  std::vector<Diagnostic> diagnostics;
  if (is_complete) {
    LockAllResult result = LockAll(*language_, input_->program(), *budget_);
    const auto add = [&](const auto& lock, auto& out) {
      input_->Write(lock.token, *out.mutable_token());
      WriteLock(lock, out);
      answer.Added(out);
    };
    for (const DeclarationLock& lock : result.locks.declarations) {
      add(lock, *answer.part().mutable_complete_locks()->add_declarations());
    }
    for (const UseLock& lock : result.locks.uses) {
      add(lock, *answer.part().mutable_complete_locks()->add_uses());
    }
    diagnostics = std::move(result.diagnostics);
  } else {
    LockResult result = refsynth::Lock(*language_, input_->program(), *budget_);
    for (const Reference& reference : result.references) {
      v1::Reference& out = *answer.part().add_references();
      input_->Write(reference, out);
      answer.Added(out);
    }
    diagnostics = std::move(result.diagnostics);
  }
  for (const Diagnostic& diagnostic : diagnostics) {
    v1::Diagnostic& out = *answer.part().add_diagnostics();
    input_->Write(diagnostic, out);
    answer.Added(out);
  }
  Conclude(answer);
}

void Job::Unlock() {
  const v1::UnlockRequest& request = Prepare<v1::UnlockRequest>();
  const bool is_complete = request.has_complete_locks();
  const EditOptions options = OptionsOf(request);
  if (is_complete && !request.locks().empty()) {
    throw Failure(v1::ERROR_KIND_BAD_INPUT, "the request has both `locks` and `complete_locks`");
  }
  DropRequest();
  const Program& program = input_->program();
  const Progress progress = ProgressReporter<v1::UnlockResponse>();
  Answer<v1::UnlockResponse> answer(responder_, *budget_);
  AddOutcome(is_complete ? UnlockAll(*language_, program, input_->TakeCompleteLocks(), options,
                                     *budget_, progress)
                         : NotedOutcome{refsynth::Unlock(*language_, program, input_->locks(),
                                                         *budget_, progress)},
             answer);
  answer.part().set_complete(is_complete);
  Conclude(answer);
}

void Job::Rename() {
  const v1::RenameRequest& request = Prepare<v1::RenameRequest>();
  CheckLockCount(request.renamings_size(), "renamings");
  const std::vector<Renaming> renamings = input_->Read(request.renamings());
  const EditOptions options = OptionsOf(request);
  DropRequest();
  Answer<v1::RenameResponse> answer(responder_, *budget_);
  AddOutcome(RenameAndNote(*language_, input_->program(), renamings, options, *budget_,
                           ProgressReporter<v1::RenameResponse>()),
             answer);
  Conclude(answer);
}

void Job::Move() {
  const v1::MoveRequest& request = Prepare<v1::MoveRequest>();
  const refsynth::Move move{input_->Read(request.subject()), request.destination()};
  const EditOptions options = OptionsOf(request);
  DropRequest();
  Answer<v1::MoveResponse> answer(responder_, *budget_);
  AddOutcome(MoveDeclaration(*language_, input_->program(), move, options, *budget_,
                             ProgressReporter<v1::MoveResponse>()),
             answer);
  Conclude(answer);
}

void Job::Migrate() {
  const v1::MigrateRequest& request = Prepare<v1::MigrateRequest>();
  const Recipe recipe{request.recipe(), request.name(), request.skip_unsupported()};
  const EditOptions options = OptionsOf(request);
  DropRequest();
  Answer<v1::MigrateResponse> answer(responder_, *budget_);
  AddOutcome(refsynth::Migrate(*language_, input_->program(), recipe, options, *budget_,
                               ProgressReporter<v1::MigrateResponse>()),
             answer);
  Conclude(answer);
}

void Job::FindReferences() {
  const v1::FindReferencesRequest& request = Prepare<v1::FindReferencesRequest>();
  const Subject subject = input_->Read(request.subject());
  DropRequest();
  const Uses uses = FindUses(*language_, input_->program(), subject, *budget_,
                             ProgressReporter<v1::FindReferencesResponse>());
  Answer<v1::FindReferencesResponse> answer(responder_, *budget_);
  const auto add = [&](const auto& item, auto& out) {
    input_->Write(item, out);
    answer.Added(out);
  };
  for (const Reference& use : uses.references) add(use, *answer.part().add_references());
  for (const Span& use : uses.unknown) add(use, *answer.part().add_unknown());
  for (const Diagnostic& warning : uses.warnings) add(warning, *answer.part().add_diagnostics());
  Conclude(answer);
}

void Job::Guard() {
  v1::GuardRequest& request = Prepare<v1::GuardRequest>();
  if (request.earlier().empty()) {
    throw Failure(v1::ERROR_KIND_BAD_INPUT, "the request has no earlier program");
  }
  std::deque<Input> inputs;
  std::vector<const Program*> earlier;
  for (v1::Program& program : *request.mutable_earlier()) {
    const bool is_alike = program.apis().empty() && program.modules().empty();
    if (is_alike) *program.mutable_modules() = request.program().modules();
    program.set_trust_missing(request.program().trust_missing());
    CompleteEarlier(input_->program(), program, *budget_);
    Input& input = inputs.emplace_back(program, Repeated<v1::Reference>(), v1::Locks(), *budget_);
    input.set_library(is_alike ? input_->program().library
                               : resources_.libraries.Open(*pack_, program, *budget_));
    earlier.push_back(&input.program());
  }
  const EditOptions options{.adds_imports = request.add_imports()};
  DropRequest();
  const GuardResult result = refsynth::Guard(*language_, input_->program(), earlier, options,
                                             *budget_, ProgressReporter<v1::GuardResponse>());
  Answer<v1::GuardResponse> answer(responder_, *budget_);
  for (const Finding& finding : result.findings) {
    v1::Finding& out = *answer.part().add_findings();
    WriteFinding(finding, *input_, inputs[finding.earlier], out);
    answer.Added(out);
  }
  AddOutcome(result.repair, answer);
  v1::Coverage& coverage = *answer.part().mutable_coverage();
  coverage.set_checked(result.checked);
  coverage.set_unseen(result.unseen);
  coverage.set_accepted(result.accepted);
  Conclude(answer);
}

void Job::StartSynthesis() {
  const v1::SynthesizeRequest& request = Prepare<v1::SynthesizeRequest>();
  const SynthesisOptions options{request.max_candidates(), request.max_names()};
  DropRequest();
  synthesis_.emplace(*language_, input_->program(), input_->locks(), options, *budget_);
}

bool Job::ContinueSynthesis() {
  Answer<v1::SynthesizeResponse> answer(responder_, *budget_);
  const Clock::time_point end = Clock::now() + kSliceTime;
  const Clock::duration before = WorkInSlice();
  while (!synthesis_->done()) {
    for (const SynthesisEvent& event : synthesis_->Advance()) {
      v1::SynthesisEvent& out = *answer.part().add_events();
      input_->Write(event, out);
      if (!first_candidate_ && out.has_candidate()) first_candidate_ = Clock::now();
      answer.Added(out);
    }
    if (!synthesis_->done() && (answer.bytes() >= kSliceBytes || Clock::now() >= end)) {
      Pad(answer, WorkInSlice() - before);
      answer.Flush();
      return false;
    }
  }
  Conclude(answer);
  return true;
}

// gRPC completes a write once flow control has taken it, and a client takes up to 4 MiB that nobody
// has read. So a search sends some bytes for all its work, and that many are two seconds of it.
void Job::Pad(Answer<v1::SynthesizeResponse>& answer, Clock::duration work) {
  constexpr int64_t kBytesPerMicrosecond = 2;
  constexpr int64_t kGraceBytes = int64_t{512} << 10;
  constexpr int64_t kPieceBytes = int64_t{16} << 10;
  const int64_t owed = owed_bytes_.value_or(-kGraceBytes) - static_cast<int64_t>(answer.bytes()) +
                       kBytesPerMicrosecond * (work / std::chrono::microseconds(1));
  owed_bytes_ = owed < kPieceBytes ? std::max(owed, -kGraceBytes) : 0;
  if (owed >= kPieceBytes)
    answer.part().set_padding(std::string(std::min(owed, kGraceBytes), '\0'));
}

template <typename Request>
Request& Job::Prepare() {
  const PhaseTimer timer(&profile_, Phase::kLoad);
  Request& request = *google::protobuf::Arena::CreateMessage<Request>(&request_arena_);
  ParseRequest(request);
  StartBudget(request.limits());
  const v1::Locks& none = v1::Locks::default_instance();
  if constexpr (std::is_same_v<Request, v1::UnlockRequest>) {
    Load(request.spec(), *request.mutable_program(), request.locks(), request.complete_locks());
  } else if constexpr (requires { request.locks(); }) {
    Load(request.spec(), *request.mutable_program(), request.locks(), none);
  } else {
    Load(request.spec(), *request.mutable_program(), {}, none);
  }
  return request;
}

// Small nodes take many times their wire size, so the parse is watched. Protobuf must see no
// exception.
void Job::ParseRequest(google::protobuf::MessageLite& request) {
  std::exception_ptr stop;
  GuardedStream stream(*request_bytes_, [&] {
    try {
      parsing_budget_.Poll();
    } catch (const std::exception&) {
      stop = std::current_exception();
    }
    return !stop;
  });
  const bool parsed = request.ParseFromZeroCopyStream(&stream);
  request_bytes_.reset();
  if (stop) std::rethrow_exception(stop);
  parsing_budget_.Poll();
  if (!parsed) {
    throw Failure(v1::ERROR_KIND_BAD_INPUT, "the request is no valid " + request.GetTypeName() +
                                                ": it is damaged, or a string field is not UTF-8");
  }
}

void Job::StartBudget(const v1::Limits& requested) {
  Limits limits = limits_;
  LowerLimit(limits.steps, requested.max_steps());
  LowerLimit(limits.memory_bytes, requested.max_memory_bytes());
  supervisor_.LowerMemoryLimit(limits.memory_bytes);
  const std::lock_guard lock(budget_mutex_);
  budget_.emplace(limits).set_profile(&profile_);
  budget_->set_supervisor(&supervisor_);
  if (parsing_budget_.cancelled()) budget_->Cancel();
}

void Job::CheckLockCount(size_t count, const char* things) const {
  const uint64_t most = resources_.options.max_locks;
  if (most != 0 && count > most) {
    throw Failure::Limit(absl::StrCat("the request has ", count, " ", things, ", more than ", most),
                         "--max-locks");
  }
}

void Job::Load(const std::string& spec, v1::Program& program, const Repeated<v1::Reference>& locks,
               const v1::Locks& complete_locks) {
  pack_ = resources_.specs.Find(spec);
  spec_id_ = pack_->id;
  CheckLockCount(locks.size() + complete_locks.declarations_size() + complete_locks.uses_size(),
                 "locks");
  // The spec compiles while the library opens.
  const SpecCache::Ticket ticket = resources_.specs.StartCompiling(pack_);
  resources_.metrics.CountLookup(Metrics::Cache::kSpec, ticket.was_cached);
  resources_.files.Complete(caller_, program, *budget_);
  input_.emplace(program, locks, complete_locks, *budget_, /*skips_unknown=*/rpc_ == Rpc::kUnlock);
  input_->set_library(resources_.libraries.Open(*pack_, program, *budget_));
  language_ = resources_.specs.Await(ticket, *budget_);
}

template <typename Response>
Progress Job::ProgressReporter() {
  return [this, next = Clock::now() + kProgressInterval](std::string_view phase, uint64_t done,
                                                         uint64_t total) mutable {
    progress_.set_phase(std::string(phase));
    progress_.set_done(done);
    progress_.set_total(total);
    const Clock::time_point now = Clock::now();
    if (now < next) return;
    next = now + kProgressInterval;
    Response part;
    *part.mutable_progress() = progress_;
    responder_.Offer(part);
  };
}

template <typename Response>
void Job::AddOutcome(const NotedOutcome& result, Answer<Response>& answer) {
  // So a quick job's whole answer is one message.
  *answer.part().mutable_progress() = progress_;
  WriteOutcome(
      result, *input_, *budget_, [&]() -> v1::Outcome& { return *answer.part().mutable_outcome(); },
      [&](const google::protobuf::MessageLite& item) { answer.Added(item); });
}

template <typename Response>
void Job::Conclude(Answer<Response>& answer) {
  v1::Summary& summary = *answer.part().mutable_summary();
  summary.set_spec(spec_id_ + "@" + pack_->digest);
  summary.set_steps(budget_->steps());
  summary.set_work_microseconds((work_ + WorkInSlice()) / std::chrono::microseconds(1));
  answer.Flush();
}

Failure Job::Explain(const Error& error) const {
  Failure failure = FailureOf(error, budget_ ? budget_->limits() : limits_, limits_);
  if (input_ && error.span()) input_->Write(*error.span(), *failure.mutable_span());
  return failure;
}

}  // namespace refsynth::service
