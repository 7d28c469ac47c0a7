#include "languages/java/library/archive.h"

#include <minizip/unzip.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "engine/term/error.h"
#include "languages/java/library/bytes.h"

namespace refsynth::languages::java {
namespace {

constexpr std::string_view kModuleRoot = "classes/";
constexpr std::string_view kClassEnding = ".class";

// The jmod tool writes no comment, so the record that locates the directory ends the file.
std::string ReadCentralDirectory(const std::string& path) {
  constexpr std::streamoff kEndRecordBytes = 22;
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const std::streamoff end = file.tellg() - kEndRecordBytes;
  std::string bytes(kEndRecordBytes, '\0');
  file.seekg(end).read(bytes.data(), kEndRecordBytes);
  const auto size = static_cast<std::streamoff>(LittleEndian(bytes, 12, 4));
  if (file && bytes.starts_with("PK\5\6") && size <= end) {
    bytes.resize(static_cast<size_t>(size));
    if (file.seekg(end - size).read(bytes.data(), size)) return bytes;
  }
  throw Error(ErrorKind::kBadInput, "cannot read the directory of " + path);
}

// minizip opens no archive that is only its end record, so that one is told from a fault here.
void RequireEmptyArchive(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  const std::string cause = file ? "not a zip archive" : std::generic_category().message(errno);
  std::string start(4, '\0');
  if (file.read(start.data(), 4) && start == "PK\5\6") return;
  throw Error(ErrorKind::kBadInput, "cannot read " + path + ": " + cause);
}

}  // namespace

std::vector<std::string> PackagesOfModule(const std::string& path) {
  constexpr size_t kHeaderBytes = 46;
  const std::string directory = ReadCentralDirectory(path);
  std::vector<std::string> packages;
  for (std::string_view rest = directory; rest.size() >= kHeaderBytes;) {
    std::string_view name = rest.substr(kHeaderBytes, LittleEndian(rest, 28, 2));
    const size_t after_name = LittleEndian(rest, 30, 2) + LittleEndian(rest, 32, 2);
    rest.remove_prefix(std::min(rest.size(), kHeaderBytes + name.size() + after_name));
    if (!name.starts_with(kModuleRoot) || !name.ends_with(kClassEnding)) continue;
    name.remove_prefix(kModuleRoot.size());
    name = name.substr(0, name.rfind('/') + 1);
    if (!name.empty() && (packages.empty() || packages.back() != name)) packages.emplace_back(name);
  }
  return packages;
}

// A jmod is a zip file after four bytes of its own, which minizip skips.
Archive::Archive(const std::string& path) : path_(path), zip_(unzOpen64(path.c_str()), &unzClose) {
  if (!zip_) {
    RequireEmptyArchive(path);
    return;
  }
  const std::string_view root = path.ends_with(".jmod") ? kModuleRoot : "";
  std::string buffer(UINT16_MAX, '\0');
  for (int status = unzGoToFirstFile(zip_.get()); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(zip_.get())) {
    unz_file_info64 info;
    if (status != UNZ_OK || unzGetCurrentFileInfo64(zip_.get(), &info, buffer.data(), buffer.size(),
                                                    nullptr, 0, nullptr, 0) != UNZ_OK) {
      throw Error(ErrorKind::kBadInput, "cannot read the directory of " + path);
    }
    std::string_view name(buffer.data(), info.size_filename);
    if (!name.starts_with(root) || !name.ends_with(kClassEnding)) continue;
    name.remove_prefix(root.size());
    name.remove_suffix(kClassEnding.size());
    classes_.push_back({std::string(name), unzGetOffset64(zip_.get())});
  }
  std::ranges::sort(classes_, {}, &Entry::name);
}

std::string Archive::Read(const Entry& entry) {
  constexpr uint64_t kLargestClassFile = uint64_t{64} << 20U;
  unzFile zip = zip_.get();
  unz_file_info64 info;
  if (unzSetOffset64(zip, entry.directory_offset) == UNZ_OK &&
      unzGetCurrentFileInfo64(zip, &info, nullptr, 0, nullptr, 0, nullptr, 0) == UNZ_OK &&
      info.uncompressed_size <= kLargestClassFile && unzOpenCurrentFile(zip) == UNZ_OK) {
    std::string bytes(info.uncompressed_size, '\0');
    const bool whole = unzReadCurrentFile(zip, bytes.data(), bytes.size()) == std::ssize(bytes);
    // Closing compares the checksum.
    if (unzCloseCurrentFile(zip) == UNZ_OK && whole) return bytes;
  }
  throw Error(ErrorKind::kBadInput, "cannot read " + entry.name + ".class in " + path_);
}

}  // namespace refsynth::languages::java
