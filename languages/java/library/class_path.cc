#include "languages/java/library/class_path.h"

#include <utility>

#include "languages/java/library/scope_key.h"
#include "languages/java/library/symbols.h"

namespace refsynth::languages::java {

ClassPath::ClassPath(uint32_t number, const ClassSource& jdk, Sources others)
    : number_(number), jdk_(jdk), others_(std::move(others)) {}

const ClassPath::Sources& ClassPath::OthersWith(std::string_view package) const {
  static const Sources none;
  if (others_.empty()) return none;
  const std::lock_guard lock(mutex_);
  if (const auto found = by_package_.find(package); found != by_package_.end())
    return found->second;
  Sources sources;
  for (const ClassSource* source : others_) {
    if (source->HasPackage(package)) sources.push_back(source);
  }
  return sources.empty() ? none : by_package_.emplace(package, std::move(sources)).first->second;
}

const ClassSource* ClassPath::SourceOf(std::string_view name) const {
  if (jdk_.Has(name)) return &jdk_;
  for (const ClassSource* source : OthersWith(PackageOf(name))) {
    if (source->Has(name)) return source;
  }
  return nullptr;
}

const ClassFile* ClassPath::Find(std::string_view name) const {
  const ClassSource* const source = SourceOf(name);
  const ClassFile* const file = source == nullptr ? nullptr : source->Find(name);
  return file == nullptr || file->is_hidden ? nullptr : file;
}

bool ClassPath::HasPackage(std::string_view package) const {
  return jdk_.HasPackage(package) || !OthersWith(package).empty();
}

void ClassPath::List(std::string_view package, std::set<std::string>& classes,
                     std::set<std::string>& subpackages) const {
  jdk_.List(package, classes, subpackages);
  for (const ClassSource* source : OthersWith(package)) source->List(package, classes, subpackages);
}

uint32_t ClassPath::NumberFor(std::string_view class_name) const {
  return jdk_.Has(class_name) ? kOnlyTheJdk : number_;
}

std::string ClassPath::PackageKey(std::string_view package) const {
  return ScopeKey{ScopeKey::kPackage, number_, package}.Spell();
}

std::string ClassPath::ClassKey(std::string_view name) const {
  return ScopeKey{ScopeKey::kClass, NumberFor(name), name}.Spell();
}

std::string ClassPath::VariableKey(std::string_view id) const {
  const uint32_t number = NumberFor(WithSlashes(id.substr(0, id.rfind('#'))));
  return ScopeKey{ScopeKey::kVariable, number, id}.Spell();
}

std::optional<std::string> ClassPath::MissingSupertype(const ClassFile& file) const {
  if (jdk_.Has(file.name)) return std::nullopt;  // The JDK is complete.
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
