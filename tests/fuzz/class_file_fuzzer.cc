// Any bytes are either refused, or are a class that an API holds without loss.
#include "languages/java/library/api.h"
#include "languages/java/library/class_file.h"
#include "languages/java/library/signature.h"
#include "tests/fuzz/library_fuzzing.h"

namespace refsynth::languages::java {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ClassFile file;
  if (!Accepts([&] { file = ParseClassFile(std::string(data, data + size)); }) || file.is_hidden)
    return 0;
  ParseSignature(file.signature);
  for (const ClassFile::Member& method : file.methods) ParseSignature(method.signature);
  const auto api_of = [](const ClassFile& one) {
    ApiWriter writer;
    writer.Add(one);
    return std::make_shared<const std::string>(writer.Finish());
  };
  const auto api = api_of(file);
  if (*api_of(*OpenApi(api)->Find(file.name)) != *api) std::abort();
  return 0;
}

}  // namespace refsynth::languages::java
