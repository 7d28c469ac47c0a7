#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_CLASS_NAME_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_CLASS_NAME_H_

#include <string>
#include <string_view>

namespace refsynth::languages::java::migration {

struct ClassName {
  // From "a.b.Outer$Nested", or from "a.b.Outer.Nested" by the custom that only classes start with
  // a capital.
  static ClassName Parse(std::string_view text);
  static ClassName FromBinary(std::string_view binary_name);

  std::string canonical() const { return package.empty() ? path : package + "." + path; }
  std::string binary() const;
  std::string simple() const { return path.substr(path.rfind('.') + 1); }
  bool is_nested() const { return path.find('.') != std::string::npos; }
  // Only of a nested class.
  ClassName outer() const { return {package, path.substr(0, path.rfind('.'))}; }
  // The canonical name of its package or outer class.
  std::string holder() const { return is_nested() ? outer().canonical() : package; }

  friend bool operator==(const ClassName& a, const ClassName& b) {
    return a.canonical() == b.canonical();
  }

  std::string package;
  // Such as "Outer.Nested".
  std::string path;
};

// Whether the dotted name is `prefix`, or goes on from it.
bool IsAtOrBelow(std::string_view name, std::string_view prefix);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_CLASS_NAME_H_
