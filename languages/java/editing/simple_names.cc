#include "languages/java/editing/simple_names.h"

#include <algorithm>

#include "engine/solver/facts.h"

namespace refsynth::languages::java {

SimpleNames::SimpleNames(const Analysis& analysis, uint32_t file, const FileLocks& locks)
    : workspace_(analysis.workspace()), file_(file), package_(PackageOfFile(workspace_, file)) {
  const PropertyIds& properties = analysis.properties();
  const std::vector<Node> imports = Node::Root(workspace_, file)[3].children();
  const Range block =
      imports.empty() ? Range{} : Range{imports.front().span().start, imports.back().span().end};
  for (const NodeId id : workspace_.syntax(file).names()) {
    const Node name(workspace_, {file, id});
    const TermId token = analysis.TermAt(name.site());
    const auto lock = locks.find(name.span());
    if (block.Contains(name.span().range())) {
      std::vector<Target>& members = imported_[name.span()];
      if (lock != locks.end()) members.push_back(lock->second->target);
      ForEachFact(analysis.solver().terms(), token, properties.also, [&](TermId member) {
        members.push_back(analysis.TargetOf(analysis.NameIn(member)));
      });
    } else if (IsSimple(name) && (lock != locks.end() || !analysis.Has(token, properties.other))) {
      const Target target = lock != locks.end() ? lock->second->target
                                                : analysis.TargetOf(analysis.bindings().Of(token));
      uses_.emplace(name.text(), Use{name, target});
    }
  }
}

// A member is in scope within the class that declares it, and so is a local declaration.
bool SimpleNames::IsInScopeAnyway(const Use& use) const {
  if (!use.target.name || use.target.name->file != file_) return false;
  const std::optional<Declaration> found = DeclarationAt(Node::Name(workspace_, *use.target.name));
  if (!found || !found->owner) return true;
  // The class's header and annotations lie outside its body.
  const NodeId members = (*found->owner)[7].site().node;
  return workspace_.tree(file_).First(members) <= use.name.site().node &&
         use.name.site().node < members;
}

bool SimpleNames::Serves(const ImportLine& line, const Use& use) const {
  if (!use.target.known()) return true;
  if (IsInScopeAnyway(use)) return false;
  const std::optional<QualifiedName> name = QualifiedNameOf(workspace_, use.target);
  if (!name || (name->is_top_level() && name->package == package_)) return false;
  if (line.is_on_demand) return name->holder == line.name;
  const auto members = line.last ? imported_.find(line.last->span()) : imported_.end();
  return name->holder + "." + line.simple_name() == line.name ||
         (members != imported_.end() && !line.is_changed &&
          std::ranges::count(members->second, use.target) != 0);
}

bool SimpleNames::IsIdle(const ImportLine& line, const std::vector<ImportLine>& others) const {
  for (const ImportLine& other : others) {
    if (&other == &line) break;
    if (!other.is_dropped && std::tie(other.name, other.is_static, other.is_on_demand) ==
                                 std::tie(line.name, line.is_static, line.is_on_demand)) {
      return true;
    }
  }
  if (!line.is_on_demand) {
    const auto [first, end] = uses_.equal_range(line.simple_name());
    return std::none_of(first, end, [&](const auto& use) { return Serves(line, use.second); });
  }
  return std::ranges::none_of(uses_, [&](const auto& use) {
    return Serves(line, use.second) && std::ranges::none_of(others, [&](const ImportLine& single) {
             return !single.is_on_demand && !single.is_dropped && single.simple_name() == use.first;
           });
  });
}

bool SimpleNames::WouldClash(const QualifiedName& type,
                             const std::vector<ImportLine>& imports) const {
  const auto is_other_import = [&](const ImportLine& line) {
    return !line.is_dropped && !line.is_on_demand && line.simple_name() == type.name &&
           line.name != type.dotted();
  };
  const auto is_own_class = [&](const Declaration& own) {
    return own.name.text() == type.name && CanonicalName(own.node) != type.dotted();
  };
  const auto is_other_class = [&](const auto& use) {
    const std::optional<QualifiedName> other = QualifiedNameOf(workspace_, use.second.target);
    if (!use.second.target.known()) return true;
    return other && other->is_class && other->dotted() != type.dotted() &&
           !IsInScopeAnyway(use.second);
  };
  const auto [first, end] = uses_.equal_range(type.name);
  return std::ranges::any_of(imports, is_other_import) ||
         std::ranges::any_of(ClassesOf(workspace_, file_), is_own_class) ||
         std::any_of(first, end, is_other_class);
}

}  // namespace refsynth::languages::java
