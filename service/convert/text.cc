#include "service/convert/text.h"

#include <google/protobuf/stubs/common.h>

namespace refsynth::service {

std::string ValidUtf8(std::string_view text) {
  std::string valid;
  while (true) {
    // Protobuf's own test is the one that the result must pass.
    const size_t length = google::protobuf::internal::UTF8SpnStructurallyValid(
        google::protobuf::StringPiece(text.data(), text.size()));
    valid += text.substr(0, length);
    if (length == text.size()) return valid;
    valid += "\uFFFD";
    text.remove_prefix(length + 1);
  }
}

std::string_view Utf8Prefix(std::string_view text, size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && (static_cast<unsigned char>(text[bytes]) & 0xC0U) == 0x80U) --bytes;
  return text.substr(0, bytes);
}

std::string Abbreviate(std::string_view text, size_t bytes) {
  const std::string valid = ValidUtf8(text.substr(0, bytes + 1));
  return valid.size() <= bytes ? valid : std::string(Utf8Prefix(valid, bytes)) + "...";
}

}  // namespace refsynth::service
