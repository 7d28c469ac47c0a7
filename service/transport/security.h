#ifndef REFSYNTH_SERVICE_TRANSPORT_SECURITY_H_
#define REFSYNTH_SERVICE_TRANSPORT_SECURITY_H_

#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

#include "service/options.h"

namespace grpc {
class ServerCredentials;
}

namespace refsynth::service {

// Whether only this machine can reach `address`.
bool IsLocalAddress(const std::string& address);

// Throws Error(kBadInput) if the options would expose an open server without saying so, or name
// files that are no usable certificates.
std::shared_ptr<grpc::ServerCredentials> MakeServerCredentials(const ServerOptions& options);

// The bearer tokens of a file. Thread-safe.
class Tokens {
 public:
  // Without a file, every caller is accepted. Throws Error(kBadInput) if it has no token.
  explicit Tokens(std::string file);

  // False if the file cannot be read; the old tokens then stay. An emptied file revokes them all.
  bool Refresh();
  // Takes the value of the `authorization` header.
  bool Accepts(std::string_view authorization) const;

 private:
  const std::string file_;
  mutable std::mutex mutex_;
  // Digests are compared instead of tokens, so timing cannot reveal how much of a guess is right.
  std::set<std::string> digests_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_SECURITY_H_
