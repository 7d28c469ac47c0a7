#include "service/packs/digest.h"

// The EVP functions that replace these load OpenSSL's providers first, which a short-lived command
// should not wait for.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

#include <array>

#include "absl/strings/escaping.h"

namespace refsynth::service {

std::string Sha256(std::string_view bytes, const std::function<void()>& poll) {
  constexpr size_t kPieceBytes = size_t{1} << 20;
  SHA256_CTX context;
  SHA256_Init(&context);
  for (size_t start = 0; start < bytes.size(); start += kPieceBytes) {
    if (poll) poll();
    const std::string_view piece = bytes.substr(start, kPieceBytes);
    SHA256_Update(&context, piece.data(), piece.size());
  }
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256_Final(digest.data(), &context);
  return absl::BytesToHexString(std::string(digest.begin(), digest.end()));
}

}  // namespace refsynth::service
