#ifndef REFSYNTH_SERVICE_TRANSPORT_SECURITY_H_
#define REFSYNTH_SERVICE_TRANSPORT_SECURITY_H_

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "service/options.h"

namespace refsynth::service {

// Throws Error(kBadInput) if the options would expose an open server without saying so.
void CheckSecurityOptions(const ServerOptions& options);

// The bearer tokens of a file, and their callers' names. Thread-safe.
class Tokens {
 public:
  // Without a file, every caller is accepted. Throws Error(kBadInput) if it has no token.
  explicit Tokens(std::string file);

  // False if the file cannot be read; the old tokens then stay. An emptied file revokes them all.
  bool Refresh();
  // Takes the value of the `authorization` header. Nothing if that is not accepted, and an empty
  // name if there is no file.
  std::optional<std::string> CallerOf(std::string_view authorization) const;

 private:
  const std::string file_;
  mutable std::mutex mutex_;
  // Digests are compared instead of tokens, so timing cannot reveal how much of a guess is right.
  std::map<std::string, std::string> callers_by_digest_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_TRANSPORT_SECURITY_H_
