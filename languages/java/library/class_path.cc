#include "languages/java/library/class_path.h"

#include <algorithm>
#include <utility>

namespace refsynth::languages::java {

ClassPath::ClassPath(const ClassSource& jdk, std::vector<std::unique_ptr<const ClassSource>> others)
    : owned_(std::move(others)), sources_{&jdk} {
  for (const auto& source : owned_) sources_.push_back(source.get());
}

const ClassFile* ClassPath::Find(std::string_view name) const {
  for (const ClassSource* source : sources_) {
    if (const ClassFile* const file = source->Find(name)) return file->is_hidden ? nullptr : file;
  }
  return nullptr;
}

bool ClassPath::HasPackage(std::string_view package) const {
  return std::ranges::any_of(
      sources_, [&](const ClassSource* source) { return source->HasPackage(package); });
}

void ClassPath::List(std::string_view package, std::set<std::string>& classes,
                     std::set<std::string>& subpackages) const {
  for (const ClassSource* source : sources_) source->List(package, classes, subpackages);
}

std::optional<std::string> ClassPath::MissingSupertype(const ClassFile& file) const {
  if (owned_.empty()) return std::nullopt;  // The JDK is complete.
  std::set<const ClassFile*> seen;
  for (std::vector<const ClassFile*> rest = {&file}; !rest.empty();) {
    const ClassFile* const next = rest.back();
    rest.pop_back();
    for (const std::string& name : next->supertypes) {
      const ClassFile* const supertype = Find(name);
      if (supertype == nullptr) return name;
      if (seen.insert(supertype).second) rest.push_back(supertype);
    }
  }
  return std::nullopt;
}

}  // namespace refsynth::languages::java
