#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_CACHE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_CACHE_H_

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java {

// What was extracted from files, kept on disk. Many threads and processes may share it. Nothing
// here fails: what cannot be read is not there, and what cannot be written is not kept.
class ApiCache {
 public:
  struct Key {
    // Of the cache's file. It stays when the sources change, so that the new replaces the old.
    std::string name;
    // All that the content depends on. Empty if a source is missing.
    std::string stamp;
  };

  // In $XDG_CACHE_HOME or ~/.cache.
  ApiCache();
  // With an empty path it keeps nothing.
  ApiCache(std::filesystem::path folder, uint64_t most_bytes);

  // To be taken before the sources are read, as they may change meanwhile.
  static Key KeyOf(std::string_view kind, const std::vector<std::string>& sources,
                   uint32_t release);

  std::optional<std::string> Load(const Key& key) const;
  void Store(const Key& key, std::string_view content);
  // If anything was stored, removes what was used longest ago until the rest fits.
  void Trim() const;

 private:
  std::filesystem::path folder_;
  uint64_t most_bytes_;
  std::atomic<bool> has_grown_ = false;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_CACHE_H_
