#include "languages/java/library/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "languages/java/library/bytes.h"

namespace refsynth::languages::java {

// Without O_NONBLOCK, opening a named pipe would wait for a writer.
InputFile::InputFile(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) throw Unreadable(std::generic_category().message(errno));
  struct stat status {};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
    close(descriptor_);
    throw Unreadable("it is not a regular file");
  }
  size_ = static_cast<uint64_t>(status.st_size);
}

InputFile::~InputFile() { close(descriptor_); }

std::string InputFile::ReadAt(uint64_t offset, uint64_t count) const {
  if (offset > size_ || count > size_ - offset) throw Unreadable("the file ends too early");
  std::string bytes(count, '\0');
  for (size_t done = 0; done < count;) {
    const ssize_t got =
        pread(descriptor_, bytes.data() + done, count - done, static_cast<off_t>(offset + done));
    if (got == 0) throw Unreadable("the file ends too early");
    if (got < 0 && errno != EINTR) throw Unreadable(std::generic_category().message(errno));
    if (got > 0) done += static_cast<size_t>(got);
  }
  return bytes;
}

}  // namespace refsynth::languages::java
