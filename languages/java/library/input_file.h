#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_INPUT_FILE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_INPUT_FILE_H_

#include <cstdint>
#include <string>

namespace refsynth::languages::java {

// A regular file that is read in pieces. Safe for many threads. Throws Error(kBadInput), whose
// message is only the cause.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  uint64_t size() const { return size_; }
  std::string ReadAt(uint64_t offset, uint64_t count) const;

 private:
  int descriptor_;
  uint64_t size_ = 0;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_INPUT_FILE_H_
