#include "languages/java/library/compression.h"

#include <zlib.h>

#include <new>

#include "languages/java/library/bytes.h"

namespace refsynth::languages::java {

std::string Inflate(std::string_view packed, uint64_t size, Framing framing) {
  // The most that deflate can achieve. A size beyond it must not cost memory.
  constexpr uint64_t kBestRatio = 1032;
  const auto damaged = [] { return Unreadable("its compressed data are damaged"); };
  if (size > UINT32_MAX || packed.size() > UINT32_MAX || size / kBestRatio > packed.size()) {
    throw damaged();
  }
  std::string bytes(size, '\0');
  z_stream stream{};
  if (inflateInit2(&stream, framing == Framing::kBare ? -MAX_WBITS : MAX_WBITS) != Z_OK) {
    throw std::bad_alloc();
  }
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(size);
  const bool is_whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_out == 0;
  inflateEnd(&stream);
  if (!is_whole) throw damaged();
  return bytes;
}

std::string Deflate(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size,
               reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != Z_OK) {
    throw std::bad_alloc();
  }
  packed.resize(size);
  return packed;
}

uint32_t Crc32(std::string_view bytes) {
  return static_cast<uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace refsynth::languages::java
