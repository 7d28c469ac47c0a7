#ifndef REFSYNTH_SERVICE_CONVERT_TEXT_H_
#define REFSYNTH_SERVICE_CONVERT_TEXT_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace refsynth::service {

// `text` with U+FFFD for each byte that is not UTF-8. One such byte in a protobuf string would make
// the client reject the whole message.
std::string ValidUtf8(std::string_view text);

// The longest prefix of at most `bytes` bytes that splits no character.
std::string_view Utf8Prefix(std::string_view text, size_t bytes);

// Valid UTF-8 of at most about `bytes` bytes, ending in "..." if it was cut.
std::string Abbreviate(std::string_view text, size_t bytes);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_TEXT_H_
