#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_METHOD_PATTERN_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_METHOD_PATTERN_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java::migration {

// A pattern such as "shop..* add*(int, ..)", which is matched against declarations.
class MethodPattern {
 public:
  // Throws Error(kBadInput) if it is malformed.
  explicit MethodPattern(std::string_view text);

  bool MatchesClass(std::string_view canonical_name) const;
  bool MatchesName(std::string_view name) const;
  // Erased and canonical, as "java.lang.String[]".
  bool MatchesParameters(const std::vector<std::string>& types) const;

  bool is_of_constructor() const { return name_ == "<constructor>" || name_ == "<init>"; }
  // Nothing if that part has a wildcard.
  std::optional<std::string> plain_class() const;
  std::optional<std::string> plain_name() const;

 private:
  std::string class_;
  std::string name_;
  std::vector<std::string> parameters_;
};

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_METHOD_PATTERN_H_
