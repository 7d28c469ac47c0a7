#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_ARCHIVE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_ARCHIVE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "languages/java/library/input_file.h"

namespace refsynth::languages::java {

// A zip archive, such as a jar or jmod, read as the JDK reads it. No library serves here: minizip
// trusts a count of entries that wraps at 65,536 and misses zip64 records behind a launch script,
// libzip takes no such prefix, and libarchive cannot go to one entry.
//
// Safe for many threads. Throws Error(kBadInput), whose message is only the cause.
class Archive {
 public:
  struct Entry {
    // It points into the archive.
    std::string_view name;
    uint64_t offset = 0;
    uint64_t size = 0;
    uint64_t packed_size = 0;
    uint32_t checksum = 0;
    uint16_t method = 0;
  };

  explicit Archive(const std::string& path);

  // In the order of the directory.
  const std::vector<Entry>& entries() const { return entries_; }
  std::string Read(const Entry& entry) const;

 private:
  InputFile file_;
  // The size of what stands before the archive proper.
  uint64_t prefix_ = 0;
  std::string directory_;
  std::vector<Entry> entries_;
};

// Where a jmod has its classes.
inline constexpr std::string_view kModuleRoot = "classes/";

// "a/B" for the file "ROOTa/B.class"; nothing for other files.
std::optional<std::string_view> ClassNameOf(std::string_view file, std::string_view root,
                                            std::string_view ending = ".class");

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_ARCHIVE_H_
