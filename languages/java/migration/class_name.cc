#include "languages/java/migration/class_name.h"

#include <algorithm>

#include "languages/java/library/symbols.h"

namespace refsynth::languages::java::migration {
namespace {

// A `$` at either end of a name is a letter of it.
std::string PathOf(std::string_view binary_path) {
  std::string path(binary_path);
  for (size_t at = 1; at + 1 < path.size(); ++at) {
    if (path[at] == '$' && path[at - 1] != '.' && path[at - 1] != '$') path[at] = '.';
  }
  return path;
}

}  // namespace

ClassName ClassName::Parse(std::string_view text) {
  std::string package = LikelyPackageOf(text);
  const size_t start = package.empty() ? 0 : package.size() + 1;
  return {std::move(package), PathOf(text.substr(start))};
}

ClassName ClassName::FromBinary(std::string_view binary_name) {
  const size_t dot = binary_name.rfind('.');
  if (dot == std::string_view::npos) return {"", PathOf(binary_name)};
  return {std::string(binary_name.substr(0, dot)), PathOf(binary_name.substr(dot + 1))};
}

std::string ClassName::binary() const {
  ClassName flat = *this;
  std::ranges::replace(flat.path, '.', '$');
  return flat.canonical();
}

bool IsAtOrBelow(std::string_view name, std::string_view prefix) {
  return name.starts_with(prefix) && (name.size() == prefix.size() || name[prefix.size()] == '.');
}

}  // namespace refsynth::languages::java::migration
