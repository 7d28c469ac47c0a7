// Any file is either refused as a JDK's `lib/modules`, or has entries of the size that it states.
#include "languages/java/library/image.h"
#include "tests/fuzz/library_fuzzing.h"

namespace refsynth::languages::java {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Accepts([&] {
    const Image image(FileWith(data, size));
    for (const auto& [module, entries] : image.modules()) {
      for (const Image::Entry& entry : entries) {
        Accepts([&] {
          if (image.Read(entry).size() != entry.size) std::abort();
        });
      }
    }
  });
  return 0;
}

}  // namespace refsynth::languages::java
