#include "service/transport/security.h"

#include <arpa/inet.h>

#include <fstream>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "engine/term/error.h"
#include "service/packs/digest.h"

namespace refsynth::service {
namespace {

[[noreturn]] void RejectSecurity(const std::string& message) {
  throw Error(ErrorKind::kBadInput, message);
}

// Whether only this machine can reach it.
bool IsLocalAddress(const std::string& address) {
  if (address.starts_with("unix:")) return true;
  const std::string host = address.substr(0, address.rfind(':'));
  in_addr ipv4{};
  if (inet_pton(AF_INET, host.c_str(), &ipv4) == 1) {
    return ntohl(ipv4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return host == "localhost" || host == "[::1]";
}

}  // namespace

void CheckSecurityOptions(const ServerOptions& options) {
  const bool has_tls = !options.tls_cert.empty();
  const bool has_client_ca = !options.tls_client_ca.empty();
  if (has_tls == options.tls_key.empty()) RejectSecurity("--tls-cert and --tls-key go together");
  if (has_client_ca && !has_tls) RejectSecurity("--tls-client-ca needs --tls-cert and --tls-key");
  const bool is_protected = has_tls && (has_client_ca || !options.token_file.empty());
  if (!is_protected && !options.allow_insecure && !IsLocalAddress(options.listen)) {
    RejectSecurity("--listen " + options.listen +
                   " is beyond loopback: give --tls-cert and --tls-key with --token-file or "
                   "--tls-client-ca, or else --allow-insecure");
  }
}

Tokens::Tokens(std::string file) : file_(std::move(file)) {
  if (!Refresh()) RejectSecurity("cannot read --token-file " + file_);
  if (!file_.empty() && callers_by_digest_.empty())
    RejectSecurity("--token-file " + file_ + " has no token");
}

bool Tokens::Refresh() {
  if (file_.empty()) return true;
  std::ifstream lines(file_);
  const std::string label = "# caller:";
  std::map<std::string, std::string> callers;
  std::string caller;
  for (std::string line; std::getline(lines, line);) {
    absl::StripAsciiWhitespace(&line);
    if (line.starts_with(label))
      caller = std::string(absl::StripAsciiWhitespace(line.substr(label.size())));
    if (line.empty() || line.starts_with('#')) continue;
    callers.try_emplace(Sha256(line),
                        caller.empty() ? "token-" + std::to_string(callers.size() + 1) : caller);
    caller.clear();
  }
  if (!lines.eof()) return false;
  const std::lock_guard lock(mutex_);
  callers_by_digest_ = std::move(callers);
  return true;
}

std::optional<std::string> Tokens::CallerOf(std::string_view authorization) const {
  if (file_.empty()) return "";
  const std::string scheme = "Bearer ";
  if (!absl::EqualsIgnoreCase(std::string(authorization.substr(0, scheme.size())), scheme)) {
    return std::nullopt;
  }
  const std::string digest = Sha256(authorization.substr(scheme.size()));
  const std::lock_guard lock(mutex_);
  const auto found = callers_by_digest_.find(digest);
  return found == callers_by_digest_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace refsynth::service
