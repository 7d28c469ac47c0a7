#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// The classes of the platform, wherever they are stored. A module is opened when one of its
// packages is first used. A package that is not exported is found by its name, but not listed.
class Jdk final : public ClassSource {
 public:
  class Module {
   public:
    using Opener = std::function<std::unique_ptr<const SortedClassSource>()>;

    // Before Java 9 there is one module, which has no name and exports everything.
    Module(std::string name, std::vector<std::string> packages, Opener open);

    const std::string& name() const { return name_; }
    const std::vector<std::string>& packages() const { return packages_; }
    const SortedClassSource& Classes() const;
    bool Exports(std::string_view package) const;

   private:
    std::string name_;
    std::vector<std::string> packages_;
    Opener open_;
    mutable std::mutex mutex_;
    mutable std::unique_ptr<const SortedClassSource> classes_;
  };

  void Add(std::string name, std::vector<std::string> packages, Module::Opener open);
  const std::deque<Module>& modules() const { return modules_; }

  const ClassFile* Find(std::string_view name) const override;
  bool Has(std::string_view name) const override { return ModuleOf(name) != nullptr; }
  bool HasPackage(std::string_view package) const override;
  void List(std::string_view package, std::set<std::string>& classes,
            std::set<std::string>& subpackages) const override;

  // What `import module` brings in: the packages that it exports, and those that it passes on.
  std::set<std::string> PackagesImportedWith(std::string_view module) const;

 private:
  const Module* ModuleOf(std::string_view class_name) const;

  std::deque<Module> modules_;
  std::map<std::string_view, const Module*> by_name_;
  // In `ct.sym`, a package may be spread over several modules.
  std::multimap<std::string_view, const Module*> by_package_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_JDK_H_
