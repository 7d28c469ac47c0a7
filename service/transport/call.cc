#include "service/transport/call.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security_constants.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <algorithm>
#include <atomic>
#include <random>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "service/convert/spec_list.h"
#include "service/transport/server.h"

namespace refsynth::service {
namespace {

// How long the status of a stopped call waits behind a response that nobody reads.
constexpr std::chrono::seconds kLastWriteGrace(1);
// The caller's timer fires a little before ours.
constexpr std::chrono::milliseconds kDeadlineSlack(20);

struct OwnedRequest {
  grpc::ByteBuffer bytes;
};

// Frees the request's bytes as soon as the job has parsed them.
class RequestReader : private OwnedRequest, public grpc::ProtoBufferReader {
 public:
  RequestReader(const grpc::ByteBuffer& request, MemoryBudget::Account& account)
      : OwnedRequest{request},
        ProtoBufferReader(&bytes),
        account_(account),
        size_(static_cast<int64_t>(request.Length())) {}
  ~RequestReader() override { account_.Add(-size_); }

 private:
  MemoryBudget::Account& account_;
  int64_t size_;
};

grpc::ByteBuffer Serialize(const google::protobuf::MessageLite& message) {
  grpc_slice bytes = grpc_slice_malloc(message.ByteSizeLong());
  message.SerializeWithCachedSizesToArray(GRPC_SLICE_START_PTR(bytes));
  const grpc::Slice slice(bytes, grpc::Slice::STEAL_REF);
  return {&slice, 1};
}

// The caller's ID if it is fit for a log, else a new one.
std::string RequestId(std::string_view offered) {
  constexpr size_t kLongest = 64;
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.';
  };
  if (!offered.empty() && offered.size() <= kLongest &&
      std::all_of(offered.begin(), offered.end(), is_plain)) {
    return std::string(offered);
  }
  static const uint32_t process = std::random_device()();
  static std::atomic<uint32_t> calls = 0;
  return absl::StrFormat("%08x-%08x", process, ++calls);
}

Failure CallerGone() { return {v1::ERROR_KIND_CANCELLED, "the caller has gone"}; }

}  // namespace

std::optional<Failure> OverloadFailure(Pool::Admission admission) {
  if (admission == Pool::Admission::kQueued) return std::nullopt;
  return admission == Pool::Admission::kTooManyTasks
             ? Failure::Overloaded("waiting jobs", "--max-queue")
             : Failure::Overloaded("bytes of waiting requests", "--max-queue-bytes");
}

Call::Call(Rpc rpc, CallHost& host, Pool& pool, const JobResources& resources)
    : host_(host), pool_(pool), resources_(resources) {
  record_.rpc = rpc;
}

void Call::AwaitArrival(const Subscribe& subscribe) {
  const std::lock_guard lock(mutex_);
  context_.AsyncNotifyWhenDone(Begin(done_));
  subscribe(context_, stream_, Begin(arrival_));
}

void Call::Complete(void* tag, bool ok) {
  Operation& operation = *static_cast<Operation*>(tag);
  const std::shared_ptr<Call> call = operation.call;
  const std::lock_guard lock(call->mutex_);
  operation.call.reset();
  ((*call).*operation.handler)(ok);
}

void Call::Abort(const Failure& failure) {
  const std::lock_guard lock(mutex_);
  Stop(failure);
  Proceed();
}

void Call::Tick(Clock::time_point now) {
  const std::lock_guard lock(mutex_);
  const double max_seconds = resources_.options.max_seconds;
  if (!stopped_ && account_ && account_->is_doomed()) {
    Stop(account_->Doom().value_or(MemoryBudget::Overload()));
    Proceed();
  } else if (!stopped_ && max_seconds > 0 && now - arrived_ > Seconds(max_seconds)) {
    Stop(Failure::Limit(absl::StrCat("the call took more than ", max_seconds, " seconds"),
                        "--max-seconds"));
    Proceed();
  } else if (stopped_ && writing_ && now - *stopped_ > kLastWriteGrace) {
    grpc_call_cancel_with_status(context_.c_call(), static_cast<grpc_status_code>(failure_->code()),
                                 failure_->what(), nullptr);
  }
}

void Call::Work() {
  std::unique_lock lock(mutex_);
  if (stage_ != Stage::kQueued) return;
  stage_ = Stage::kRunning;
  if (job_ == nullptr) {
    record_.queue_wait = Clock::now() - queued_;
    job_ = std::make_unique<Job>(rpc(), std::make_unique<RequestReader>(request_, *account_),
                                 Tenancy{pool_, *this, *account_}, resources_, *this);
    request_.Clear();
  }
  lock.unlock();

  bool complete = false;
  std::optional<Failure> failure;
  try {
    complete = job_->RunSlice();
  } catch (const Failure& thrown) {
    failure = thrown;
  }

  lock.lock();
  stage_ = Stage::kSuspended;
  if (stopped_) {
    record_.stop_delay = Clock::now() - *stopped_;
  } else {
    failure_ = std::move(failure);
  }
  // The answer leaves before the job's memory is freed.
  const std::unique_ptr<Job> ended_job = complete || failure_ ? ReleaseJob() : nullptr;
  Proceed();
  lock.unlock();
}

void Call::Send(const google::protobuf::MessageLite& part) {
  const Metering unmetered(nullptr);
  const grpc::ByteBuffer bytes = Serialize(part);
  const std::lock_guard lock(mutex_);
  // Stopping drops parts, and what a caller has read must have no gap.
  if (stopped_) return;
  Post(bytes);
  // The caller reads the first parts of a long answer while the job makes the others.
  if (!writing_ && outbox_.size() > 1) WriteNext();
}

void Call::Offer(const google::protobuf::MessageLite& part) {
  const Metering unmetered(nullptr);
  const std::lock_guard lock(mutex_);
  if (writing_ || failure_) return;
  Post(Serialize(part));
  WriteNext();
}

void Call::Post(grpc::ByteBuffer part) {
  outbox_bytes_ += static_cast<int64_t>(part.Length());
  account_->Add(static_cast<int64_t>(part.Length()));
  outbox_.emplace_back().Swap(&part);
}

void Call::ClearOutbox() {
  outbox_.clear();
  if (account_) account_->Add(-std::exchange(outbox_bytes_, 0));
}

void* Call::Begin(Operation& operation) {
  operation.call = shared_from_this();
  return &operation;
}

void Call::OnArrival(bool ok) {
  if (!ok) {
    // The server has shut down, and gRPC never reports a call that did not start as done.
    done_.call.reset();
    return;
  }
  arrived_ = Clock::now();
  record_.request_id = RequestId(Header(kRequestIdKey));
  record_.peer = context_.peer();
  const std::string_view authorization = Header("authorization");
  const std::optional<std::string> caller = host_.Authenticate(authorization);
  if (caller) record_.caller = caller->empty() ? NameOfPeer() : *caller;
  std::optional<Failure> refusal = host_.Admit(shared_from_this());
  uint64_t announced = 0;
  if (!caller) {
    refusal = Failure(v1::ERROR_KIND_UNAUTHENTICATED, authorization.empty()
                                                          ? "this server needs a bearer token"
                                                          : "the bearer token is not accepted");
  } else if (!refusal && absl::SimpleAtoi(std::string(Header(kRequestBytesKey)), &announced)) {
    refusal = RefusalOfSize(announced);
  }
  if (refusal) {
    Stop(*refusal);
    Proceed();
    return;
  }
  account_.emplace(resources_.memory, record_.caller);
  is_receiving_ = true;
  stream_.Read(&request_, Begin(read_));
}

// The common name of its certificate, or else its address without the port.
std::string Call::NameOfPeer() const {
  if (const std::shared_ptr<const grpc::AuthContext> identity = context_.auth_context()) {
    for (const grpc::string_ref& name : identity->FindPropertyValues(GRPC_X509_CN_PROPERTY_NAME)) {
      if (!name.empty()) return {name.data(), name.size()};
    }
  }
  const std::string& peer = record_.peer;
  return peer.starts_with("ipv") ? peer.substr(0, peer.rfind(':')) : "local";
}

std::optional<Failure> Call::RefusalOfSize(uint64_t bytes) const {
  const uint64_t most = resources_.options.max_request_bytes;
  if (most == 0 || bytes <= most) return std::nullopt;
  return Failure::Limit(absl::StrCat("the request has ", bytes, " bytes, more than ", most),
                        "--max-request-bytes");
}

void Call::OnRead(bool ok) {
  is_receiving_ = false;
  if (stage_ != Stage::kReading) return request_.Clear();
  record_.request_bytes = request_.Length();
  account_->Add(static_cast<int64_t>(record_.request_bytes));
  if (resources_.memory.IsExceeded()) resources_.memory.Relieve();
  std::optional<Failure> refusal = RefusalOfSize(record_.request_bytes);
  if (!refusal) refusal = account_->Doom();
  if (!ok) {
    Stop(Failure(v1::ERROR_KIND_BAD_INPUT, "the call has no request"));
  } else if (refusal) {
    Stop(*refusal);
  } else if (rpc() == Rpc::kListSpecs) {
    Post(Serialize(ListSpecs(resources_.specs)));
    stage_ = Stage::kEnded;
  } else {
    Enqueue();
  }
  Proceed();
}

void Call::OnWritten(bool ok) {
  writing_ = false;
  if (!ok && !status_sent_) {
    caller_gone_ = true;
    Stop(CallerGone());
  }
  Proceed();
}

void Call::OnDone(bool /*ok*/) {
  if (context_.IsCancelled()) {
    caller_gone_ = true;
    // An upload that was cut off looked like a call without a request.
    if (failure_ && failure_->detail().kind() == v1::ERROR_KIND_BAD_INPUT) failure_ = CallerGone();
    Stop(CallerGone());
  }
  is_done_ = true;
  Proceed();
}

std::string_view Call::Header(const char* key) const {
  const auto found = context_.client_metadata().find(key);
  if (found == context_.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

void Call::Enqueue() {
  queued_ = Clock::now();
  stage_ = Stage::kQueued;
  Pool::Displaced displaced;
  if (const auto refusal = OverloadFailure(
          pool_.Submit(shared_from_this(), caller(), record_.request_bytes, displaced))) {
    Stop(*refusal);
  }
  for (const auto& [task, why] : displaced) {
    host_.Evict(std::static_pointer_cast<Call>(task), OverloadFailure(why).value_or(CallerGone()));
  }
}

void Call::Stop(const Failure& failure) {
  if (stopped_ || closed_) return;
  stopped_ = Clock::now();
  if (!failure_) failure_ = failure;
  ClearOutbox();
  if (stage_ == Stage::kRunning) job_->Cancel();
  pool_.Withdraw(*this);
  if (stage_ == Stage::kRunning) return;
  DropRequest();
  ReleaseJob();
}

void Call::DropRequest() {
  // While gRPC is reading, the buffer is its own.
  if (read_.call != nullptr || !account_) return;
  account_->Add(-static_cast<int64_t>(request_.Length()));
  request_.Clear();
}

std::unique_ptr<Job> Call::ReleaseJob() {
  stage_ = Stage::kEnded;
  if (job_ != nullptr) {
    record_.spec = job_->spec_id();
    record_.steps = job_->steps();
    record_.work = job_->work();
    std::ranges::copy(job_->profile().times, record_.phases.begin());
    if (const auto found = job_->first_candidate()) record_.first_candidate = *found - arrived_;
  }
  return std::move(job_);
}

// Does whatever the state now allows.
void Call::Proceed() {
  if (!writing_ && !status_sent_ && !caller_gone_) WriteNext();
  if (stage_ == Stage::kSuspended && outbox_.empty()) {
    stage_ = Stage::kQueued;
    pool_.Resume(shared_from_this(), caller());
  }
  if (stage_ == Stage::kEnded && is_done_ && !writing_ && !closed_) Close();
}

void Call::WriteNext() {
  // An answer's last part travels with the status, unless it left while the job was still running.
  if (stage_ == Stage::kEnded && outbox_.size() <= (failure_ ? 0 : 1)) {
    WriteStatus();
  } else if (!outbox_.empty()) {
    writing_ = true;
    stream_.Write(outbox_.front(), Begin(write_));
    outbox_bytes_ -= static_cast<int64_t>(outbox_.front().Length());
    account_->Add(-static_cast<int64_t>(outbox_.front().Length()));
    outbox_.pop_front();
  }
}

void Call::WriteStatus() {
  writing_ = true;
  status_sent_ = true;
  answered_ = !failure_;
  // In the trailers: a header would count as the start of an answer, and so forbid retries.
  context_.AddTrailingMetadata(kRequestIdKey, record_.request_id);
  grpc::Status status;
  if (failure_) {
    context_.AddTrailingMetadata(kErrorDetailKey, failure_->detail().SerializeAsString());
    status = {static_cast<grpc::StatusCode>(failure_->code()), failure_->what()};
  }
  if (outbox_.empty()) {
    stream_.Finish(status, Begin(write_));
  } else {
    stream_.WriteAndFinish(outbox_.front(), {}, status, Begin(write_));
    ClearOutbox();
  }
}

void Call::Close() {
  closed_ = true;
  record_.duration = Clock::now() - arrived_;
  absl::StatusCode code = absl::StatusCode::kOk;
  // A stop can come too late to matter.
  if (failure_ && (!answered_ || caller_gone_)) {
    code = failure_->code();
    record_.error = v1::ErrorKind_Name(failure_->detail().kind());
    record_.limit = failure_->detail().limit();
    record_.cancelled = code == absl::StatusCode::kCancelled;
  }
  if (record_.cancelled &&
      std::chrono::system_clock::now() + kDeadlineSlack > context_.deadline()) {
    code = absl::StatusCode::kDeadlineExceeded;
  }
  record_.status = absl::StatusCodeToString(code);
  host_.Close(*this, record_);
}

}  // namespace refsynth::service
