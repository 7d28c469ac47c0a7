#include "languages/java/library/api_cache.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "languages/java/library/bytes.h"
#include "languages/java/library/compression.h"
#include "languages/java/library/input_file.h"

namespace refsynth::languages::java {
namespace {

// Raise it with every change to what is extracted from a file.
constexpr int kCacheFormat = 1;
constexpr uint64_t kMostCachedBytes = uint64_t{1} << 30U;

std::filesystem::path UsersCacheFolder() {
  for (const auto& [variable, below] :
       {std::pair("XDG_CACHE_HOME", "refsynth/java"), {"HOME", ".cache/refsynth/java"}}) {
    const char* const folder = secure_getenv(variable);
    if (folder != nullptr && *folder == '/') return std::filesystem::path(folder) / below;
  }
  return {};
}

// What follows the content in a file.
std::string TrailerOf(const ApiCache::Key& key, std::string_view content) {
  std::string trailer = key.stamp;
  WriteU4(Crc32(content), trailer);
  return trailer;
}

}  // namespace

ApiCache::ApiCache() : ApiCache(UsersCacheFolder(), kMostCachedBytes) {}

ApiCache::ApiCache(std::filesystem::path folder, uint64_t most_bytes)
    : folder_(std::move(folder)), most_bytes_(most_bytes) {}

ApiCache::Key ApiCache::KeyOf(std::string_view kind, const std::vector<std::string>& sources,
                              uint32_t release) {
  std::string identity = absl::StrCat(std::string(kind), " ", kCacheFormat, " ", release);
  std::string state;
  for (const std::string& source : sources) {
    std::error_code error;
    const std::string path = std::filesystem::canonical(source, error);
    struct stat status {};
    if (error || stat(path.c_str(), &status) != 0) return {};
    absl::StrAppend(&identity, "\n", path);
    // Reproducible builds give all their files one time of modification, but cannot set ctime.
    absl::StrAppend(&state, "\n", status.st_size, " ", status.st_mtim.tv_sec, ".",
                    status.st_mtim.tv_nsec, " ", status.st_ctim.tv_sec, ".",
                    status.st_ctim.tv_nsec);
  }
  return {absl::StrCat(absl::Hex(std::hash<std::string>()(identity), absl::kZeroPad16), ".api"),
          identity + state};
}

std::optional<std::string> ApiCache::Load(const Key& key) const {
  if (folder_.empty() || key.stamp.empty()) return std::nullopt;
  const std::filesystem::path path = folder_ / key.name;
  try {
    const InputFile file(path);
    const size_t trailer_bytes = TrailerOf(key, "").size();
    if (file.size() < trailer_bytes || file.size() > most_bytes_) return std::nullopt;
    std::string content = file.ReadAt(0, file.size() - trailer_bytes);
    if (file.ReadAt(content.size(), trailer_bytes) != TrailerOf(key, content)) return std::nullopt;
    std::error_code read_only;
    std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now(),
                                     read_only);
    return content;
  } catch (const Error&) {
    return std::nullopt;
  }
}

void ApiCache::Store(const Key& key, std::string_view content) {
  if (folder_.empty() || key.stamp.empty()) return;
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  std::string draft = folder_ / (key.name + ".XXXXXX");
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) return;
  close(descriptor);
  std::ofstream file(draft, std::ios::binary);
  file << content << TrailerOf(key, content);
  file.close();
  if (file) std::filesystem::rename(draft, folder_ / key.name, error);
  if (!file || error) std::filesystem::remove(draft, error);
  has_grown_ = true;
}

void ApiCache::Trim() const {
  namespace fs = std::filesystem;
  if (!has_grown_) return;
  std::vector<std::tuple<fs::file_time_type, uint64_t, fs::path>> files;
  std::error_code error;
  for (fs::directory_iterator at(folder_, error), end; at != end; at.increment(error)) {
    // Drafts too, which a killed process leaves behind.
    if (at->path().filename().string().find(".api") == std::string::npos) continue;
    const uint64_t size = at->file_size(error);
    if (!error) files.emplace_back(at->last_write_time(error), size, at->path());
  }
  std::ranges::sort(files, std::greater());
  uint64_t total = 0;
  for (const auto& [used, size, path] : files) {
    total += size;
    if (total > most_bytes_) fs::remove(path, error);
  }
}

}  // namespace refsynth::languages::java
