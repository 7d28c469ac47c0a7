#include "clients/cli/rpc/client.h"

#include <grpc/support/log.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "clients/cli/output/console.h"
#include "clients/cli/rpc/dial.h"
#include "clients/cli/rpc/messages.h"
#include "clients/cli/rpc/upload.h"
#include "refsynth/v1/service.grpc.pb.h"
#include "service/transport/server.h"

namespace refsynth::cli {
namespace {

using Stub = v1::RefsynthService::Stub;

constexpr int kRetries = 4;
constexpr std::chrono::milliseconds kFirstBackoff(50);

v1::ErrorDetail DetailOf(const grpc::ClientContext& context) {
  v1::ErrorDetail detail;
  const auto& trailers = context.GetServerTrailingMetadata();
  if (const auto found = trailers.find(service::kErrorDetailKey); found != trailers.end()) {
    detail.ParseFromArray(found->second.data(), static_cast<int>(found->second.size()));
  }
  return detail;
}

ExitCode ExitCodeOf(grpc::StatusCode code) {
  switch (code) {
    case grpc::StatusCode::INVALID_ARGUMENT:
    case grpc::StatusCode::NOT_FOUND:
    case grpc::StatusCode::FAILED_PRECONDITION:
    case grpc::StatusCode::UNAUTHENTICATED:
    case grpc::StatusCode::PERMISSION_DENIED:
      return ExitCode::kBadInput;
    default:
      return ExitCode::kLimit;
  }
}

template <typename Response>
auto ProposalCollector(const AnswerReader& reader, const Progress& progress, Proposal& proposal) {
  return [&](const Response& part) {
    if (part.has_progress()) {
      progress(part.progress().phase(), part.progress().done(), part.progress().total());
    }
    reader.ReadInto(part.outcome(), proposal);
    return part.has_outcome();
  };
}

template <typename Message>
void SetRepairOptions(const Options& options, Message& message) {
  message.set_allow_looked_up(options.allow_looked_up);
  message.set_add_imports(options.imports == "add");
}

// For a Subject or a Renaming.
template <typename Message>
void SetSubject(const Subject& subject, Message& message) {
  if (!subject.symbol.empty()) return message.set_symbol(ToUtf8(subject.symbol));
  message.mutable_at()->set_file(subject.file);
  message.mutable_at()->set_start(subject.offset);
}

Proposal NoChanges(const Request& request) {
  Proposal proposal;
  for (uint32_t file = 0; file < request.files.size(); ++file) proposal.changes.push_back({file});
  return proposal;
}

}  // namespace

class Client::Connection {
 public:
  explicit Connection(const Options& options) : options_(options) {
    // A failed call's status tells the user what gRPC would log.
    if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
    RestartClock();
    if (options.remote.address.empty()) {
      server_ = service::Server::InProcess(options.server);
      stub_ = v1::RefsynthService::NewStub(server_->InProcessChannel());
      return;
    }
    if (!options.remote.token_file.empty()) token_ = ReadToken(options.remote.token_file);
    stub_ = v1::RefsynthService::NewStub(Dial(options.remote));
  }

  void RestartClock() {
    if (options_.timeout_seconds == 0) return;
    deadline_ = std::chrono::system_clock::now() +
                std::chrono::duration_cast<std::chrono::microseconds>(
                    std::chrono::duration<double>(options_.timeout_seconds));
  }

  v1::ListSpecsResponse ListSpecs() {
    for (int attempt = 0;; ++attempt) {
      grpc::ClientContext context;
      Prepare(context);
      v1::ListSpecsResponse response;
      const grpc::Status status = stub_->ListSpecs(&context, {}, &response);
      takes_file_digests_ = response.takes_file_digests() && server_ == nullptr;
      if (status.ok()) return response;
      if (!WaitToRetry(status, attempt)) Fail(status, DetailOf(context), std::nullopt);
    }
  }

  // `take` gets each part of the answer, and returns whether it has used results from it. Until it
  // has, a call that found the server busy is made again.
  template <typename Message, typename Response, typename Take>
  void Call(std::unique_ptr<grpc::ClientReader<Response>> (Stub::*method)(grpc::ClientContext*,
                                                                          const Message&),
            const Request& request, Message& message, const Take& take) {
    message.set_spec(ToUtf8(request.spec));
    SetLimits(*message.mutable_limits());
    AddProgram(request, *message.mutable_program());
    Upload upload(request, server_ == nullptr, takes_file_digests_);
    for (int attempt = 0;;) {
      upload.Fill(*message.mutable_program());
      grpc::ClientContext context;
      Prepare(context);
      context.AddMetadata(service::kRequestBytesKey, std::to_string(message.ByteSizeLong()));
      const Cancellable cancellable(*this, context);
      const auto stream = (*stub_.*method)(&context, message);
      bool used = false;
      for (google::protobuf::Arena arena;; arena.Reset()) {
        Response& part = *google::protobuf::Arena::CreateMessage<Response>(&arena);
        if (!stream->Read(&part)) break;
        used = take(part) || used;
      }
      const grpc::Status status = stream->Finish();
      if (status.ok()) return;
      const v1::ErrorDetail detail = DetailOf(context);
      if (!upload.Extend(detail) && (used || !WaitToRetry(status, attempt++))) {
        std::optional<Span> span;
        if (detail.has_span() && detail.span().file() < request.files.size()) {
          span = {detail.span().file(), detail.span().start(), detail.span().end()};
        }
        Fail(status, detail, span);
      }
    }
  }

  // For an edit that is sent no locks.
  template <typename Message, typename Response>
  Proposal Propose(std::unique_ptr<grpc::ClientReader<Response>> (Stub::*method)(
                       grpc::ClientContext*, const Message&),
                   const Request& request, Message& message, const Progress& progress) {
    const AnswerReader reader(request.files);
    Proposal proposal = NoChanges(request);
    Call(method, request, message, ProposalCollector<Response>(reader, progress, proposal));
    return proposal;
  }

  void SetCancelled(bool is_cancelled) {
    const std::lock_guard lock(mutex_);
    is_cancelled_ = is_cancelled;
    if (is_cancelled && call_ != nullptr) call_->TryCancel();
  }

 private:
  class Cancellable {
   public:
    Cancellable(Connection& connection, grpc::ClientContext& call) : connection_(connection) {
      const std::lock_guard lock(connection.mutex_);
      if (connection.is_cancelled_) throw Failure(ExitCode::kLimit, "the call was cancelled");
      connection.call_ = &call;
    }
    Cancellable(const Cancellable&) = delete;
    Cancellable& operator=(const Cancellable&) = delete;
    ~Cancellable() {
      const std::lock_guard lock(connection_.mutex_);
      connection_.call_ = nullptr;
    }

   private:
    Connection& connection_;
  };

  void Prepare(grpc::ClientContext& context) const {
    if (deadline_) context.set_deadline(*deadline_);
    if (!token_.empty()) context.AddMetadata("authorization", "Bearer " + token_);
  }

  // The limits that the user chose; the others are the server's to set.
  void SetLimits(v1::Limits& limits) const {
    const service::ServerOptions& chosen = options_.server;
    const service::ServerOptions usual;
    if (chosen.max_steps != usual.max_steps) limits.set_max_steps(chosen.max_steps);
    if (chosen.max_memory_bytes != usual.max_memory_bytes) {
      limits.set_max_memory_bytes(chosen.max_memory_bytes);
    }
  }

  bool WaitToRetry(const grpc::Status& status, int attempt) const {
    // gRPC itself cancels a call that arrives just as a server stops listening.
    const bool transient = status.error_code() == grpc::StatusCode::UNAVAILABLE ||
                           status.error_code() == grpc::StatusCode::CANCELLED;
    if (!transient || attempt >= kRetries) return false;
    const auto resume = std::chrono::system_clock::now() + kFirstBackoff * (1 << attempt);
    if (deadline_ && resume >= *deadline_) return false;
    std::this_thread::sleep_until(resume);
    return true;
  }

  [[noreturn]] void Fail(const grpc::Status& status, const v1::ErrorDetail& detail,
                         std::optional<Span> span) const {
    const ExitCode code = ExitCodeOf(status.error_code());
    std::string message = status.error_message();
    if (detail.kind() == v1::ERROR_KIND_SYNTAX || detail.kind() == v1::ERROR_KIND_BAD_TERM) {
      throw SyntaxFailure(code, message, span);
    }
    if (status.error_code() == grpc::StatusCode::UNIMPLEMENTED) {
      message = "the server " + options_.remote.address + " is older than this command";
    } else if (detail.kind() == v1::ERROR_KIND_UNSPECIFIED) {
      const bool late = status.error_code() == grpc::StatusCode::DEADLINE_EXCEEDED;
      message = late ? "the time that --timeout allows is over"
                     : "no answer from the server " + options_.remote.address + ": " + message;
    }
    throw Failure(code, message, span);
  }

  const Options& options_;
  std::optional<std::chrono::system_clock::time_point> deadline_;
  std::string token_;
  bool takes_file_digests_ = false;
  std::unique_ptr<service::Server> server_;
  std::unique_ptr<Stub> stub_;
  std::mutex mutex_;
  bool is_cancelled_ = false;
  grpc::ClientContext* call_ = nullptr;
};

Client::Client(const Options& options) : options_(options) {}
Client::~Client() = default;

Client::Connection& Client::connection() {
  if (connection_) return *connection_;
  auto connection = std::make_unique<Connection>(options_);
  const std::lock_guard lock(mutex_);
  connection->SetCancelled(is_cancelled_);
  return *(connection_ = std::move(connection));
}

void Client::RestartClock() { connection().RestartClock(); }

void Client::SetCancelled(bool is_cancelled) {
  const std::lock_guard lock(mutex_);
  is_cancelled_ = is_cancelled;
  if (connection_) connection_->SetCancelled(is_cancelled);
}

const std::vector<SpecInfo>& Client::Specs() {
  if (specs_) return *specs_;
  const v1::ListSpecsResponse response = connection().ListSpecs();
  specs_.emplace();
  for (const v1::SpecInfo& spec : response.specs()) {
    specs_->push_back({spec.id(),
                       spec.digest(),
                       {spec.file_endings().begin(), spec.file_endings().end()},
                       spec.front_end(),
                       spec.takes_libraries(),
                       spec.builtin(),
                       spec.error()});
  }
  return *specs_;
}

Verdict Client::Check(const Request& request) {
  v1::CheckRequest message;
  message.set_scope_graph(!options_.graph.empty());
  message.set_profile(options_.profile);
  const AnswerReader reader(request.files);
  Verdict result;
  connection().Call(&Stub::Check, request, message, [&](const v1::CheckResponse& part) {
    for (const auto& item : part.diagnostics()) result.diagnostics.push_back(reader.Read(item));
    for (const auto& item : part.missing()) result.missing.push_back(reader.Read(item));
    result.scope_graph_dot += part.scope_graph_dot();
    result.well_typed = part.well_typed();
    result.steps = part.summary().steps();
    for (const v1::PhaseTime& phase : part.profile().phases()) {
      result.phases.emplace_back(phase.name(), phase.microseconds());
    }
    for (const v1::PredicateCost& predicate : part.profile().predicates()) {
      result.predicates.emplace_back(predicate.name(), predicate.steps());
    }
    return true;
  });
  return result;
}

void Client::Lock(const Request& request, const std::function<void(LockResult)>& take_part) {
  v1::LockRequest message;
  const AnswerReader reader(request.files);
  connection().Call(&Stub::Lock, request, message, [&](const v1::LockResponse& part) {
    LockResult result;
    result.references.reserve(part.references_size());
    for (const auto& item : part.references()) result.references.push_back(reader.Read(item));
    for (const auto& item : part.diagnostics()) result.diagnostics.push_back(reader.Read(item));
    take_part(std::move(result));
    return true;
  });
}

LockAllResult Client::LockAll(const Request& request) {
  v1::LockRequest message;
  message.set_complete(true);
  const AnswerReader reader(request.files);
  LockAllResult result;
  connection().Call(&Stub::Lock, request, message, [&](const v1::LockResponse& part) {
    RequireOfAnswer(part.references().empty(),
                    "only references, so the server is older than this command");
    reader.ReadInto(part.complete_locks(), result.locks);
    for (const auto& item : part.diagnostics()) result.diagnostics.push_back(reader.Read(item));
    return true;
  });
  return result;
}

void Client::Synthesize(const Request& request, const std::vector<Reference>& locks,
                        const std::function<void(const std::vector<SynthesisResult>&)>& take_part) {
  v1::SynthesizeRequest message;
  AddLocks(locks, *message.mutable_locks());
  message.set_max_candidates(options_.max_candidates);
  message.set_max_names(options_.max_names);
  const AnswerReader reader(request.files, locks.size());
  connection().Call(&Stub::Synthesize, request, message, [&](const v1::SynthesizeResponse& part) {
    std::vector<SynthesisResult> findings;
    for (const v1::SynthesisEvent& event : part.events()) {
      if (auto finding = reader.Read(event)) findings.push_back(std::move(*finding));
    }
    take_part(findings);
    return true;
  });
}

Proposal Client::Unlock(const Request& request, const std::vector<Reference>& locks,
                        const Progress& progress) {
  v1::UnlockRequest message;
  AddLocks(locks, *message.mutable_locks());
  const AnswerReader reader(request.files, locks.size());
  Proposal proposal = NoChanges(request);
  connection().Call(&Stub::Unlock, request, message,
                    ProposalCollector<v1::UnlockResponse>(reader, progress, proposal));
  return proposal;
}

Proposal Client::Unlock(const Request& request, const Locks& locks, const Progress& progress) {
  v1::UnlockRequest message;
  AddLocks(locks, *message.mutable_complete_locks());
  SetRepairOptions(options_, message);
  const AnswerReader reader(request.files, locks.uses.size());
  Proposal proposal = NoChanges(request);
  const auto collect = ProposalCollector<v1::UnlockResponse>(reader, progress, proposal);
  bool has_kept_all = false;
  connection().Call(&Stub::Unlock, request, message, [&](const v1::UnlockResponse& part) {
    has_kept_all |= part.complete();
    return collect(part);
  });
  RequireOfAnswer(has_kept_all, "no word of the locks, so the server is older than this command");
  return proposal;
}

Proposal Client::Rename(const Request& request, const std::vector<Renaming>& renamings,
                        const Progress& progress) {
  v1::RenameRequest message;
  SetRepairOptions(options_, message);
  for (const Renaming& renaming : renamings) {
    v1::Renaming& item = *message.add_renamings();
    SetSubject({renaming.symbol, renaming.file, renaming.offset}, item);
    item.set_recursive(renaming.is_recursive);
    item.set_new_name(ToUtf8(renaming.new_name));
  }
  return connection().Propose(&Stub::Rename, request, message, progress);
}

Proposal Client::Relocate(const Request& request, const Move& move, const Progress& progress) {
  v1::MoveRequest message;
  SetRepairOptions(options_, message);
  message.set_widen(options_.widen);
  SetSubject(move.subject, *message.mutable_subject());
  message.set_destination(ToUtf8(move.destination));
  return connection().Propose(&Stub::Move, request, message, progress);
}

Proposal Client::Migrate(const Request& request, const Recipe& recipe, const Progress& progress) {
  v1::MigrateRequest message;
  SetRepairOptions(options_, message);
  message.set_widen(options_.widen);
  message.set_recipe(ToUtf8(recipe.text));
  message.set_name(ToUtf8(recipe.name));
  message.set_skip_unsupported(recipe.skips_unsupported);
  return connection().Propose(&Stub::Migrate, request, message, progress);
}

GuardAnswer Client::Guard(const Request& request, const std::vector<EarlierVersion>& earlier,
                          const Progress& progress) {
  v1::GuardRequest message;
  message.set_add_imports(options_.imports == "add");
  for (const EarlierVersion& version : earlier) AddEarlier(version, *message.add_earlier());
  const AnswerReader reader(request.files);
  GuardAnswer answer{.repair = NoChanges(request)};
  const auto collect = ProposalCollector<v1::GuardResponse>(reader, progress, answer.repair);
  connection().Call(&Stub::Guard, request, message, [&](const v1::GuardResponse& part) {
    for (const v1::Finding& item : part.findings())
      answer.findings.push_back(reader.Read(item, earlier));
    answer.checked = part.coverage().checked();
    answer.unseen = part.coverage().unseen();
    answer.accepted = part.coverage().accepted();
    return collect(part) || !answer.findings.empty();
  });
  return answer;
}

Uses Client::FindReferences(const Request& request, const Subject& subject) {
  v1::FindReferencesRequest message;
  SetSubject(subject, *message.mutable_subject());
  const AnswerReader reader(request.files);
  Uses uses;
  const auto take = [&](const v1::FindReferencesResponse& part) {
    for (const auto& item : part.references()) uses.references.push_back(reader.Read(item));
    for (const auto& item : part.unknown()) uses.unknown.push_back(reader.Read(item));
    for (const auto& item : part.diagnostics()) uses.warnings.push_back(reader.Read(item));
    return !uses.references.empty() || !uses.unknown.empty() || !uses.warnings.empty();
  };
  connection().Call(&Stub::FindReferences, request, message, take);
  return uses;
}

}  // namespace refsynth::cli
