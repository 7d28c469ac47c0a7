#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_COMPRESSION_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_COMPRESSION_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace refsynth::languages::java {

// Zip archives hold bare deflate streams; zlib's have a header and a checksum around them.
enum class Framing : uint8_t { kBare, kZlib };

// Throws Error(kBadInput) unless the result has exactly this size.
std::string Inflate(std::string_view packed, uint64_t size, Framing framing);
// With Framing::kZlib.
std::string Deflate(std::string_view bytes);

uint32_t Crc32(std::string_view bytes);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_COMPRESSION_H_
