#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_ARCHIVE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_ARCHIVE_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace refsynth::languages::java {

// The class files in a jar or jmod. Not for several threads at once. Throws Error(kBadInput).
class Archive {
 public:
  struct Entry {
    // The path below the root of the classes, without ".class".
    std::string name;
    uint64_t directory_offset;
  };

  explicit Archive(const std::string& path);

  // Sorted by name.
  const std::vector<Entry>& classes() const { return classes_; }
  std::string Read(const Entry& entry);

 private:
  std::string path_;
  std::unique_ptr<void, int (*)(void*)> zip_;
  std::vector<Entry> classes_;
};

// The packages in a jmod, each as "java/util/". Opening all of a JDK's archives takes 80 ms, and
// this 3 ms, so it tells which one to open. Throws Error(kBadInput).
std::vector<std::string> PackagesOfModule(const std::string& path);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_ARCHIVE_H_
