#include "engine/text/digest.h"

namespace refsynth {

// FNV-1a, with a byte that UTF-8 does not have between the parts.
ShortDigest& ShortDigest::Add(std::string_view bytes) {
  constexpr uint64_t kPrime = 0x100000001B3;
  for (const unsigned char byte : bytes) state_ = (state_ ^ byte) * kPrime;
  state_ = (state_ ^ 0xFFU) * kPrime;
  return *this;
}

std::string ShortDigest::Text() const {
  constexpr std::string_view kDigits = "0123456789abcdefghjkmnpqrstvwxyz";
  std::string text;
  for (uint64_t rest = state_ ^ (state_ >> 32U); text.size() < kLength; rest /= kDigits.size()) {
    text += kDigits[rest % kDigits.size()];
  }
  return text;
}

}  // namespace refsynth
