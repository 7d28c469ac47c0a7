// Questions to the class library, in terms of its symbols.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_COMPILED_CLASSES_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_COMPILED_CLASSES_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/graph/library.h"
#include "languages/java/migration/class_name.h"

namespace refsynth::languages::java::migration {

struct CompiledMember {
  std::string symbol;
  bool is_static = false;
  bool is_variadic = false;
};

// The name that its class file has, such as "java/util/Map$Entry".
std::optional<std::string> FindInternalName(const Library& library, std::string_view symbol);
std::optional<ClassName> FindCompiled(const Library& library, std::string_view symbol);
bool HasCompiledPackage(const Library& library, std::string_view package);

// The symbols of all classes above it, nearest first.
std::vector<std::string> CompiledAncestors(const Library& library, std::string_view symbol);
// The methods and fields that it declares.
std::vector<CompiledMember> CompiledMembers(const Library& library, std::string_view symbol);

// The subtrees that Library::Data has added, in their order.
std::vector<NodeId> DataIn(const Tree& data);
// Of a kLibraryName.
std::string_view SymbolAt(const Tree& data, NodeId name);

// The places of two parts of a `Method` in rules/graph.stx. A `Field` has the first there too.
inline constexpr size_t kStaticPart = 2;
inline constexpr size_t kVariadicPart = 5;

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_COMPILED_CLASSES_H_
