// Any file is either refused as a class path entry, or gives an API whose classes can all be read.
#include "languages/java/library/api.h"
#include "languages/java/library/class_path_entry.h"
#include "languages/java/library/manifest.h"
#include "tests/fuzz/library_fuzzing.h"

namespace refsynth::languages::java {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ClassPathEntry entry;
  if (!Accepts([&] { entry = ExtractEntry(FileWith(data, size), 17); })) return 0;
  FilesOfClassPath(entry.further, "lib/a.jar");
  const auto api = OpenApi(std::make_shared<const std::string>(entry.api));
  for (size_t index = 0; index < api->size(); ++index) {
    if (api->Find(api->NameAt(index)) == nullptr) std::abort();
  }
  return 0;
}

}  // namespace refsynth::languages::java
