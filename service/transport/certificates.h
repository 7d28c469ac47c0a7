#ifndef REFSYNTH_SERVICE_TRANSPORT_CERTIFICATES_H_
#define REFSYNTH_SERVICE_TRANSPORT_CERTIFICATES_H_

#include <grpc/grpc_security.h>

#include <memory>
#include <mutex>
#include <string>

#include "service/options.h"

namespace grpc {
class ServerCredentials;
}

namespace refsynth::service {

// The last good contents of the --tls-* files. gRPC's own watcher takes whatever a file holds, and
// aborts on an empty one. Thread-safe.
class Certificates {
 public:
  // Throws Error(kBadInput) if the files cannot be used.
  explicit Certificates(const ServerOptions& options);

  // Likewise; the old ones then stay.
  void Refresh();
  // Whether the last Refresh has failed.
  bool is_stale() const;
  // For a server that this outlives.
  std::shared_ptr<grpc::ServerCredentials> Credentials();

 private:
  struct Pems {
    std::string chain;
    std::string key;
    std::string client_authority;

    friend bool operator==(const Pems&, const Pems&) = default;
  };

  void Check(const Pems& pems) const;
  // gRPC asks before each handshake.
  static grpc_ssl_certificate_config_reload_status Fetch(
      void* self, grpc_ssl_server_certificate_config** config);

  const ServerOptions& options_;
  mutable std::mutex mutex_;
  Pems pems_;
  bool is_stale_ = false;
  bool is_fetched_ = false;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_CERTIFICATES_H_
