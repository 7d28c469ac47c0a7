// What a recipe does to names. Each step sees a name as the steps before it have left it.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_STEPS_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_STEPS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "languages/java/migration/class_name.h"
#include "languages/java/migration/method_pattern.h"

namespace refsynth::languages::java::migration {

struct Step {
  enum class Kind : uint8_t { kType, kPackage, kMethodName, kStaticTarget };

  Kind kind = Kind::kType;
  // For kPackage these have no path. kStaticTarget has only `to`.
  ClassName from;
  ClassName to;
  std::optional<MethodPattern> pattern;
  std::string new_name;
  bool is_recursive = false;
  bool matches_overrides = false;
  bool ignores_definition = false;
};

// A method as the patterns see it.
struct MethodName {
  ClassName holder;
  std::vector<ClassName> ancestors;
  std::string name;
  // Nothing matches any list. A primitive type or an array is named as a class would be.
  std::optional<std::vector<ClassName>> parameters;
  // Its calls have been made static calls of `holder`.
  bool has_moved = false;
};

class Steps {
 public:
  // Some steps change the uses of a declaration, and leave it as it is.
  enum class Role : uint8_t { kUse, kDefinition };

  Steps(const std::vector<Step>& steps, Budget& budget);

  const std::vector<Step>& all() const { return steps_; }
  // False if no step can change a method of this name.
  bool Concern(std::string_view method) const;

  std::string FollowPackage(std::string package) const;
  ClassName Follow(ClassName name, Role role = Role::kUse) const;
  MethodName FollowUse(MethodName method) const;
  // The last name of methods that override one another, which a step renames all together.
  std::string FollowFamily(std::vector<MethodName> family) const;

 private:
  const std::vector<Step>& steps_;
  std::vector<const MethodPattern*> patterns_;
  Budget& budget_;
};

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_STEPS_H_
