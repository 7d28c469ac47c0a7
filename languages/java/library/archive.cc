#include "languages/java/library/archive.h"

#include <zip.h>

#include <algorithm>
#include <fstream>

#include "engine/term/error.h"

namespace refsynth::java {
namespace {

zip_t* OpenZip(const std::string& path, zip_uint64_t start) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* const source = zip_source_file_create(path.c_str(), start, -1, &error);
  zip_t* const opened =
      source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (opened != nullptr) return opened;
  zip_source_free(source);
  throw Error(ErrorKind::kBadInput, "cannot read " + path + ": " + cause);
}

constexpr std::string_view kModuleRoot = "classes/";
constexpr std::string_view kClassEnding = ".class";

size_t LittleEndian(std::string_view bytes, size_t offset, size_t size) {
  size_t value = 0;
  while (size-- > 0) value = (value << 8U) | static_cast<uint8_t>(bytes[offset + size]);
  return value;
}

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

// A jmod is a zip file after four bytes of its own.
Archive::Archive(const std::string& path)
    : path_(path), zip_(OpenZip(path, path.ends_with(".jmod") ? 4 : 0), &zip_discard) {
  const std::string_view root = path.ends_with(".jmod") ? kModuleRoot : "";
  const auto count = static_cast<uint64_t>(zip_get_num_entries(zip_.get(), 0));
  for (uint64_t index = 0; index < count; ++index) {
    const char* const text = zip_get_name(zip_.get(), index, ZIP_FL_ENC_RAW);
    std::string_view name = text == nullptr ? "" : text;
    if (!name.starts_with(root) || !name.ends_with(kClassEnding)) continue;
    name.remove_prefix(root.size());
    name.remove_suffix(kClassEnding.size());
    classes_.push_back({name, index});
  }
  std::ranges::sort(classes_, {}, &Entry::name);
}

std::string Archive::Read(const Entry& entry) {
  constexpr zip_uint64_t kLargestClassFile = zip_uint64_t{64} << 20U;
  zip_stat_t stat;
  if (zip_stat_index(zip_.get(), entry.index, 0, &stat) == 0 && stat.size <= kLargestClassFile) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(zip_.get(), entry.index, 0), &zip_fclose);
    std::string bytes(stat.size, '\0');
    if (file && zip_fread(file.get(), bytes.data(), stat.size) == std::ssize(bytes)) return bytes;
  }
  throw Error(ErrorKind::kBadInput,
              "cannot read " + std::string(entry.name) + ".class in " + path_);
}

}  // namespace refsynth::java
