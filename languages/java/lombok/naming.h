// How Lombok makes the name of a method from that of a field.
#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_NAMING_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_NAMING_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth::languages::java::lombok {

// For comparing names without regard to case.
std::string Folded(std::string_view name);

// Whether the functions below know the case of the letters that they may change.
bool HasKnownCase(std::string_view name);

// What @Accessors and lombok.config say about one field.
struct Naming {
  bool fluent = false;
  bool chain = false;
  bool makes_final = false;
  // `uName` gives `getuName`.
  bool as_beans = false;
  std::vector<std::string> prefixes;

  // The field's name without its prefix. Without a fitting prefix there are no accessors.
  std::optional<std::string> Base(std::string_view field) const;
  // "set" and "name" give "setName".
  std::string Joined(std::string_view verb, std::string_view base) const;
  // The accessor's name, and then the others under which a written method takes its place. `verb`
  // is "get", "set" or "with".
  std::vector<std::string> Accessors(std::string_view verb, std::string_view field,
                                     bool is_boolean) const;
};

// Nothing for a word whose singular is irregular, or that has none.
std::optional<std::string> SingularOf(std::string_view plural);

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_NAMING_H_
