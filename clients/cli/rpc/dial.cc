#include "clients/cli/rpc/dial.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

bool IsOnThisMachine(std::string_view address) {
  return address.starts_with("unix") || address.starts_with("127.") ||
         address.starts_with("localhost:") || address.starts_with("[::1]");
}

bool UsesTls(const Remote& remote) {
  return remote.tls || !remote.tls_ca.empty() || !remote.tls_cert.empty() ||
         !remote.tls_key.empty() || !remote.tls_server_name.empty();
}

std::string ReadPem(const std::string& path) {
  if (path.empty()) return "";
  std::string pem = ReadFile(path);
  if (pem.find("-----BEGIN ") == std::string::npos) throw BadInput(path + " is not a PEM file");
  return pem;
}

}  // namespace

std::shared_ptr<grpc::Channel> Dial(const Remote& remote) {
  if (remote.tls_cert.empty() != remote.tls_key.empty()) {
    throw BadInput("--tls-cert and --tls-key go together");
  }
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  // A server that has frozen answers neither a ping nor a new connection.
  constexpr int kPatienceMs = 10'000;
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kPatienceMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPatienceMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, kPatienceMs);
  // The probe's pings would hold back those of the keepalive.
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  arguments.SetInt(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, 4 << 20);
  if (IsOnThisMachine(remote.address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  if (remote.address.starts_with("dns:")) arguments.SetLoadBalancingPolicyName("round_robin");
  if (!remote.tls_server_name.empty()) arguments.SetSslTargetNameOverride(remote.tls_server_name);
  const auto credentials =
      UsesTls(remote) ? grpc::SslCredentials({ReadPem(remote.tls_ca), ReadPem(remote.tls_key),
                                              ReadPem(remote.tls_cert)})
                      : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel(remote.address, credentials, arguments);
}

std::string ReadToken(const std::string& path) {
  const DecodedText decoded = Decode({path, ReadFile(path)});
  for (const absl::string_view line : absl::StrSplit(decoded.text(), '\n')) {
    const absl::string_view token = absl::StripAsciiWhitespace(line);
    if (token.empty() || token[0] == '#') continue;
    if (std::all_of(token.begin(), token.end(), absl::ascii_isprint)) return std::string(token);
    throw BadInput("the token in " + path + " is not printable ASCII");
  }
  throw BadInput(path + " holds no token");
}

}  // namespace refsynth::cli
