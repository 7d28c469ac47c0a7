#include "languages/java/library/image.h"

#include <zlib.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <utility>

#include "engine/term/error.h"
#include "languages/java/library/bytes.h"

namespace refsynth::languages::java {
namespace {

// The header has seven numbers. A hash table with two numbers for each entry follows, of which the
// second locates the entry's attributes; then the attributes, the strings and the contents.
constexpr size_t kImageHeaderBytes = 28;
constexpr uint64_t kImageMagic = 0xCAFEDADA;
constexpr uint64_t kMajorVersion = 1;
constexpr size_t kCompressionHeaderBytes = 29;
constexpr uint64_t kMostEntryBytes = uint64_t{64} << 20;

enum EntryAttribute : uint8_t {
  kEnd,
  kModule,
  kParent,
  kBase,
  kExtension,
  kOffset,
  kCompressed,
  kUncompressed,
  kAttributes,
};

}  // namespace

Image::Image(std::string path) : path_(std::move(path)) {
  std::error_code error;
  file_size_ = std::filesystem::file_size(path_, error);
  if (error) Reject(error.message());
  const std::string header = ReadAt(0, kImageHeaderBytes);
  if (LittleEndian(header, 0, 4) != kImageMagic || LittleEndian(header, 6, 2) != kMajorVersion) {
    Reject("it is no module image of a known version");
  }
  const uint64_t table_bytes = 4 * LittleEndian(header, 16, 4);
  const uint64_t locations_start = kImageHeaderBytes + 2 * table_bytes;
  const std::string table = ReadAt(kImageHeaderBytes + table_bytes, table_bytes);
  const std::string locations = ReadAt(locations_start, LittleEndian(header, 20, 4));
  strings_ = ReadAt(locations_start + locations.size(), LittleEndian(header, 24, 4));
  contents_ = locations_start + locations.size() + strings_.size();
  for (size_t at = 0; at < table.size(); at += 4) {
    const size_t location = LittleEndian(table, at, 4);
    if (location >= locations.size()) Reject("an entry lies outside it");
    AddEntry(std::string_view(locations).substr(location));
  }
}

// Each attribute is a byte with its kind and length, and then a big-endian number.
void Image::AddEntry(std::string_view location) {
  std::array<uint64_t, kAttributes> values{};
  ByteReader in(location);
  for (uint8_t head = in.U1(); head >> 3U != kEnd; head = in.U1()) {
    uint64_t value = 0;
    for (const char byte : in.Take((head & 7U) + 1))
      value = (value << 8U) | static_cast<uint8_t>(byte);
    if (head >> 3U < kAttributes) values[head >> 3U] = value;
  }
  const std::string_view module = StringAt(values[kModule]);
  // These two hold the folders of the `jrt:` file system.
  if (StringAt(values[kExtension]) != "class" || module == "modules" || module == "packages")
    return;
  modules_[module].push_back({StringAt(values[kParent]), StringAt(values[kBase]), values[kOffset],
                              values[kUncompressed], values[kCompressed]});
}

std::string Image::Read(const Entry& entry) const {
  if (entry.offset > file_size_ || entry.size > kMostEntryBytes) Reject("an entry lies outside it");
  if (entry.compressed_size == 0) return ReadAt(contents_ + entry.offset, entry.size);
  const std::string packed = ReadAt(contents_ + entry.offset, entry.compressed_size);
  if (packed.size() < kCompressionHeaderBytes || StringAt(LittleEndian(packed, 20, 4)) != "zip") {
    Reject("it is compressed in another way than with zip");
  }
  std::string bytes(entry.size, '\0');
  uLongf size = bytes.size();
  if (uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                 reinterpret_cast<const Bytef*>(packed.data() + kCompressionHeaderBytes),
                 packed.size() - kCompressionHeaderBytes) != Z_OK ||
      size != bytes.size()) {
    Reject("a compressed class is damaged");
  }
  return bytes;
}

void Image::Reject(const std::string& why) const {
  throw Error(ErrorKind::kBadInput, "cannot read " + path_ + ": " + why);
}

std::string Image::ReadAt(uint64_t offset, uint64_t size) const {
  if (offset > file_size_ || size > file_size_ - offset) Reject("it ends too early");
  std::string bytes(size, '\0');
  std::ifstream file(path_, std::ios::binary);
  if (!file.seekg(static_cast<std::streamoff>(offset))
           .read(bytes.data(), static_cast<std::streamsize>(size))) {
    Reject("reading failed");
  }
  return bytes;
}

std::string_view Image::StringAt(uint64_t offset) const {
  if (offset >= strings_.size()) Reject("a name lies outside it");
  return strings_.c_str() + offset;
}

}  // namespace refsynth::languages::java
