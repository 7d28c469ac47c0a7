#include "languages/java/editing/access.h"

#include <array>
#include <map>

#include "languages/java/editing/layout.h"

namespace refsynth::languages::java {
namespace {

enum Level : uint8_t { kPrivate, kPackage, kProtected, kPublic };
constexpr std::array<std::string_view, 4> kAccessTerms = {"IsPrivate", "IsPackage", "IsProtected",
                                                          "IsPublic"};
constexpr std::array<std::string_view, 4> kAccessKeywords = {"private", "", "protected", "public"};

Level LevelOf(const Declaration& declaration) {
  const std::optional<Node> modifiers = declaration.modifiers();
  if (!modifiers) return kPublic;
  return static_cast<Level>(std::ranges::find(kAccessTerms, (*modifiers)[0].text()) -
                            kAccessTerms.begin());
}

Node TopLevelAround(Node node) {
  while (!node.parent().parent().Is("File")) node = node.parent();
  return node;
}

class Widener {
 public:
  explicit Widener(LockJudge& judge)
      : judge_(judge), analysis_(judge.analysis()), workspace_(analysis_.workspace()) {}

  void ForUse(const OpenLock& lock) {
    const TermId token = analysis_.TokenAt(lock.name);
    const PropertyIds& properties = analysis_.properties();
    const std::optional<Declaration> target = Declared(lock.target);
    // An import that nothing uses is dropped, and Javadoc needs no access.
    if (!target || analysis_.Has(token, properties.soft) ||
        analysis_.Has(token, properties.droppable))
      return;
    const Node use = Node::Name(workspace_, lock.name);
    const bool is_inherited =
        !lock.locked->instance.empty() && lock.locked->kind == UseLock::Kind::kReference;
    if (LevelOf(*target) != kProtected) {
      Require(*target, std::min(NeededAt(use, *target), is_inherited ? kProtected : kPublic));
    } else if (Explain(judge_.analysis(), lock).find(" is protected ") != std::string::npos) {
      Require(*target, kPublic);
    }
    // An import or a qualifier has to name the classes around it.
    const bool needs_owners =
        IsSimple(use) && (target->kind == Declaration::Kind::kClass || target->is_static());
    for (auto outer = OwnerOf(*target); outer && needs_owners; outer = OwnerOf(*outer))
      RequireClass(use, *outer);
    if (const auto site = Declared(judge_.ledger().TargetOf(lock.locked->site)))
      RequireClass(use, *site);
  }

  // A method with package access is overridden only within its package.
  void ForOverrides() {
    for (const auto& [method_id, other_id] : judge_.ledger().overrides()) {
      const std::optional<Declaration> other = Declared(judge_.ledger().TargetOf(other_id));
      const std::optional<Span> method = judge_.ledger().TargetOf(method_id).name;
      if (!other || !method || other->kind != Declaration::Kind::kMethod) continue;
      if (NeededAt(Node::Name(workspace_, *method), *other) == kPublic) Require(*other, kProtected);
    }
    for (bool grows = !needed_.empty(); grows;) {
      grows = false;
      for (const auto& [method_id, other_id] : judge_.ledger().overrides()) {
        const auto other = needed_.find(judge_.ledger().TargetOf(other_id).name.value_or(Span{}));
        const std::optional<Span> name = judge_.ledger().TargetOf(method_id).name;
        if (other == needed_.end() || !name) continue;
        // It may be that of an anonymous class.
        const Node method = Node::Name(workspace_, *name);
        if (method.parent().Is("MethodDecl")) {
          grows |=
              Require({Declaration::Kind::kMethod, method, method.parent()}, other->second.level);
        }
      }
    }
  }

  Editor::Widening Finish() const {
    Editor::Widening widening;
    // Fields that are declared together have one access.
    std::map<Site, Level> by_node;
    for (const auto& [name, need] : needed_) {
      widening.access[name] =
          need.level == kPackage ? "package-private" : kAccessKeywords[need.level];
      by_node[need.node] = std::max(by_node[need.node], need.level);
    }
    std::map<uint32_t, Layout> layouts;
    for (const auto& [node, level] : by_node) {
      const Layout& layout = layouts.try_emplace(node.file, workspace_, node.file).first->second;
      for (Replacement& edit :
           layout.ChangeModifiers({workspace_, node}, {std::string(kAccessKeywords[level])})) {
        if (!edit.range.empty() || !edit.text.empty())
          widening.changes[node.file].push_back(std::move(edit));
      }
    }
    return widening;
  }

 private:
  struct Need {
    Site node;
    Level level = kPrivate;
  };

  std::optional<Declaration> Declared(const Target& target) const {
    return target.name ? DeclarationAt(Node::Name(workspace_, *target.name)) : std::nullopt;
  }

  static std::optional<Declaration> OwnerOf(const Declaration& member) {
    return member.owner ? DeclarationAt((*member.owner)[2]) : std::nullopt;
  }

  Level NeededAt(Node use, const Declaration& target) const {
    if (TopLevelAround(use) == TopLevelAround(target.name)) return kPrivate;
    return PackageOfFile(workspace_, use.site().file) ==
                   PackageOfFile(workspace_, target.name.site().file)
               ? kPackage
               : kPublic;
  }

  void RequireClass(Node use, const Declaration& type) {
    if (type.kind == Declaration::Kind::kClass && LevelOf(type) != kProtected)
      Require(type, NeededAt(use, type));
  }

  bool Require(const Declaration& declaration, Level level) {
    if (level <= LevelOf(declaration)) return false;
    Need& need = needed_[declaration.name.span()];
    if (level <= need.level) return false;
    need = {declaration.node.site(), level};
    return true;
  }

  LockJudge& judge_;
  const Analysis& analysis_;
  const Workspace& workspace_;
  std::map<Span, Need> needed_;
};

}  // namespace

bool MayImport(const Workspace& workspace, const Target& target, uint32_t file) {
  if (!target.name) return true;
  const bool is_near =
      PackageOfFile(workspace, file) == PackageOfFile(workspace, target.name->file);
  for (auto at = DeclarationAt(Node::Name(workspace, *target.name)); at;
       at = at->owner ? DeclarationAt((*at->owner)[2]) : std::nullopt) {
    if (LevelOf(*at) < (is_near ? kPackage : kPublic)) return false;
  }
  return true;
}

Editor::Widening WidenAccess(LockJudge& judge, const std::vector<LockJudge::Broken>& broken) {
  Widener widener(judge);
  for (const auto& [lock, fault] : broken) widener.ForUse(*lock);
  widener.ForOverrides();
  return widener.Finish();
}

}  // namespace refsynth::languages::java
