#include "languages/java/migration/old_names.h"

#include <algorithm>
#include <set>

#include "languages/java/editing/source_symbols.h"
#include "languages/java/migration/compiled_classes.h"

namespace refsynth::languages::java::migration {
namespace {

// The places of parts of the terms in rules/syntax.stx.
constexpr size_t kImportsOfFile = 3;
constexpr size_t kNotesOfModifiers = 4;

bool HasOverrideAnnotation(Node method) {
  return std::ranges::any_of(method[0][kNotesOfModifiers][0].children(), [](Node annotation) {
    return LastName(annotation[0]).text() == "Override";
  });
}

class Restorer {
 public:
  Restorer(const Workspace& workspace, const Library& library, const Steps& steps)
      : workspace_(workspace), library_(library), steps_(steps) {
    for (const Step& step : steps.all()) {
      if (step.pattern) continue;
      const std::string from = step.from.package.empty() ? step.from.path : step.from.package;
      first_words_.insert(from.substr(0, from.find('.')));
    }
    for (uint32_t file = 0; file < workspace.size(); ++file) {
      source_packages_.insert(PackageOfFile(workspace, file));
      for (const Declaration& type : ClassesOf(workspace, file)) {
        source_classes_.insert(CanonicalName(type.node));
      }
    }
  }

  LibraryEdits Run() && {
    std::set<std::string> spelled;
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      AddQualifiedNames(file, spelled);
      for (const std::string& package : StarImportsOf(workspace_, file)) {
        AddImportedNames(file, package, spelled);
      }
    }
    for (const std::string& dotted : spelled) RestoreClassesIn(dotted);
    for (const Step& step : steps_.all()) {
      if (step.kind == Step::Kind::kMethodName && step.pattern) RestoreMethods(*step.pattern);
    }
    return std::move(edits_);
  }

 private:
  void AddQualifiedNames(uint32_t file, std::set<std::string>& spelled) const {
    for (const NodeId name : workspace_.syntax(file).NamesSpelled(first_words_)) {
      workspace_.budget().Step();
      Node chain = Node(workspace_, {file, name}).parent();
      if (!chain.Is("TypeId") && !chain.Is("Id")) continue;
      while (chain.parent().Is("TypeDot") || chain.parent().Is("Dot")) chain = chain.parent();
      spelled.insert(Dotted(NamesOf(chain)));
    }
  }

  void AddImportedNames(uint32_t file, const std::string& package, std::set<std::string>& spelled) {
    const std::string moved = steps_.FollowPackage(package);
    const bool is_missing =
        !source_packages_.contains(package) && !HasCompiledPackage(library_, package);
    if (is_missing && moved != package && HasCompiledPackage(library_, moved)) {
      edits_.packages.insert(package);
    }
    const auto takes_from_it = [&](const Step& step) { return step.from.package == package; };
    if (moved == package && std::ranges::none_of(steps_.all(), takes_from_it)) return;
    for (const NodeId name : workspace_.syntax(file).names()) {
      workspace_.budget().Step();
      const Node node(workspace_, {file, name});
      if (IsSimple(node)) spelled.insert(package + "." + std::string(node.text()));
    }
  }

  void RestoreClassesIn(const std::string& dotted) {
    for (const ClassName& old : ClassesSpelledBy(dotted)) {
      if (source_classes_.contains(old.canonical())) return;
      const ClassName now = steps_.Follow(old);
      if (now == old || library_.NameOf(old.canonical())) continue;
      // If the recipe moves the new class on, its own uses would be mixed up with these.
      if (!library_.NameOf(now.canonical()) || steps_.Follow(now) != now) continue;
      std::string outer;
      if (old.is_nested()) {
        const bool is_there = library_.NameOf(old.holder()).has_value();
        outer = is_there ? old.holder() : steps_.Follow(old.outer()).canonical();
        if (outer == now.holder() && old.simple() == now.simple()) continue;
      }
      edits_.classes.try_emplace(now.canonical(), LibraryEdits::ClassAlias{old, outer, true});
    }
  }

  void RestoreMethods(const MethodPattern& pattern) {
    const std::optional<std::string> type = pattern.plain_class();
    const std::optional<std::string> name = pattern.plain_name();
    if (!type || !name) return;
    const MethodName old{.holder = ClassName::Parse(*type), .name = *name};
    const std::string holder = steps_.Follow(old.holder).canonical();
    if (holder != *type && library_.NameOf(*type)) return;
    std::vector<std::string> owners = CompiledAncestors(library_, holder);
    owners.insert(owners.begin(), holder);
    std::vector<std::string> renamed;
    for (const std::string& owner : owners) {
      for (const CompiledMember& member : CompiledMembers(library_, owner)) {
        const SymbolParts parts(member.symbol);
        if (parts.parameters && parts.member == *name) return;
        if (IsNewVersionOf(old, parts)) renamed.push_back(member.symbol);
      }
    }
    if (renamed.empty() || !IsSpelled(*name) || DeclaresItsOwn(*name)) return;
    for (const std::string& symbol : renamed) {
      edits_.methods.try_emplace(
          symbol, LibraryEdits::MethodAlias{*name, IsSpelled(SymbolParts(symbol).member)});
    }
  }

  bool IsNewVersionOf(MethodName old, const SymbolParts& method) const {
    if (!method.parameters || steps_.Concern(method.member)) return false;
    std::vector<ClassName>& parameters = old.parameters.emplace();
    for (const std::string& type : *method.parameters) parameters.push_back(ClassName::Parse(type));
    const MethodName now = steps_.FollowUse(std::move(old));
    return !now.has_moved && now.name == method.member;
  }

  bool IsSpelled(const std::string& name) const {
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      if (!workspace_.syntax(file).NamesSpelled({name}).empty()) return true;
    }
    return false;
  }

  // Such a method would be taken for an override of the restored one, and be renamed with it.
  bool DeclaresItsOwn(const std::string& name) const {
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      for (const NodeId node : workspace_.syntax(file).NamesSpelled({name})) {
        const Node parent = Node(workspace_, {file, node}).parent();
        if (parent.Is("MethodDecl") && !HasOverrideAnnotation(parent)) return true;
      }
    }
    return false;
  }

  const Workspace& workspace_;
  const Library& library_;
  const Steps& steps_;
  // Those with which the old names of the steps start.
  Spellings first_words_;
  std::set<std::string> source_packages_;
  std::set<std::string> source_classes_;
  LibraryEdits edits_;
};

}  // namespace

std::vector<Node> ImportClausesOf(const Workspace& workspace, uint32_t file) {
  if (workspace.WhyLeftOut(file)) return {};
  return Node::Root(workspace, file)[kImportsOfFile].children();
}

std::vector<std::string> StarImportsOf(const Workspace& workspace, uint32_t file) {
  std::vector<std::string> packages;
  for (const Node& clause : ImportClausesOf(workspace, file)) {
    if (clause.Is("ImportAll")) packages.push_back(Dotted(NamesOf(clause[0])));
  }
  return packages;
}

std::vector<ClassName> ClassesSpelledBy(const std::string& dotted) {
  std::vector<ClassName> classes = {ClassName::Parse(dotted)};
  while (classes.back().is_nested()) classes.push_back(classes.back().outer());
  std::ranges::reverse(classes);
  return classes;
}

LibraryEdits RestoreOldNames(const Workspace& workspace, const Library& library,
                             const Steps& steps) {
  return Restorer(workspace, library, steps).Run();
}

}  // namespace refsynth::languages::java::migration
