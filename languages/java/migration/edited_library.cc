#include "languages/java/migration/edited_library.h"

#include <algorithm>
#include <utility>

#include "languages/java/editing/source_symbols.h"
#include "languages/java/library/scope_key.h"
#include "languages/java/library/symbols.h"
#include "languages/java/migration/compiled_classes.h"

namespace refsynth::languages::java::migration {
namespace {

using Key = std::optional<std::string_view>;

// Copies a datum whose first column is a declaration's name, and gives that another spelling.
void AddUnder(std::string_view name, const Tree& data, NodeId datum, Tree& out) {
  const NodeId first = data.First(datum);
  out.AddLibraryName(name, SymbolAt(data, first));
  for (NodeId node = first + 1; node <= datum; ++node) out.AddNode(data, node);
}

// "java.util" for "java/util/", and the symbol for a class's scope.
std::string HolderOf(const ScopeKey& key) {
  if (key.kind == ScopeKey::kClass) return SymbolOfBinaryName(WithDots(key.name));
  return WithDots(key.name.substr(0, key.name.rfind('/')));
}

class EditedLibrary final : public Library {
 public:
  EditedLibrary(std::shared_ptr<const Library> inner, LibraryEdits edits)
      : inner_(std::move(inner)), edits_(std::move(edits)) {
    for (const auto& [symbol, alias] : edits_.classes) {
      shown_in_.emplace(alias.outer.empty() ? alias.name.package : alias.outer, symbol);
      AddPackage(alias.name.package);
    }
    for (const auto& [symbol, name] : edits_.new_classes) AddPackage(name.package);
    for (const std::string& package : edits_.packages) AddPackage(package);
    for (const auto& [symbol, alias] : edits_.methods) {
      aliased_methods_.insert(symbol.substr(symbol.find('#')));
    }
  }

  std::vector<Edge> Edges(std::string_view scope) const override {
    if (NewClassAt(ScopeKey::Parse(scope)) == nullptr) return inner_->Edges(scope);
    return {{"EXT", ScopeKey{ScopeKey::kClass, kOnlyTheJdk, "java/lang/Object"}.Spell()}};
  }

  void Data(std::string_view scope, std::string_view relation, Key name, Tree& out) const override {
    const ScopeKey key = ScopeKey::Parse(scope);
    const bool is_package = key.kind == ScopeKey::kRoot || key.kind == ScopeKey::kPackage;
    if (relation == "type") return AddClasses(key, name, out);
    if (relation == "package" && is_package) return AddPackages(key, name, out);
    if (relation == "method" && key.kind == ScopeKey::kClass) {
      AddMethods(scope, name, out);
      return AddStaticCopies(key, name, out);
    }
    if (relation == "class" && !edits_.shared_classes.empty()) {
      // The signatures of a shared class mention others.
      const uint32_t size = out.size();
      inner_->Data(scope, relation, name, out);
      if (out.size() == size) inner_->Data("", relation, name, out);
      if (out.size() != size) return;
    }
    const ClassName* made_up = nullptr;
    if (relation == "info") made_up = NewClassAt(key);
    if (relation == "class" && name) made_up = NewClassAt({ScopeKey::kClass, kAllApis, *name});
    if (made_up == nullptr) return inner_->Data(scope, relation, name, out);
    out.AddString(made_up->binary());
    AddNewInfo(*made_up, out);
    out.AddTuple(2);
  }

  std::optional<std::string> NameOf(std::string_view symbol) const override {
    if (!edits_.new_classes.contains(symbol) && !edits_.static_copies.contains(symbol)) {
      std::optional<std::string> name = inner_->NameOf(symbol);
      if (!name || ShownSymbol(symbol) == symbol) return name;
    }
    const SymbolParts parts(ShownSymbol(symbol));
    return parts.member.empty() ? parts.type.substr(parts.type.rfind('.') + 1) : parts.member;
  }

  std::vector<std::string> QualifiersOf(std::string_view symbol) const override {
    return inner_->QualifiersOf(ShownSymbol(symbol));
  }
  std::string OwnerOf(std::string_view symbol) const override { return inner_->OwnerOf(symbol); }
  std::optional<std::string> Inherited(std::string_view symbol) const override {
    return inner_->Inherited(symbol);
  }
  std::string AsMemberOf(std::string_view symbol, std::string_view owner) const override {
    return inner_->AsMemberOf(symbol, owner);
  }
  std::string PackageOf(std::string_view name) const override { return inner_->PackageOf(name); }
  std::string RootOf(size_t class_path) const override { return inner_->RootOf(class_path); }
  bool IsRoot(std::string_view scope) const override { return inner_->IsRoot(scope); }

 private:
  void AddPackage(std::string package) {
    while (!package.empty()) {
      const size_t dot = package.rfind('.');
      std::string parent = package.substr(0, dot == std::string::npos ? 0 : dot);
      subpackages_[parent].insert(package.substr(dot + 1));
      package = std::move(parent);
    }
  }

  const ClassName* NewClassAt(const ScopeKey& key) const {
    if (key.kind != ScopeKey::kClass || edits_.new_classes.empty()) return nullptr;
    const auto found = edits_.new_classes.find(WithDots(key.name));
    return found == edits_.new_classes.end() ? nullptr : &found->second;
  }

  const LibraryEdits::MethodAlias* AliasOf(std::string_view method) const {
    const size_t hash = method.find('#');
    if (hash == std::string_view::npos || !aliased_methods_.contains(method.substr(hash))) {
      return nullptr;
    }
    std::vector<std::string> owners = CompiledAncestors(*inner_, method.substr(0, hash));
    owners.emplace(owners.begin(), method.substr(0, hash));
    for (std::string& owner : owners) {
      const auto found = edits_.methods.find(owner.append(method.substr(hash)));
      if (found != edits_.methods.end()) return &found->second;
    }
    return nullptr;
  }

  // Then a class would otherwise lack a method that one of its other supertypes demands.
  bool OverridesOneWithoutAlias(std::string_view method) const {
    const size_t hash = method.find('#');
    return std::ranges::any_of(CompiledAncestors(*inner_, method.substr(0, hash)),
                               [&](const std::string& owner) {
                                 const std::string other = owner + std::string(method.substr(hash));
                                 return inner_->NameOf(other) && AliasOf(other) == nullptr;
                               });
  }

  // The symbol that it would have if the edits were real.
  std::string ShownSymbol(std::string_view symbol) const {
    std::string shown(symbol);
    const size_t hash = symbol.find('#');
    if (const auto* alias = AliasOf(symbol); alias != nullptr) {
      shown.replace(hash + 1, symbol.find('(') - hash - 1, alias->name);
    }
    for (std::string_view type = symbol.substr(0, hash);; type = type.substr(0, type.rfind('.'))) {
      const auto found = edits_.classes.find(type);
      if (found != edits_.classes.end()) {
        return shown.replace(0, type.size(), found->second.name.canonical());
      }
      if (type.find('.') == std::string_view::npos) return shown;
    }
  }

  void AddPackages(const ScopeKey& key, Key name, Tree& out) const {
    Tree data;
    inner_->Data(key.Spell(), "package", name, data);
    const std::string parent = HolderOf(key);
    const auto found = subpackages_.find(parent);
    std::set<std::string> added =
        found == subpackages_.end() ? std::set<std::string>() : found->second;
    for (const NodeId datum : DataIn(data)) {
      added.erase(std::string(data.Text(data.First(datum))));
      out.AddCopy(data, datum);
    }
    for (const std::string& member : added) {
      if (name && member != *name) continue;
      const std::string path = std::string(key.name) + member;
      out.AddLibraryName(member, WithDots(path));
      out.AddLibraryScope(ScopeKey{ScopeKey::kPackage, key.class_path, path + '/'}.Spell());
      out.AddTuple(2);
    }
  }

  void AddClasses(const ScopeKey& key, Key name, Tree& out) const {
    Tree data;
    inner_->Data(key.Spell(), "type", name, data);
    const std::string holder = HolderOf(key);
    if (data.size() == 0 && name &&
        edits_.shared_classes.contains(holder + "." + std::string(*name))) {
      inner_->Data(ScopeKey{key.kind, kAllApis, key.name}.Spell(), "type", name, data);
    }
    for (const NodeId datum : DataIn(data)) {
      const auto alias = edits_.classes.find(SymbolAt(data, data.First(datum)));
      if (alias == edits_.classes.end() || alias->second.keeps_own_name) out.AddCopy(data, datum);
    }
    for (auto [entry, end] = shown_in_.equal_range(holder); entry != end; ++entry) {
      const LibraryEdits::ClassAlias& alias = edits_.classes.at(entry->second);
      if (!name || alias.name.simple() == *name) AddAlias(entry->second, alias, key, out);
    }
    for (const auto& [symbol, made_up] : edits_.new_classes) {
      if (made_up.package != holder || (name && made_up.path != *name)) continue;
      out.AddLibraryName(made_up.path, symbol);
      out.AddLibraryScope(KeyOfNewClass(made_up));
      AddNewInfo(made_up, out);
      out.AddApply("ClassEntry", 1);
      out.AddTuple(3);
    }
  }

  // Only a class path that has the class has its alias.
  void AddAlias(const std::string& symbol, const LibraryEdits::ClassAlias& alias,
                const ScopeKey& shown_in, Tree& out) const {
    const std::string internal = FindInternalName(*inner_, symbol).value_or("");
    const size_t start = symbol.rfind('.') + 1;
    const bool is_nested = start != 0 && start <= internal.size() && internal[start - 1] == '$';
    const std::string holder = internal.substr(0, is_nested ? start - 1 : start);
    // The JDK's classes have a class path of their own, whoever sees them.
    const uint32_t class_path = alias.outer.empty() ? shown_in.class_path : kAllApis;
    const ScopeKey key{is_nested ? ScopeKey::kClass : ScopeKey::kPackage, class_path, holder};
    Tree data;
    inner_->Data(key.Spell(), "type", symbol.substr(start), data);
    if (data.size() == 0) return;
    out.AddLibraryName(alias.name.simple(), symbol);
    for (NodeId node = 1; node < data.size(); ++node) {
      if (alias.outer.empty() || data[node].kind != NodeKind::kApply ||
          data.Text(node) != "NoMember") {
        out.AddNode(data, node);
        continue;
      }
      out.AddString(WithDots(shown_in.name));
      out.AddApply("No", 0);
      out.AddList(0);
      out.AddApply("MemberOf", 3);
    }
  }

  static std::string KeyOfNewClass(const ClassName& name) {
    return ScopeKey{ScopeKey::kClass, kAllApis, WithSlashes(name.binary())}.Spell();
  }

  static void AddNewInfo(const ClassName& name, Tree& out) {
    out.AddString(name.binary());
    out.AddApply("Compiled", 0);
    out.AddLibraryScope(KeyOfNewClass(name));
    out.AddApply("ClassKind", 0);
    out.AddString(name.package);
    out.AddApply("Public", 0);
    out.AddList(0);
    out.AddApply("NoMember", 0);
    out.AddApply("Complete", 0);
    out.AddLibraryName(name.path, name.canonical());
    out.AddApply("Info", 10);
  }

  void AddMethods(std::string_view scope, Key name, Tree& out) const {
    if (edits_.methods.empty()) return inner_->Data(scope, "method", name, out);
    const bool is_alias = name && std::ranges::any_of(edits_.methods, [&](const auto& entry) {
                            return entry.second.name == *name;
                          });
    Tree data;
    inner_->Data(scope, "method", is_alias ? std::nullopt : name, data);
    for (const NodeId datum : DataIn(data)) {
      const std::string_view symbol = SymbolAt(data, data.First(datum));
      const LibraryEdits::MethodAlias* alias = AliasOf(symbol);
      const bool is_wanted = !name || data.Text(data.First(datum)) == *name;
      if (is_wanted &&
          (alias == nullptr || alias->keeps_own_name || OverridesOneWithoutAlias(symbol))) {
        out.AddCopy(data, datum);
      }
      if (alias != nullptr && (!name || alias->name == *name)) {
        AddUnder(alias->name, data, datum, out);
      }
    }
  }

  void AddStaticCopies(const ScopeKey& key, Key name, Tree& out) const {
    if (edits_.static_copies.empty()) return;
    const std::string prefix = HolderOf(key) + '#';
    for (auto entry = edits_.static_copies.lower_bound(prefix);
         entry != edits_.static_copies.end() && entry->first.starts_with(prefix); ++entry) {
      if (name && SymbolParts(entry->first).member != *name) continue;
      const SymbolParts model(entry->second);
      const std::string owner = FindInternalName(*inner_, model.type).value_or("");
      Tree data;
      inner_->Data(ScopeKey{ScopeKey::kClass, kAllApis, owner}.Spell(), "method", model.member,
                   data);
      for (const NodeId datum : DataIn(data)) {
        if (SymbolAt(data, data.First(datum)) != entry->second) continue;
        AddStaticCopy(entry->first, WithDots(key.name), data, datum, out);
      }
    }
  }

  static void AddStaticCopy(const std::string& symbol, const std::string& owner, const Tree& data,
                            NodeId model, Tree& out) {
    const std::vector<NodeId> columns = data.Children(model);
    const std::vector<NodeId> parts = data.Children(columns[2]);
    out.AddLibraryName(SymbolParts(symbol).member, symbol);
    out.AddCopy(data, columns[1]);
    out.AddString(owner);
    out.AddApply("No", 0);
    out.AddApply("No", 0);
    out.AddApply("Owner", 3);
    out.AddApply("Public", 0);
    out.AddApply("Yes", 0);
    out.AddApply("Concrete", 0);
    for (size_t part = kStaticPart + 2; part < parts.size(); ++part) out.AddCopy(data, parts[part]);
    out.AddNode(data, columns[2]);
    out.AddTuple(3);
  }

  std::shared_ptr<const Library> inner_;
  LibraryEdits edits_;
  // From a package, or a class's symbol, to the symbols of the classes that have an alias there.
  std::multimap<std::string, std::string> shown_in_;
  std::map<std::string, std::set<std::string>> subpackages_;
  // Such as "#add(int)".
  std::set<std::string, std::less<>> aliased_methods_;
};

}  // namespace

std::shared_ptr<const Library> EditLibrary(std::shared_ptr<const Library> library,
                                           LibraryEdits edits) {
  if (edits.empty()) return library;
  return std::make_shared<EditedLibrary>(std::move(library), std::move(edits));
}

}  // namespace refsynth::languages::java::migration
