#include "languages/java/library/image.h"

#include <array>

#include "languages/java/library/bytes.h"
#include "languages/java/library/compression.h"

namespace refsynth::languages::java {
namespace {

// The header has seven numbers. A hash table with two numbers for each entry follows, of which the
// second locates the entry's attributes; then the attributes, the strings and the contents.
constexpr size_t kImageHeaderBytes = 28;
constexpr uint64_t kImageMagic = 0xCAFEDADA;
constexpr uint64_t kMajorVersion = 1;
constexpr size_t kCompressionHeaderBytes = 29;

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

Image::Image(const std::string& path) : file_(path) {
  const std::string header = file_.ReadAt(0, kImageHeaderBytes);
  if (LittleEndian(header, 0, 4) != kImageMagic || LittleEndian(header, 6, 2) != kMajorVersion) {
    throw Unreadable("it is no module image of a known version");
  }
  const uint64_t table_bytes = 4 * LittleEndian(header, 16, 4);
  const uint64_t locations_start = kImageHeaderBytes + 2 * table_bytes;
  const std::string table = file_.ReadAt(kImageHeaderBytes + table_bytes, table_bytes);
  const std::string locations = file_.ReadAt(locations_start, LittleEndian(header, 20, 4));
  strings_ = file_.ReadAt(locations_start + locations.size(), LittleEndian(header, 24, 4));
  contents_ = locations_start + locations.size() + strings_.size();
  for (size_t at = 0; at < table.size(); at += 4) {
    const size_t location = LittleEndian(table, at, 4);
    if (location >= locations.size()) throw Unreadable("an entry lies outside it");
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
  if (entry.offset > file_.size() || entry.size > kLargestClassFile)
    throw Unreadable("an entry lies outside it");
  if (entry.compressed_size == 0) return file_.ReadAt(contents_ + entry.offset, entry.size);
  const std::string packed = file_.ReadAt(contents_ + entry.offset, entry.compressed_size);
  if (packed.size() < kCompressionHeaderBytes || StringAt(LittleEndian(packed, 20, 4)) != "zip") {
    throw Unreadable("it is compressed in another way than with zip");
  }
  return Inflate(std::string_view(packed).substr(kCompressionHeaderBytes), entry.size,
                 Framing::kZlib);
}

std::string_view Image::StringAt(uint64_t offset) const {
  if (offset >= strings_.size()) throw Unreadable("a name lies outside it");
  return strings_.c_str() + offset;
}

}  // namespace refsynth::languages::java
