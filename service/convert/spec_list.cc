#include "service/convert/spec_list.h"

#include "service/convert/text.h"

namespace refsynth::service {

v1::ListSpecsResponse ListSpecs(const SpecCache& specs) {
  constexpr size_t kErrorBytes = 2000;
  v1::ListSpecsResponse response;
  response.set_server_version(REFSYNTH_VERSION);
  response.set_takes_file_digests(true);
  const std::shared_ptr<const SpecCache::Catalog> catalog = specs.catalog();
  for (const auto& [id, pack] : *catalog) {
    v1::SpecInfo& info = *response.add_specs();
    info.set_id(id);
    info.set_digest(pack->digest);
    for (const std::string& ending : pack->file_endings) info.add_file_endings(ValidUtf8(ending));
    if (pack->front_end != nullptr) {
      info.set_front_end(std::string(pack->front_end->name));
      info.set_takes_libraries(pack->front_end->plugin.open_library != nullptr);
    }
    info.set_builtin(pack->folder.empty());
    info.set_error(Abbreviate(pack->error, kErrorBytes));
  }
  return response;
}

}  // namespace refsynth::service
