#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_H_

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// The JDK, then further sources in order. Making one reads nothing. The sources must outlive it.
class ClassPath final : public ClassSource {
 public:
  ClassPath(uint32_t number, const ClassSource& jdk, std::vector<const ClassSource*> others);

  const ClassFile* Find(std::string_view name) const override;
  bool Has(std::string_view name) const override { return SourceOf(name) != nullptr; }
  bool HasPackage(std::string_view package) const override;
  void List(std::string_view package, std::set<std::string>& classes,
            std::set<std::string>& subpackages) const override;

  // A direct or indirect supertype that is on no source.
  std::optional<std::string> MissingSupertype(const ClassFile& file) const;

  // The keys of scopes. The JDK's classes and their variables have the same on every class path.
  std::string PackageKey(std::string_view package) const;
  std::string ClassKey(std::string_view name) const;
  std::string VariableKey(std::string_view id) const;

 private:
  using Sources = std::vector<const ClassSource*>;

  const ClassSource* SourceOf(std::string_view name) const;
  const Sources& OthersWith(std::string_view package) const;
  uint32_t NumberFor(std::string_view class_name) const;

  uint32_t number_;
  const ClassSource& jdk_;
  Sources others_;
  mutable std::mutex mutex_;
  // Only packages that exist, so that requests cannot make it grow without end.
  mutable std::map<std::string, Sources, std::less<>> by_package_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_H_
