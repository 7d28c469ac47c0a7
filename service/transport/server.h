// The gRPC service, on a socket or inside the calling process:
//
//   Serve(options);                                  // Until SIGTERM or SIGINT.
//
//   auto server = Server::InProcess(options);
//   auto stub = v1::RefsynthService::NewStub(server->InProcessChannel());
//
// Starting throws Error(kBadInput) for options that cannot be used, such as a busy port. It also
// raises the process's default stack size for new threads to what `max_nesting` needs.
#ifndef REFSYNTH_SERVICE_TRANSPORT_SERVER_H_
#define REFSYNTH_SERVICE_TRANSPORT_SERVER_H_

#include <cstddef>
#include <memory>
#include <string>

#include "service/options.h"

namespace grpc {
class Channel;
}

namespace refsynth::service {

// Metadata keys. A failed call's trailers hold a serialized v1::ErrorDetail.
inline constexpr char kErrorDetailKey[] = "refsynth-error-bin";
inline constexpr char kRequestIdKey[] = "x-request-id";
// The size of the request, with which a server can refuse it before it is sent.
inline constexpr char kRequestBytesKey[] = "refsynth-request-bytes";

class Server {
 public:
  // Listens on `options.listen`, and logs to standard error.
  static std::unique_ptr<Server> Listen(const ServerOptions& options);
  // Has no port, log, metrics or authentication, and reads the packs once.
  static std::unique_ptr<Server> InProcess(const ServerOptions& options);

  // Cancels the calls that are still open, and waits for their jobs to stop.
  ~Server();

  // Takes messages of any size. Release it before the server.
  std::shared_ptr<grpc::Channel> InProcessChannel();
  // `options.listen`, with the port that was taken.
  const std::string& address() const;
  size_t busy_workers() const;
  size_t open_calls() const;

  // Makes health checks say NOT_SERVING; calls are still taken.
  void ReportNotServing();
  // Takes no more calls. Those that are open may finish, or be ended by the destructor.
  void StopAccepting();

 private:
  class Parts;
  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

// Listens until SIGTERM or SIGINT, then drains; a second signal cuts that short. Call it before the
// process has other threads, so that none of them takes the signals.
void Serve(const ServerOptions& options);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_SERVER_H_
