// What the fuzzers of the Java library's readers share.
#ifndef REFSYNTH_TESTS_FUZZ_LIBRARY_FUZZING_H_
#define REFSYNTH_TESTS_FUZZ_LIBRARY_FUZZING_H_

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "engine/term/error.h"

namespace refsynth::languages::java {

// The path of a file in memory that has these bytes until the next call.
inline std::string FileWith(const uint8_t* data, size_t size) {
  static const int descriptor = memfd_create("input", 0);
  if (ftruncate(descriptor, 0) != 0 ||
      pwrite(descriptor, data, size, 0) != static_cast<ssize_t>(size)) {
    std::abort();
  }
  return "/proc/self/fd/" + std::to_string(descriptor);
}

// Whether `read` ends without an error. Any error but one for bad input is a finding.
template <typename Read>
bool Accepts(const Read& read) {
  try {
    read();
    return true;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kBadInput) std::abort();
    return false;
  }
}

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_TESTS_FUZZ_LIBRARY_FUZZING_H_
