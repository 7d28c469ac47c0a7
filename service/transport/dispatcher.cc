#include "service/transport/dispatcher.h"

#include "absl/strings/str_cat.h"
#include "service/observe/log.h"
#include "service/transport/memory_watch.h"

namespace refsynth::service {
namespace {

// How late a time limit may be noticed.
constexpr std::chrono::milliseconds kTickInterval(25);

}  // namespace

Dispatcher::Dispatcher(grpc::ServerBuilder& builder, Pool& pool, const JobResources& resources,
                       const Tokens& tokens, bool logs_calls)
    : pool_(pool),
      resources_(resources),
      tokens_(tokens),
      logs_calls_(logs_calls),
      queue_(builder.AddCompletionQueue()) {
  method_paths_.reserve(kRpcNames.size());
  for (const char* name : kRpcNames) {
    const std::string& path =
        method_paths_.emplace_back(absl::StrCat("/", kServiceName, "/", name));
    AddMethod(new grpc::internal::RpcServiceMethod(
        path.c_str(), grpc::internal::RpcMethod::BIDI_STREAMING, nullptr));
    MarkMethodRaw(static_cast<int>(method_paths_.size()) - 1);
  }
  builder.RegisterService(this);
}

void Dispatcher::Stop() {
  {
    std::unique_lock lock(mutex_);
    call_closed_.wait(lock, [&] { return unclosed_calls_ == 0; });
    queue_->Shutdown();
  }
  thread_.join();
}

void Dispatcher::Start() {
  for (size_t rpc = 0; rpc < kRpcNames.size(); ++rpc) AwaitCall(static_cast<Rpc>(rpc));
  thread_ = std::thread([this] { Run(); });
}

void Dispatcher::StopAccepting() {
  const std::lock_guard lock(mutex_);
  accepting_ = false;
}

void Dispatcher::AbortCalls(const Failure& failure) {
  for (const std::shared_ptr<Call>& call : OpenCalls()) call->Abort(failure);
}

bool Dispatcher::AwaitNoCalls(Seconds timeout) {
  std::unique_lock lock(mutex_);
  return call_closed_.wait_for(lock, timeout, [&] { return admitted_.empty(); });
}

size_t Dispatcher::open_calls() const {
  const std::lock_guard lock(mutex_);
  return admitted_.size();
}

std::optional<std::string> Dispatcher::Authenticate(std::string_view authorization) const {
  return tokens_.CallerOf(authorization);
}

std::optional<Failure> Dispatcher::Admit(const std::shared_ptr<Call>& call) {
  AwaitCall(call->rpc());
  const std::lock_guard lock(mutex_);
  ++unclosed_calls_;
  if (call->caller().empty()) return std::nullopt;
  if (std::optional<Failure> refusal = RefusalOf(*call)) return refusal;
  admitted_[call.get()] = call;
  if (call->rpc() == Rpc::kSynthesize) ++open_streams_;
  return std::nullopt;
}

void Dispatcher::Evict(std::shared_ptr<Call> call, const Failure& failure) {
  call->MarkEvicted();
  evicted_.emplace_back(std::move(call), failure);
}

void Dispatcher::EndEvicted() {
  for (const auto& [call, failure] : std::exchange(evicted_, {})) call->Abort(failure);
}

void Dispatcher::Close(const Call& call, const CallRecord& record) {
  if (logs_calls_) LogCall(record);
  resources_.metrics.CountCall(record);
  const std::lock_guard lock(mutex_);
  if (admitted_.erase(&call) != 0 && call.rpc() == Rpc::kSynthesize) --open_streams_;
  --unclosed_calls_;
  call_closed_.notify_all();
}

std::optional<Failure> Dispatcher::RefusalOf(const Call& call) {
  const ServerOptions& options = resources_.options;
  if (!accepting_) return Failure::Draining();
  if (call.rpc() != Rpc::kListSpecs) {
    if (auto refusal = OverloadFailure(pool_.Admits(call.caller(), 0))) return refusal;
  }
  if (call.rpc() == Rpc::kSynthesize && options.max_streams != 0 &&
      open_streams_ >= options.max_streams) {
    Failure failure = Failure::Overloaded("Synthesize calls", "--max-streams");
    return MakeRoom(call, true, failure) ? std::nullopt : std::optional(std::move(failure));
  }
  if (options.max_calls != 0 && admitted_.size() >= options.max_calls) {
    Failure failure = Failure::Overloaded("open calls", "--max-calls");
    return MakeRoom(call, false, failure) ? std::nullopt : std::optional(std::move(failure));
  }
  return std::nullopt;
}

// Evicts the newest call of the caller that has the most, if that one then has no fewer than this.
bool Dispatcher::MakeRoom(const Call& call, bool among_streams, const Failure& failure) {
  std::map<std::string_view, std::pair<size_t, std::shared_ptr<Call>>> by_caller = {
      {call.caller(), {}}};
  for (const auto& [address, other] : admitted_) {
    if ((among_streams && other->rpc() != Rpc::kSynthesize) || other->is_evicted()) continue;
    auto& [count, newest] = by_caller[other->caller()];
    if (count++ == 0 || other->arrived() > newest->arrived()) newest = other;
  }
  const auto& [count, newest] = std::ranges::max_element(by_caller, {}, [](auto& entry) {
                                  return entry.second.first;
                                })->second;
  if (count <= by_caller[call.caller()].first + 1) return false;
  Evict(newest, failure);
  return true;
}

void Dispatcher::AwaitCall(Rpc rpc) {
  std::make_shared<Call>(rpc, *this, pool_, resources_)
      ->AwaitArrival([&](grpc::ServerContext& context, Call::Stream& stream, void* tag) {
        RequestAsyncBidiStreaming(static_cast<int>(rpc), &context, &stream, queue_.get(),
                                  queue_.get(), tag);
      });
}

Dispatcher::Calls Dispatcher::OpenCalls() const {
  const std::lock_guard lock(mutex_);
  Calls calls;
  calls.reserve(admitted_.size());
  for (const auto& entry : admitted_) calls.push_back(entry.second);
  return calls;
}

void Dispatcher::Run() {
  Clock::time_point next_tick = Clock::now();
  while (true) {
    // Only this thread opens calls, so with none it can sleep until one arrives.
    const auto wake = open_calls() == 0 ? std::chrono::system_clock::time_point::max()
                                        : std::chrono::system_clock::now() + kTickInterval;
    void* tag = nullptr;
    bool ok = false;
    const grpc::CompletionQueue::NextStatus status = queue_->AsyncNext(&tag, &ok, wake);
    if (status == grpc::CompletionQueue::SHUTDOWN) return;
    if (status == grpc::CompletionQueue::GOT_EVENT) Call::Complete(tag, ok);
    EndEvicted();

    const Clock::time_point now = Clock::now();
    if (now < next_tick) continue;
    next_tick = now + kTickInterval;
    const Calls calls = OpenCalls();
    WatchMemory(resources_.memory, calls);
    for (const std::shared_ptr<Call>& call : calls) call->Tick(now);
  }
}

}  // namespace refsynth::service
