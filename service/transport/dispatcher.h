#ifndef REFSYNTH_SERVICE_TRANSPORT_DISPATCHER_H_
#define REFSYNTH_SERVICE_TRANSPORT_DISPATCHER_H_

#include <grpcpp/completion_queue.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_builder.h>

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "service/transport/call.h"
#include "service/transport/security.h"

namespace refsynth::service {

// The gRPC service: one thread that takes calls in, admits or refuses them, and does their I/O.
//
// Every method is registered as a stream of raw bytes, which is the same on the wire. So a call can
// be refused before its request is read, and workers parse the requests and can say what is wrong
// with them. It uses a completion queue because the pollers of gRPC's callback API sleep for 100 ms
// after each idle second, which would delay calls and cancellations.
class Dispatcher : public grpc::Service, public CallHost {
 public:
  Dispatcher(grpc::ServerBuilder& builder, Pool& pool, const JobResources& resources,
             const Tokens& tokens, bool logs_calls);

  // Once the gRPC server runs.
  void Start();
  // Once it has shut down. Waits for the jobs that are still running.
  void Stop();

  void StopAccepting();
  void AbortCalls(const Failure& failure);
  // Says whether all calls ended in time.
  bool AwaitNoCalls(Seconds timeout);
  size_t open_calls() const;

 private:
  using Calls = std::vector<std::shared_ptr<Call>>;

  std::optional<std::string> Authenticate(std::string_view authorization) const override;
  std::optional<Failure> Admit(const std::shared_ptr<Call>& call) override;
  void Evict(std::shared_ptr<Call> call, const Failure& failure) override;
  void Close(const Call& call, const CallRecord& record) override;

  // These two need the lock.
  std::optional<Failure> RefusalOf(const Call& call);
  bool MakeRoom(const Call& call, bool among_streams, const Failure& failure);
  void AwaitCall(Rpc rpc);
  Calls OpenCalls() const;
  void EndEvicted();
  void Run();

  Pool& pool_;
  const JobResources resources_;
  const Tokens& tokens_;
  const bool logs_calls_;
  // gRPC keeps pointers into these.
  std::vector<std::string> method_paths_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::thread thread_;
  // That thread's own.
  std::vector<std::pair<std::shared_ptr<Call>, Failure>> evicted_;

  // Taken after a call's lock, never before.
  mutable std::mutex mutex_;
  std::condition_variable call_closed_;
  std::map<const Call*, std::shared_ptr<Call>> admitted_;
  size_t open_streams_ = 0;
  // Counts refused calls too, because they also use the completion queue.
  size_t unclosed_calls_ = 0;
  bool accepting_ = true;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_DISPATCHER_H_
