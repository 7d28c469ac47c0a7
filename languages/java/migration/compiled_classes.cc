#include "languages/java/migration/compiled_classes.h"

#include <algorithm>
#include <set>

#include "languages/java/library/scope_key.h"
#include "languages/java/library/symbols.h"

namespace refsynth::languages::java::migration {
namespace {

std::string KeyOfClass(std::string_view internal_name) {
  return ScopeKey{ScopeKey::kClass, kAllApis, internal_name}.Spell();
}

}  // namespace

std::optional<std::string> FindInternalName(const Library& library, std::string_view symbol) {
  if (!library.NameOf(symbol)) return std::nullopt;
  for (std::string binary_name(symbol);;) {
    Tree data;
    library.Data("", "class", binary_name, data);
    if (data.size() != 0) return WithSlashes(binary_name);
    const size_t dot = binary_name.rfind('.');
    if (dot == std::string::npos) return std::nullopt;
    binary_name[dot] = '$';
  }
}

std::optional<ClassName> FindCompiled(const Library& library, std::string_view symbol) {
  const std::optional<std::string> name = FindInternalName(library, symbol);
  if (!name) return std::nullopt;
  const size_t slash = name->rfind('/');
  if (slash == std::string::npos) return ClassName{"", std::string(symbol)};
  return ClassName{std::string(symbol.substr(0, slash)), std::string(symbol.substr(slash + 1))};
}

bool HasCompiledPackage(const Library& library, std::string_view package) {
  const size_t start = package.rfind('.') + 1;
  const std::string parent = WithSlashes(package.substr(0, start));
  Tree data;
  library.Data(ScopeKey{ScopeKey::kPackage, kAllApis, parent}.Spell(), "package",
               package.substr(start), data);
  return data.size() != 0;
}

std::vector<std::string> CompiledAncestors(const Library& library, std::string_view symbol) {
  const std::optional<std::string> name = FindInternalName(library, symbol);
  if (!name) return {};
  std::vector<std::string> ancestors;
  std::vector<std::string> scopes = {KeyOfClass(*name)};
  std::set<std::string, std::less<>> seen = {*name};
  for (size_t next = 0; next < scopes.size(); ++next) {
    for (const Library::Edge& edge : library.Edges(scopes[next])) {
      const std::string_view above = ScopeKey::Parse(edge.target).name;
      if (!seen.emplace(above).second) continue;
      ancestors.push_back(SymbolOfBinaryName(WithDots(above)));
      scopes.push_back(edge.target);
    }
  }
  return ancestors;
}

std::vector<CompiledMember> CompiledMembers(const Library& library, std::string_view symbol) {
  const std::optional<std::string> name = FindInternalName(library, symbol);
  if (!name) return {};
  Tree data;
  library.Data(KeyOfClass(*name), "method", std::nullopt, data);
  library.Data(KeyOfClass(*name), "field", std::nullopt, data);
  std::vector<CompiledMember> members;
  for (const NodeId datum : DataIn(data)) {
    const std::vector<NodeId> columns = data.Children(datum);
    const std::vector<NodeId> parts = data.Children(columns.back());
    const bool is_method = data.Text(columns.back()) == "Method";
    members.push_back({std::string(SymbolAt(data, columns.front())),
                       data.Text(parts[kStaticPart]) == "Yes",
                       is_method && data.Text(parts[kVariadicPart]) == "Yes"});
  }
  return members;
}

std::vector<NodeId> DataIn(const Tree& data) {
  std::vector<NodeId> roots;
  for (NodeId end = data.size(); end > 0; end = data.First(end - 1)) roots.push_back(end - 1);
  std::ranges::reverse(roots);
  return roots;
}

std::string_view SymbolAt(const Tree& data, NodeId name) {
  return data.texts().Text(data[name].detail);
}

}  // namespace refsynth::languages::java::migration
