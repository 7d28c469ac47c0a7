#include "languages/java/migration/catalog.h"

#include <algorithm>
#include <set>

#include "engine/binding/ledger.h"
#include "languages/java/editing/source_symbols.h"
#include "languages/java/migration/compiled_classes.h"

namespace refsynth::languages::java::migration {
namespace {

// The places of parts of the terms in rules/syntax.stx.
constexpr size_t kNameOfClassDecl = 2;
constexpr size_t kBinaryNameOfClassDecl = 3;
constexpr size_t kBraceOfAnonymous = 2;
constexpr size_t kHeaderOfMethodDecl = 2;
constexpr size_t kVariadicOfHeader = 3;

}  // namespace

Catalog::Catalog(const Analysis& analysis, const Locks& locks, const Library& library,
                 const LibraryEdits& restored)
    : analysis_(analysis),
      locks_(locks),
      library_(library),
      restored_(restored),
      read_only_ids_(analysis.workspace()) {
  const Workspace& workspace = analysis.workspace();
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    for (const NodeId name : workspace.syntax(file).names()) {
      const Node token(workspace, {file, name});
      const TermId term = analysis.TermAt(token.site());
      if (analysis.Has(term, analysis.properties().is_class)) {
        AddSourceClass(token);
      } else if (const Identity owner = analysis.NameIn(term, analysis.properties().owner)) {
        std::string id = IdOf(analysis.TargetOf(owner));
        owned_[id].push_back(token.site());
        owners_.emplace(IdOf({token.span()}), std::move(id));
      }
    }
  }
}

void Catalog::AddSourceClass(Node token) {
  const Node node = token.parent();
  Class type{.id = IdOf({token.span()}), .token = token, .is_local = !DeclarationAt(token)};
  if (type.is_local) {
    type.name =
        ClassName::FromBinary(node[node.Is("ClassDecl") ? kBinaryNameOfClassDecl : 0].text());
  } else {
    const std::string package = PackageOfFile(token.workspace(), token.site().file);
    type.name = {package, CanonicalName(node).substr(package.empty() ? 0 : package.size() + 1)};
    source_names_.emplace(type.name.canonical(), type.name);
  }
  std::optional<Class>& entry = classes_[type.id];
  source_classes_.push_back(&entry.emplace(std::move(type)));
}

std::string Catalog::IdOf(const Target& target) const {
  if (!target.name) return target.known() ? LibraryId(target.symbol) : "";
  if (analysis_.workspace().IsReadOnly(target.name->file)) return read_only_ids_.IdOf(*target.name);
  const auto lock =
      std::ranges::lower_bound(locks_.declarations, *target.name, {}, &DeclarationLock::token);
  return lock != locks_.declarations.end() && lock->token == *target.name ? lock->id : "";
}

const Catalog::Class* Catalog::ClassOf(const std::string& id) {
  auto entry = classes_.find(id);
  if (entry == classes_.end()) {
    const std::optional<std::string_view> symbol = SymbolIn(id);
    if (!symbol || symbol->find('#') != std::string_view::npos) return nullptr;
    entry = classes_.try_emplace(id).first;
    if (library_.NameOf(*symbol)) entry->second = Class{id, NameOfType(std::string(*symbol))};
  }
  std::optional<Class>& type = entry->second;
  return type ? &*type : nullptr;
}

const Catalog::Class* Catalog::OwnerOf(const std::string& id) {
  if (SymbolIn(id)) {
    const size_t hash = id.find('#');
    return hash == std::string::npos ? nullptr : ClassOf(id.substr(0, hash));
  }
  const auto owner = owners_.find(id);
  return owner == owners_.end() ? nullptr : ClassOf(owner->second);
}

const Catalog::Member* Catalog::MemberOf(const std::string& id) {
  const Class* owner = OwnerOf(id);
  if (owner == nullptr) return nullptr;
  const std::vector<Member>& members = MembersOf(*owner);
  const auto found = std::ranges::find(members, id, &Member::id);
  return found == members.end() ? nullptr : &*found;
}

std::vector<std::string> Catalog::SupertypesOf(const Class& type) const {
  std::vector<std::string> ids;
  if (!type.token) {
    for (const std::string& symbol : CompiledAncestors(library_, SymbolIn(type.id).value_or(""))) {
      ids.push_back(LibraryId(symbol));
    }
    return ids;
  }
  ForEachFact(analysis_.solver().terms(), analysis_.TermAt(type.token->site()),
              analysis_.properties().supertype, [&](TermId value) {
                ids.push_back(IdOf(analysis_.TargetOf(analysis_.NameIn(value))));
              });
  std::ranges::reverse(ids);
  return ids;
}

const std::vector<const Catalog::Class*>& Catalog::AncestorsOf(const Class& type) {
  std::vector<const Class*>& ancestors = ancestors_[&type];
  if (!ancestors.empty()) return ancestors;
  ancestors = {&type};
  std::set<const Class*> seen = {&type, nullptr};
  for (size_t next = 0; next < ancestors.size(); ++next) {
    analysis_.workspace().budget().Step();
    for (const std::string& id : SupertypesOf(*ancestors[next])) {
      if (const Class* above = ClassOf(id); seen.insert(above).second) ancestors.push_back(above);
    }
  }
  return ancestors;
}

std::optional<Catalog::Member> Catalog::DescribeSourceMember(const Class& owner, Node token) const {
  const Node node = token.parent();
  Member member{IdOf({token.span()}), &owner, std::string(token.text())};
  member.token = token;
  if (node.Is("MethodDecl")) {
    std::optional<Declaration> method = DeclarationAt(token);
    if (!method)
      method = Declaration{Declaration::Kind::kMethod, token, node, node.parent().parent()};
    member.parameters = ParameterTypes(analysis_, *method);
    member.is_static = method->is_static();
    member.is_variadic = node[kHeaderOfMethodDecl][kVariadicOfHeader].Is("Yes");
    return member;
  }
  const std::optional<Declaration> field = DeclarationAt(token);
  if (!field || field->kind != Declaration::Kind::kField) return std::nullopt;
  member.is_static = field->is_static();
  return member;
}

const std::vector<Catalog::Member>& Catalog::MembersOf(const Class& type) {
  const auto [entry, is_new] = members_.try_emplace(&type);
  std::vector<Member>& members = entry->second;
  if (!is_new) return members;
  analysis_.workspace().budget().Poll();
  if (const std::optional<std::string_view> symbol = SymbolIn(type.id)) {
    for (const CompiledMember& member : CompiledMembers(library_, *symbol)) {
      SymbolParts parts(member.symbol);
      members.push_back({LibraryId(member.symbol), &type, std::move(parts.member),
                         std::move(parts.parameters), member.is_static, member.is_variadic});
    }
    return members;
  }
  for (const Site site : owned_[type.id]) {
    if (auto member = DescribeSourceMember(type, Node(analysis_.workspace(), site))) {
      members.push_back(std::move(*member));
    }
  }
  return members;
}

std::vector<const Catalog::Class*> Catalog::ClassesAround(Node node) {
  std::vector<const Class*> classes;
  for (; node.parent() != node; node = node.parent()) {
    if (!node.Is("ClassDecl") && !node.Is("Anonymous")) continue;
    const Node token = node[node.Is("ClassDecl") ? kNameOfClassDecl : kBraceOfAnonymous];
    if (const Class* type = ClassOf(IdOf({token.span()}))) classes.push_back(type);
  }
  return classes;
}

ClassName Catalog::NameOfType(const std::string& type) const {
  const std::string element = type.substr(0, type.find('['));
  const auto source = source_names_.find(element);
  if (source != source_names_.end()) {
    return {source->second.package, source->second.path + type.substr(element.size())};
  }
  ClassName name = FindCompiled(library_, element).value_or(ClassName::Parse(element));
  for (ClassName around = name;; around = around.outer()) {
    const auto alias = restored_.classes.find(around.canonical());
    if (alias != restored_.classes.end()) {
      const ClassName& old = alias->second.name;
      return {old.package, old.path + type.substr(alias->first.size())};
    }
    if (!around.is_nested()) break;
  }
  name.path += type.substr(element.size());
  return name;
}

MethodName Catalog::Describe(const Class& owner, std::string name,
                             const std::optional<std::vector<std::string>>& parameters) {
  MethodName method{.holder = owner.name, .name = std::move(name)};
  for (const Class* ancestor : AncestorsOf(owner)) {
    if (ancestor != &owner) method.ancestors.push_back(ancestor->name);
  }
  if (!parameters) return method;
  std::vector<ClassName>& types = method.parameters.emplace();
  for (const std::string& type : *parameters) types.push_back(NameOfType(type));
  return method;
}

}  // namespace refsynth::languages::java::migration
