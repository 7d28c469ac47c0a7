#include "languages/java/library/class_source.h"

#include <algorithm>

namespace refsynth::languages::java {

size_t SortedClassSource::LowerBound(std::string_view name) const {
  size_t low = 0;
  for (size_t high = size(); low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (NameAt(middle) < name) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

const ClassFile* SortedClassSource::Find(std::string_view name) const {
  const size_t index = LowerBound(name);
  if (index == size() || NameAt(index) != name) return nullptr;
  const std::lock_guard lock(mutex_);
  auto found = loaded_.find(index);
  if (found == loaded_.end()) found = loaded_.emplace(index, Load(index)).first;
  return &found->second;
}

bool SortedClassSource::Has(std::string_view name) const {
  const size_t index = LowerBound(name);
  return index < size() && NameAt(index) == name;
}

bool SortedClassSource::HasPackage(std::string_view package) const {
  const size_t index = LowerBound(package);
  return index < size() && NameAt(index).starts_with(package);
}

void SortedClassSource::List(std::string_view package, std::set<std::string>& classes,
                             std::set<std::string>& subpackages) const {
  for (size_t index = LowerBound(package); index < size() && NameAt(index).starts_with(package);) {
    const std::string_view name = NameAt(index++);
    const size_t slash = name.find('/', package.size());
    const std::string_view simple = name.substr(package.size(), slash - package.size());
    if (slash != std::string_view::npos) {
      subpackages.emplace(simple);
      // The character after '/' skips the whole subpackage.
      index = std::max(index, LowerBound(std::string(name.substr(0, slash)) + '0'));
    } else if (simple.find_first_of("$-") == std::string_view::npos) {
      classes.emplace(simple);
    }
  }
}

}  // namespace refsynth::languages::java
