#include "service/transport/certificates.h"

#include <grpc/grpc.h>
#include <grpcpp/security/server_credentials.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

#include <fstream>
#include <sstream>
#include <vector>

#include "engine/term/error.h"

namespace refsynth::service {
namespace {

using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;

std::string ContentsOf(const std::string& file) {
  std::ostringstream contents;
  contents << std::ifstream(file).rdbuf();
  return contents.str();
}

std::unique_ptr<BIO, decltype(&BIO_free)> ReaderOf(const std::string& pem) {
  return {BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free};
}

int NoPassword(char* /*buffer*/, int /*size*/, int /*writes*/, void* /*data*/) { return 0; }

// Empty if one of them is cut off.
std::vector<Certificate> CertificatesIn(const std::string& pem) {
  const auto reader = ReaderOf(pem);
  std::vector<Certificate> certificates;
  while (X509* next = PEM_read_bio_X509_AUX(reader.get(), nullptr, NoPassword, nullptr))
    certificates.emplace_back(next, X509_free);
  if (ERR_GET_REASON(ERR_peek_last_error()) != PEM_R_NO_START_LINE) certificates.clear();
  ERR_clear_error();
  return certificates;
}

// The C++ API has no credentials that fetch their certificates.
class FetchingCredentials : public grpc::ServerCredentials {
 public:
  explicit FetchingCredentials(grpc_server_credentials* credentials) : credentials_(credentials) {}
  ~FetchingCredentials() override { grpc_server_credentials_release(credentials_); }

  // The dispatcher does the authentication.
  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*processor*/) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), credentials_);
  }

  grpc_server_credentials* credentials_;
};

}  // namespace

Certificates::Certificates(const ServerOptions& options) : options_(options) { Refresh(); }

void Certificates::Refresh() {
  Pems pems{ContentsOf(options_.tls_cert), ContentsOf(options_.tls_key),
            ContentsOf(options_.tls_client_ca)};
  const std::lock_guard lock(mutex_);
  is_stale_ = true;
  if (pems != pems_ || pems.key.empty()) {
    Check(pems);
    pems_ = std::move(pems);
    is_fetched_ = false;
  }
  is_stale_ = false;
}

bool Certificates::is_stale() const {
  const std::lock_guard lock(mutex_);
  return is_stale_;
}

void Certificates::Check(const Pems& pems) const {
  const auto require = [](bool holds, const std::string& what) {
    ERR_clear_error();
    if (!holds) throw Error(ErrorKind::kBadInput, "cannot read " + what);
  };
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(SSL_CTX_new(TLS_server_method()),
                                                                  SSL_CTX_free);
  const std::vector<Certificate> chain = CertificatesIn(pems.chain);
  require(!chain.empty() && SSL_CTX_use_certificate(context.get(), chain[0].get()) == 1,
          "a PEM certificate from --tls-cert " + options_.tls_cert);
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key(
      PEM_read_bio_PrivateKey(ReaderOf(pems.key).get(), nullptr, NoPassword, nullptr),
      EVP_PKEY_free);
  require(key != nullptr && SSL_CTX_use_PrivateKey(context.get(), key.get()) == 1 &&
              SSL_CTX_check_private_key(context.get()) == 1,
          "the certificate's unencrypted PEM key from --tls-key " + options_.tls_key);
  require(options_.tls_client_ca.empty() || !CertificatesIn(pems.client_authority).empty(),
          "a PEM certificate from --tls-client-ca " + options_.tls_client_ca);
}

grpc_ssl_certificate_config_reload_status Certificates::Fetch(
    void* self, grpc_ssl_server_certificate_config** config) {
  Certificates& own = *static_cast<Certificates*>(self);
  const std::lock_guard lock(own.mutex_);
  if (std::exchange(own.is_fetched_, true)) return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
  const auto& [chain, key, authority] = own.pems_;
  const grpc_ssl_pem_key_cert_pair pair{key.c_str(), chain.c_str()};
  // gRPC insists on roots even where it asks for no client's certificate.
  *config = grpc_ssl_server_certificate_config_create(
      (authority.empty() ? chain : authority).c_str(), &pair, 1);
  return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
}

std::shared_ptr<grpc::ServerCredentials> Certificates::Credentials() {
  const auto request = options_.tls_client_ca.empty()
                           ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                           : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  return std::make_shared<FetchingCredentials>(grpc_ssl_server_credentials_create_with_options(
      grpc_ssl_server_credentials_create_options_using_config_fetcher(request, Fetch, this)));
}

}  // namespace refsynth::service
