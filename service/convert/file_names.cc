#include "service/convert/file_names.h"

#include <algorithm>

namespace refsynth::service {

std::string WithSlashes(std::string name) {
  std::ranges::replace(name, '\\', '/');
  return name;
}

std::string SpelledLike(std::string name, const std::vector<std::string>& given) {
  const auto shared_with = [&](const std::string& other) {
    return std::ranges::mismatch(name, WithSlashes(other)).in1 - name.begin();
  };
  const auto model = std::ranges::max_element(given, {}, shared_with);
  const size_t last = model == given.end() ? std::string::npos : model->find_last_of("/\\");
  if (last == std::string::npos) return name;
  const std::ptrdiff_t shared = shared_with(*model);
  std::copy_n(model->begin(), shared, name.begin());
  std::replace(name.begin() + shared, name.end(), '/', (*model)[last]);
  return name;
}

}  // namespace refsynth::service
