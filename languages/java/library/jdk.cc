#include "languages/java/library/jdk.h"

#include <algorithm>
#include <utility>

namespace refsynth::languages::java {

Jdk::Module::Module(std::string name, std::vector<std::string> packages, Opener open)
    : name_(std::move(name)), packages_(std::move(packages)), open_(std::move(open)) {}

const SortedClassSource& Jdk::Module::Classes() const {
  const std::lock_guard lock(mutex_);
  if (!classes_) classes_ = open_();
  return *classes_;
}

bool Jdk::Module::Exports(std::string_view package) const {
  if (name_.empty()) return true;
  const ClassFile* const descriptor = Classes().Find(kModuleDescriptor);
  package.remove_suffix(1);
  return descriptor != nullptr &&
         std::ranges::find(descriptor->exports, package) != descriptor->exports.end();
}

void Jdk::Add(std::string name, std::vector<std::string> packages, Module::Opener open) {
  const Module& module =
      modules_.emplace_back(std::move(name), std::move(packages), std::move(open));
  by_name_.emplace(module.name(), &module);
  for (const std::string& package : module.packages()) {
    if (package.ends_with('/')) by_package_.emplace(package, &module);
  }
}

const Jdk::Module* Jdk::ModuleOf(std::string_view class_name) const {
  for (auto [at, end] = by_package_.equal_range(PackageOf(class_name)); at != end; ++at) {
    if (at->second->Classes().Has(class_name)) return at->second;
  }
  return nullptr;
}

const ClassFile* Jdk::Find(std::string_view name) const {
  const Module* const module = ModuleOf(name);
  return module == nullptr ? nullptr : module->Classes().Find(name);
}

bool Jdk::HasPackage(std::string_view package) const {
  const auto next = by_package_.lower_bound(package);
  return next != by_package_.end() && next->first.starts_with(package);
}

void Jdk::List(std::string_view package, std::set<std::string>& classes,
               std::set<std::string>& subpackages) const {
  for (auto at = by_package_.lower_bound(package);
       at != by_package_.end() && at->first.starts_with(package); ++at) {
    const auto& [name, module] = *at;
    if (name == package) {
      std::set<std::string> unfiltered;
      if (module->Exports(name)) module->Classes().List(package, classes, unfiltered);
      continue;
    }
    std::string next(name.substr(package.size(), name.find('/', package.size()) - package.size()));
    if (!subpackages.contains(next) && module->Exports(name)) subpackages.insert(std::move(next));
  }
}

std::set<std::string> Jdk::PackagesImportedWith(std::string_view module) const {
  std::set<std::string> packages;
  std::set<const Module*> seen;
  for (std::vector<std::string_view> pending = {module}; !pending.empty();) {
    const auto next = by_name_.find(pending.back());
    pending.pop_back();
    if (next == by_name_.end() || !seen.insert(next->second).second) continue;
    const ClassFile* const descriptor = next->second->Classes().Find(kModuleDescriptor);
    if (descriptor == nullptr) continue;
    for (const std::string& package : descriptor->exports) packages.insert(package + '/');
    pending.insert(pending.end(), descriptor->transitive.begin(), descriptor->transitive.end());
  }
  return packages;
}

}  // namespace refsynth::languages::java
