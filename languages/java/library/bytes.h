#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_BYTES_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_BYTES_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/error.h"

namespace refsynth::languages::java {

inline constexpr uint64_t kLargestClassFile = uint64_t{64} << 20U;

inline Error Unreadable(const std::string& cause) { return {ErrorKind::kBadInput, cause}; }

// Calls `read`, and says of an Error in it what was being read.
template <typename Read>
auto Reading(const std::string& what, const Read& read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error(error.kind(), "cannot read " + what + ": " + error.what());
  }
}

// Reads big-endian data. Throws Error(kBadInput) past the end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::string_view Take(size_t count) {
    if (count > rest_.size()) throw Error(ErrorKind::kBadInput, "the class data end too early");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  uint8_t U1() { return static_cast<uint8_t>(Take(1)[0]); }
  uint16_t U2() { return static_cast<uint16_t>(Number(2)); }
  uint32_t U4() { return Number(4); }
  // After its length in two bytes.
  std::string_view Text() { return Take(U2()); }
  std::vector<std::string> Texts() {
    std::vector<std::string> texts;
    for (uint32_t left = U4(); left > 0; --left) texts.emplace_back(Text());
    return texts;
  }

 private:
  uint32_t Number(size_t size) {
    uint32_t value = 0;
    for (const char byte : Take(size)) value = (value << 8U) | static_cast<uint8_t>(byte);
    return value;
  }

  std::string_view rest_;
};

// The number must lie within the bytes.
inline size_t LittleEndian(std::string_view bytes, size_t offset, size_t size) {
  size_t value = 0;
  while (size-- > 0) value = (value << 8U) | static_cast<uint8_t>(bytes[offset + size]);
  return value;
}

inline void WriteU2(size_t value, std::string& out) {
  out += static_cast<char>(value >> 8U);
  out += static_cast<char>(value);
}

inline void WriteU4(size_t value, std::string& out) {
  WriteU2(value >> 16U, out);
  WriteU2(value, out);
}

inline void WriteText(std::string_view text, std::string& out) {
  WriteU2(text.size(), out);
  out += text;
}

inline void WriteTexts(const std::vector<std::string>& texts, std::string& out) {
  WriteU4(texts.size(), out);
  for (const std::string& text : texts) WriteText(text, out);
}

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_BYTES_H_
