#include "languages/java/library/archive.h"

#include <algorithm>

#include "languages/java/library/bytes.h"
#include "languages/java/library/compression.h"

namespace refsynth::languages::java {
namespace {

// The records and their fields are those of PKWARE's APPNOTE.TXT, 4.3.
constexpr std::string_view kLocalMark = "PK\3\4";
constexpr std::string_view kEntryMark = "PK\1\2";
constexpr std::string_view kEndMark = "PK\5\6";
constexpr std::string_view kEnd64Mark = "PK\6\6";
constexpr std::string_view kLocator64Mark = "PK\6\7";
constexpr size_t kLocalBytes = 30;
constexpr size_t kDirectoryEntryBytes = 46;
constexpr size_t kEndBytes = 22;
constexpr size_t kEnd64Bytes = 56;
constexpr size_t kLocator64Bytes = 20;

struct DirectoryPlace {
  // In the file.
  uint64_t end = 0;
  uint64_t size = 0;
  // Of its start, without the prefix.
  uint64_t offset = 0;
};

bool HasMark(const InputFile& file, uint64_t offset, std::string_view mark) {
  return offset < file.size() && mark.size() <= file.size() - offset &&
         file.ReadAt(offset, mark.size()) == mark;
}

std::optional<DirectoryPlace> PlaceByZip64(const InputFile& file, uint64_t end) {
  if (end < kLocator64Bytes + kEnd64Bytes) return std::nullopt;
  const std::string locator = file.ReadAt(end - kLocator64Bytes, kLocator64Bytes);
  if (!locator.starts_with(kLocator64Mark)) return std::nullopt;
  // The locator's own offset is wrong behind a prefix.
  for (const uint64_t at : {end - kLocator64Bytes - kEnd64Bytes, LittleEndian(locator, 8, 8)}) {
    if (!HasMark(file, at, kEnd64Mark)) continue;
    const std::string record = file.ReadAt(at, kEnd64Bytes);
    return DirectoryPlace{at, LittleEndian(record, 40, 8), LittleEndian(record, 48, 8)};
  }
  return std::nullopt;
}

// The end record is followed by a comment, which may look like one, and sometimes by padding.
DirectoryPlace FindDirectory(const InputFile& file) {
  for (const uint64_t reach : {kEndBytes, kEndBytes + UINT16_MAX}) {
    const uint64_t start = file.size() - std::min(reach, file.size());
    const std::string tail = file.ReadAt(start, file.size() - start);
    for (size_t at = tail.size(); at > 0 && (at = tail.rfind(kEndMark, at - 1)) != tail.npos;) {
      if (at + kEndBytes > tail.size()) continue;
      const DirectoryPlace place =
          PlaceByZip64(file, start + at)
              .value_or(DirectoryPlace{start + at, LittleEndian(tail, at + 12, 4),
                                       LittleEndian(tail, at + 16, 4)});
      if (place.size > place.end || place.offset > place.end - place.size) continue;
      const bool ends_file = at + kEndBytes + LittleEndian(tail, at + 20, 2) == tail.size();
      if (place.size == 0 ? ends_file : HasMark(file, place.end - place.size, kEntryMark)) {
        return place;
      }
    }
  }
  throw Unreadable("not a zip archive");
}

// A number that is too large for its field stands in the extra field with the id 1.
void ReadLargeNumbers(std::string_view extra, Archive::Entry& entry) {
  while (extra.size() >= 4) {
    std::string_view field = extra.substr(4, LittleEndian(extra, 2, 2));
    const bool is_zip64 = LittleEndian(extra, 0, 2) == 1;
    extra.remove_prefix(4 + field.size());
    if (!is_zip64) continue;
    for (uint64_t* number : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (*number != UINT32_MAX || field.size() < 8) continue;
      *number = LittleEndian(field, 0, 8);
      field.remove_prefix(8);
    }
  }
}

}  // namespace

Archive::Archive(const std::string& path) : file_(path) {
  const DirectoryPlace place = FindDirectory(file_);
  prefix_ = place.end - place.size - place.offset;
  directory_ = file_.ReadAt(place.end - place.size, place.size);
  const auto damaged = [] { return Unreadable("its directory is damaged"); };
  for (std::string_view rest = directory_; !rest.empty();) {
    if (rest.size() < kDirectoryEntryBytes || !rest.starts_with(kEntryMark)) throw damaged();
    const size_t name_bytes = LittleEndian(rest, 28, 2);
    const size_t extra_bytes = LittleEndian(rest, 30, 2);
    const size_t all_bytes =
        kDirectoryEntryBytes + name_bytes + extra_bytes + LittleEndian(rest, 32, 2);
    if (all_bytes > rest.size()) throw damaged();
    entries_.push_back({.name = rest.substr(kDirectoryEntryBytes, name_bytes),
                        .offset = LittleEndian(rest, 42, 4),
                        .size = LittleEndian(rest, 24, 4),
                        .packed_size = LittleEndian(rest, 20, 4),
                        .checksum = static_cast<uint32_t>(LittleEndian(rest, 16, 4)),
                        .method = static_cast<uint16_t>(LittleEndian(rest, 10, 2))});
    ReadLargeNumbers(rest.substr(kDirectoryEntryBytes + name_bytes, extra_bytes), entries_.back());
    rest.remove_prefix(all_bytes);
  }
}

std::string Archive::Read(const Entry& entry) const {
  enum Method : uint16_t { kStored = 0, kDeflated = 8 };
  if (std::max(entry.size, entry.packed_size) > kLargestClassFile)
    throw Unreadable("it is too large");
  if (entry.method != kStored && entry.method != kDeflated) {
    throw Unreadable("it is compressed in another way than with deflate");
  }
  const uint64_t start = prefix_ + entry.offset;
  const std::string header = file_.ReadAt(start, kLocalBytes);
  if (!header.starts_with(kLocalMark)) throw Unreadable("it is not where the directory says");
  std::string bytes =
      file_.ReadAt(start + kLocalBytes + LittleEndian(header, 26, 2) + LittleEndian(header, 28, 2),
                   entry.packed_size);
  if (entry.method == kDeflated) bytes = Inflate(bytes, entry.size, Framing::kBare);
  if (Crc32(bytes) != entry.checksum) throw Unreadable("its checksum is wrong");
  return bytes;
}

std::optional<std::string_view> ClassNameOf(std::string_view file, std::string_view root,
                                            std::string_view ending) {
  if (!file.starts_with(root)) return std::nullopt;
  file.remove_prefix(root.size());
  if (!file.ends_with(ending)) return std::nullopt;
  file.remove_suffix(ending.size());
  return file;
}

}  // namespace refsynth::languages::java
