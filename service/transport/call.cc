#include "service/transport/call.h"

#include <grpc/grpc.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <algorithm>
#include <atomic>
#include <random>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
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
  explicit RequestReader(const grpc::ByteBuffer& request)
      : OwnedRequest{request}, ProtoBufferReader(&bytes) {}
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
  if (!stopped_ && max_seconds > 0 && now - arrived_ > Seconds(max_seconds)) {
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
    // A job may parse on the cores that no other job is using.
    job_ = std::make_unique<Job>(rpc(), std::make_unique<RequestReader>(request_),
                                 pool_.workers() - pool_.busy() + 1, resources_, *this);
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
  grpc::ByteBuffer bytes = Serialize(part);
  const std::lock_guard lock(mutex_);
  // Stopping drops parts, and what a caller has read must have no gap.
  if (!stopped_) outbox_.emplace_back().Swap(&bytes);
}

void Call::Offer(const google::protobuf::MessageLite& part) {
  const std::lock_guard lock(mutex_);
  if (writing_ || failure_) return;
  outbox_.push_back(Serialize(part));
  WriteNext();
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
  if (const auto refusal = host_.Admit(shared_from_this(), Header("authorization"))) {
    Stop(*refusal);
    Proceed();
    return;
  }
  stream_.Read(&request_, Begin(read_));
}

void Call::OnRead(bool ok) {
  if (stage_ != Stage::kReading) return;
  record_.request_bytes = request_.Length();
  const uint64_t max_bytes = resources_.options.max_request_bytes;
  if (!ok) {
    Stop(Failure(v1::ERROR_KIND_BAD_INPUT, "the call has no request"));
  } else if (max_bytes != 0 && record_.request_bytes > max_bytes) {
    Stop(Failure::Limit(
        absl::StrCat("the request has ", record_.request_bytes, " bytes, more than ", max_bytes),
        "--max-request-bytes"));
  } else if (rpc() == Rpc::kListSpecs) {
    outbox_.push_back(Serialize(ListSpecs(resources_.specs)));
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
  if (const auto refusal =
          OverloadFailure(pool_.Submit(shared_from_this(), record_.request_bytes))) {
    Stop(*refusal);
  }
}

void Call::Stop(const Failure& failure) {
  if (stopped_ || closed_) return;
  stopped_ = Clock::now();
  if (!failure_) failure_ = failure;
  outbox_.clear();
  if (stage_ == Stage::kRunning) {
    job_->Cancel();
    return;
  }
  if (stage_ == Stage::kQueued) pool_.Withdraw(this);
  // While gRPC is reading, the buffer is its own.
  if (read_.call == nullptr) request_.Clear();
  ReleaseJob();
}

std::unique_ptr<Job> Call::ReleaseJob() {
  stage_ = Stage::kEnded;
  if (job_ != nullptr) {
    record_.spec = job_->spec_id();
    record_.steps = job_->steps();
    record_.work = job_->work();
    if (const auto found = job_->first_candidate()) record_.first_candidate = *found - arrived_;
  }
  return std::move(job_);
}

// Does whatever the state now allows.
void Call::Proceed() {
  if (!writing_ && !status_sent_ && !caller_gone_) WriteNext();
  if (stage_ == Stage::kSuspended && outbox_.empty()) {
    stage_ = Stage::kQueued;
    pool_.Resume(shared_from_this());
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
    outbox_.clear();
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
