#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_H_

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// The JDK, then further sources in order.
class ClassPath final : public ClassSource {
 public:
  ClassPath(const ClassSource& jdk, std::vector<std::unique_ptr<const ClassSource>> others);

  const ClassFile* Find(std::string_view name) const override;
  bool HasPackage(std::string_view package) const override;
  void List(std::string_view package, std::set<std::string>& classes,
            std::set<std::string>& subpackages) const override;

  // A direct or indirect supertype that is on no source.
  std::optional<std::string> MissingSupertype(const ClassFile& file) const;

 private:
  std::vector<std::unique_ptr<const ClassSource>> owned_;
  std::vector<const ClassSource*> sources_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_CLASS_PATH_H_
