// The names of library declarations. A symbol is what a lock calls one: "java.util.Map.Entry",
// "java.lang.System#out", "java.lang.String#indexOf(java.lang.String,int)".
#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_SYMBOLS_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_SYMBOLS_H_

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "languages/java/library/class_file.h"
#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

// The methods that an enum in source form declares without a name token.
struct ImplicitMethod {
  std::string_view name;
  std::string_view symbol;
};
inline constexpr std::array<ImplicitMethod, 2> kImplicitMethods = {
    {{"values", "java.lang.Enum#values()"},
     {"valueOf", "java.lang.Enum#valueOf(java.lang.String)"}}};

// The one that a symbol spells behind its class, whichever class that is; or null.
const ImplicitMethod* ImplicitMethodOf(std::string_view symbol);

// From an internal name to a binary name, and back.
std::string WithDots(std::string_view name);
std::string WithSlashes(std::string_view name);

// The keyword for a descriptor's letter; empty if it stands for no primitive type.
std::string_view PrimitiveKeyword(char tag);

std::string_view SimpleName(const ClassFile& file);
std::string SymbolOfBinaryName(std::string_view name);
std::string SymbolOf(const ClassFile& file);
std::string SymbolOf(const ClassFile& file, const ClassFile::Member& member);

// Of a name as an import writes it, by the custom that only classes start with a capital.
std::string LikelyPackageOf(std::string_view name);

// Whether the class that the symbol names, or whose member it names, is there.
bool HasClassOf(const ClassSource& classes, std::string_view symbol);
bool IsTopLevelClass(const ClassSource& classes, std::string_view symbol);

// The name of the declaration that has this symbol, if there is one.
std::optional<std::string> NameOfSymbol(const ClassSource& classes, std::string_view symbol);

// For "a.B#m()", where a.B only inherits the member, the symbol that has the declaring class.
std::optional<std::string> InheritedSymbol(const ClassSource& classes, std::string_view symbol);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_SYMBOLS_H_
