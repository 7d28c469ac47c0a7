#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_IMAGE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_IMAGE_H_

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "languages/java/library/input_file.h"

namespace refsynth::languages::java {

// The class files in a JDK's `lib/modules`, which has the format that `jimage` reads. Safe for many
// threads. Throws Error(kBadInput), whose message is only the cause.
class Image {
 public:
  struct Entry {
    // As "java/util", and "Map$Entry".
    std::string_view package;
    std::string_view name;
    uint64_t offset = 0;
    uint64_t size = 0;
    // 0 if it is not compressed.
    uint64_t compressed_size = 0;
  };

  explicit Image(const std::string& path);

  const std::map<std::string_view, std::vector<Entry>>& modules() const { return modules_; }
  std::string Read(const Entry& entry) const;

 private:
  void AddEntry(std::string_view location);
  std::string_view StringAt(uint64_t offset) const;

  InputFile file_;
  // Where the entries' offsets count from.
  uint64_t contents_ = 0;
  std::string strings_;
  std::map<std::string_view, std::vector<Entry>> modules_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_IMAGE_H_
