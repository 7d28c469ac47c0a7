#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_SOURCE_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_SOURCE_H_

#include <cstddef>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

#include "languages/java/library/class_file.h"

namespace refsynth::languages::java {

// A set of classes that are parsed when first asked for. A package is written as the start of its
// classes' internal names: "java/util/", or "" for the unnamed one. Safe for many threads.
class ClassSource {
 public:
  virtual ~ClassSource() = default;

  // Null if there is none. The class lives as long as the source.
  virtual const ClassFile* Find(std::string_view name) const = 0;
  // The same without reading the class.
  virtual bool Has(std::string_view name) const = 0;
  // Whether it or a subpackage has classes.
  virtual bool HasPackage(std::string_view package) const = 0;
  // Adds the simple names of the package's top-level classes, and of its subpackages, that any code
  // may use.
  virtual void List(std::string_view package, std::set<std::string>& classes,
                    std::set<std::string>& subpackages) const = 0;
};

// A source that has a sorted table of its names.
class SortedClassSource : public ClassSource {
 public:
  const ClassFile* Find(std::string_view name) const override;
  bool Has(std::string_view name) const override;
  bool HasPackage(std::string_view package) const override;
  void List(std::string_view package, std::set<std::string>& classes,
            std::set<std::string>& subpackages) const override;

  virtual size_t size() const = 0;
  virtual std::string_view NameAt(size_t index) const = 0;
  // Reads the class anew.
  virtual ClassFile Load(size_t index) const = 0;

 private:
  size_t LowerBound(std::string_view name) const;

  mutable std::mutex mutex_;
  mutable std::map<size_t, ClassFile> loaded_;
};

inline std::string_view PackageOf(std::string_view name) {
  return name.substr(0, name.rfind('/') + 1);
}

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_SOURCE_H_
