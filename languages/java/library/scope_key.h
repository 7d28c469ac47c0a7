#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_SCOPE_KEY_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_SCOPE_KEY_H_

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

namespace refsynth::languages::java {

// The numbers of two class paths that every library has. Those of the modules follow.
enum : uint32_t { kAllApis = 0, kOnlyTheJdk = 1 };

// Names a scope of the library. It is spelled as "C1:java/util/Map", and the root of all APIs as
// "".
struct ScopeKey {
  enum Kind : char { kRoot = 'R', kPackage = 'P', kClass = 'C', kVariable = 'V' };

  // The text must come from Spell.
  static ScopeKey Parse(std::string_view text) {
    if (text.empty()) return {};
    ScopeKey key{static_cast<Kind>(text[0]), 0, text.substr(text.find(':') + 1)};
    std::from_chars(text.begin() + 1, text.end(), key.class_path);
    return key;
  }

  std::string Spell() const {
    if (kind == kRoot && class_path == kAllApis) return "";
    return (static_cast<char>(kind) + std::to_string(class_path) + ':').append(name);
  }

  Kind kind = kRoot;
  // Where the names that it mentions are looked up.
  uint32_t class_path = kAllApis;
  // A package ("java/util/"), a class's internal name, or a type variable's id: "java.util.Map#1"
  // for a class's, "java.util.List#12.0" for the first of its thirteenth method.
  std::string_view name;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_SCOPE_KEY_H_
