#ifndef REFSYNTH_SERVICE_TRANSPORT_CALL_H_
#define REFSYNTH_SERVICE_TRANSPORT_CALL_H_

#include <grpcpp/server_context.h>
#include <grpcpp/support/async_stream.h>
#include <grpcpp/support/byte_buffer.h>

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "service/failure.h"
#include "service/jobs/answer.h"
#include "service/jobs/job.h"
#include "service/jobs/pool.h"
#include "service/observe/call_record.h"

namespace refsynth::service {

class Call;

// The owner of the calls, which admits them and is told when they end.
class CallHost {
 public:
  virtual ~CallHost() = default;

  // Nothing if the token is not accepted; empty if the server takes none.
  virtual std::optional<std::string> Authenticate(std::string_view authorization) const = 0;
  // A call has arrived; its request is still unread. Gives the reason to refuse it, if any.
  virtual std::optional<Failure> Admit(const std::shared_ptr<Call>& call) = 0;
  // Ends another call, as soon as no call's lock is held.
  virtual void Evict(std::shared_ptr<Call> call, const Failure& failure) = 0;
  // Follows each Admit, once the call and its job have both ended.
  virtual void Close(const Call& call, const CallRecord& record) = 0;
};

// One RPC: reads the request, runs its job on the pool slice by slice, and writes the responses.
//
// The job gets its next slice only when all but one of its responses have been written, so a slow
// reader holds no worker and a bounded amount of memory. A call keeps itself alive while gRPC or
// the pool knows of it. Thread-safe.
class Call : public Pool::Task, public Responder, public std::enable_shared_from_this<Call> {
 public:
  using Stream = grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>;
  // Asks gRPC to bind the next incoming call to the context and stream, and then deliver the tag.
  using Subscribe = std::function<void(grpc::ServerContext&, Stream&, void* tag)>;

  Call(Rpc rpc, CallHost& host, Pool& pool, const JobResources& resources);

  void AwaitArrival(const Subscribe& subscribe);
  // Handles what the completion queue delivered. One thread does this for all calls.
  static void Complete(void* tag, bool ok);

  // Stops the job, and ends the call with `failure` if it has not ended yet.
  void Abort(const Failure& failure);
  // Enforces the time limit and the memory budget. To be called often.
  void Tick(Clock::time_point now);

  Rpc rpc() const { return record_.rpc; }
  // These are for the thread that calls Complete, once the call has arrived. The caller is
  // empty if it is not accepted.
  const std::string& caller() const { return record_.caller; }
  Clock::time_point arrived() const { return arrived_; }
  bool is_receiving() const { return is_receiving_; }
  bool is_evicted() const { return is_evicted_; }
  void MarkEvicted() { is_evicted_ = true; }

 private:
  enum class Stage : uint8_t {
    kReading,
    kQueued,     // For its first slice or a later one.
    kRunning,    // A worker owns the job.
    kSuspended,  // The reader is behind.
    kEnded,      // There is no job any more; responses may remain.
  };
  // A pending gRPC operation; its address is the tag.
  struct Operation {
    void (Call::*handler)(bool ok);
    std::shared_ptr<Call> call;
  };

  void Work() override;
  void Send(const google::protobuf::MessageLite& part) override;
  void Offer(const google::protobuf::MessageLite& part) override;

  // All of these need the lock.
  void* Begin(Operation& operation);
  void OnArrival(bool ok);
  void OnRead(bool ok);
  void OnWritten(bool ok);
  void OnDone(bool ok);
  std::string_view Header(const char* key) const;
  std::string NameOfPeer() const;
  std::optional<Failure> RefusalOfSize(uint64_t bytes) const;
  void DropRequest();
  void Post(grpc::ByteBuffer part);
  void ClearOutbox();
  void Enqueue();
  void Stop(const Failure& failure);
  std::unique_ptr<Job> ReleaseJob();
  void Proceed();
  void WriteNext();
  void WriteStatus();
  void Close();

  CallHost& host_;
  Pool& pool_;
  const JobResources resources_;
  grpc::ServerContext context_;
  Stream stream_{&context_};
  Operation arrival_{&Call::OnArrival};
  Operation read_{&Call::OnRead};
  Operation write_{&Call::OnWritten};
  Operation done_{&Call::OnDone};

  std::mutex mutex_;
  Stage stage_ = Stage::kReading;
  std::optional<MemoryBudget::Account> account_;
  bool is_receiving_ = false;
  bool is_evicted_ = false;
  grpc::ByteBuffer request_;
  std::unique_ptr<Job> job_;
  std::deque<grpc::ByteBuffer> outbox_;
  int64_t outbox_bytes_ = 0;
  std::optional<Failure> failure_;
  bool writing_ = false;
  bool status_sent_ = false;
  // The status that was sent is OK.
  bool answered_ = false;
  bool caller_gone_ = false;
  // gRPC has reported the call as finished or cancelled.
  bool is_done_ = false;
  bool closed_ = false;

  CallRecord record_;
  Clock::time_point arrived_;
  Clock::time_point queued_;
  std::optional<Clock::time_point> stopped_;
};

// The failure to answer with if the pool refused a task; nullopt if it accepted the task.
std::optional<Failure> OverloadFailure(Pool::Admission admission);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_CALL_H_
