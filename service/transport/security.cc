#include "service/transport/security.h"

#include <arpa/inet.h>
#include <grpcpp/security/server_credentials.h>
#include <openssl/ssl.h>

#include <cmath>
#include <fstream>
#include <limits>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "engine/term/error.h"
#include "service/packs/digest.h"

namespace refsynth::service {
namespace {

[[noreturn]] void RejectSecurity(const std::string& message) {
  throw Error(ErrorKind::kBadInput, message);
}

// gRPC would start with unusable files, and fail every handshake.
void CheckCertificates(const ServerOptions& options) {
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(SSL_CTX_new(TLS_server_method()),
                                                                  SSL_CTX_free);
  SSL_CTX_set_default_passwd_cb(context.get(), [](char*, int, int, void*) { return 0; });
  if (SSL_CTX_use_certificate_chain_file(context.get(), options.tls_cert.c_str()) != 1) {
    RejectSecurity("cannot read a PEM certificate from --tls-cert " + options.tls_cert);
  }
  if (SSL_CTX_use_PrivateKey_file(context.get(), options.tls_key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(context.get()) != 1) {
    RejectSecurity("cannot read the certificate's unencrypted PEM key from --tls-key " +
                   options.tls_key);
  }
  if (!options.tls_client_ca.empty() &&
      SSL_CTX_load_verify_file(context.get(), options.tls_client_ca.c_str()) != 1) {
    RejectSecurity("cannot read a PEM certificate from --tls-client-ca " + options.tls_client_ca);
  }
}

}  // namespace

bool IsLocalAddress(const std::string& address) {
  if (address.starts_with("unix:")) return true;
  const std::string host = address.substr(0, address.rfind(':'));
  in_addr ipv4{};
  if (inet_pton(AF_INET, host.c_str(), &ipv4) == 1) {
    return ntohl(ipv4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return host == "localhost" || host == "[::1]";
}

std::shared_ptr<grpc::ServerCredentials> MakeServerCredentials(const ServerOptions& options) {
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
  if (!has_tls) return grpc::InsecureServerCredentials();

  CheckCertificates(options);
  const unsigned refresh_seconds = options.refresh_seconds > 0
                                       ? static_cast<unsigned>(std::ceil(options.refresh_seconds))
                                       : std::numeric_limits<int>::max();
  grpc::experimental::TlsServerCredentialsOptions tls(
      std::make_shared<grpc::experimental::FileWatcherCertificateProvider>(
          options.tls_key, options.tls_cert, options.tls_client_ca, refresh_seconds));
  tls.watch_identity_key_cert_pairs();
  if (has_client_ca) {
    tls.watch_root_certs();
    tls.set_cert_request_type(GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  }
  return grpc::experimental::TlsServerCredentials(tls);
}

Tokens::Tokens(std::string file) : file_(std::move(file)) {
  if (!Refresh()) RejectSecurity("cannot read --token-file " + file_);
  if (!file_.empty() && digests_.empty()) RejectSecurity("--token-file " + file_ + " has no token");
}

bool Tokens::Refresh() {
  if (file_.empty()) return true;
  std::ifstream lines(file_);
  std::set<std::string> digests;
  for (std::string line; std::getline(lines, line);) {
    absl::StripAsciiWhitespace(&line);
    if (!line.empty() && !line.starts_with('#')) digests.insert(Sha256(line));
  }
  if (!lines.eof()) return false;
  const std::lock_guard lock(mutex_);
  digests_ = std::move(digests);
  return true;
}

bool Tokens::Accepts(std::string_view authorization) const {
  if (file_.empty()) return true;
  const std::string scheme = "Bearer ";
  if (!absl::EqualsIgnoreCase(std::string(authorization.substr(0, scheme.size())), scheme)) {
    return false;
  }
  const std::string digest = Sha256(authorization.substr(scheme.size()));
  const std::lock_guard lock(mutex_);
  return digests_.contains(digest);
}

}  // namespace refsynth::service
