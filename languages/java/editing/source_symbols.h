// The symbols of declarations in source form, which are spelled as those of a library are.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_SOURCE_SYMBOLS_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_SOURCE_SYMBOLS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/binding/analysis.h"
#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {

// "shop.Order#add(int)" in parts.
struct SymbolParts {
  explicit SymbolParts(std::string_view symbol);

  // A class or a package.
  std::string type;
  std::string member;
  std::optional<std::vector<std::string>> parameters;
};

// What an import has to spell.
struct QualifiedName {
  std::string package;
  // The canonical name of the package or class that holds it.
  std::string holder;
  std::string name;
  bool is_class = false;

  std::string dotted() const { return holder.empty() ? name : holder + "." + name; }
  bool is_top_level() const { return is_class && holder == package; }
};

// Nothing for what no import can name, such as a local class.
std::optional<QualifiedName> QualifiedNameOf(const Workspace& workspace, const Target& target);

// The erased types by their canonical names, as "java.lang.String[]". One that is unknown is given
// as it is written.
std::vector<std::string> ParameterTypes(const Analysis& analysis, const Declaration& method);

std::optional<Declaration> FindClass(const Workspace& workspace, std::string_view canonical_name);
// See Editor::Find.
std::vector<Target> FindSymbol(const Workspace& workspace, std::string_view symbol,
                               const Analysis* analysis);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_SOURCE_SYMBOLS_H_
