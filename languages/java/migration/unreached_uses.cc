#include "languages/java/migration/unreached_uses.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/binding/ledger.h"
#include "languages/java/migration/old_names.h"

namespace refsynth::languages::java::migration {
namespace {

bool IsDotted(Node node) { return node.Is("TypeDot") || node.Is("Dot"); }

bool NamesMethod(Node name) {
  const Node parent = name.parent();
  if (parent.Is("MethodRef") || parent.Is("GenericRef") || parent.Is("Element")) return true;
  return parent.parent().Is("Call") && parent.parent()[0] == parent;
}

class UnreachedUses {
 public:
  UnreachedUses(const Analysis& analysis, const Steps& steps, Catalog& catalog, Draft& draft)
      : analysis_(analysis),
        workspace_(analysis.workspace()),
        steps_(steps),
        catalog_(catalog),
        draft_(draft) {
    for (const Step& step : steps.all()) {
      const std::optional<std::string> type =
          step.pattern ? step.pattern->plain_class() : std::nullopt;
      if (type && catalog.library().NameOf(*type)) AddSuspect(ClassName::Parse(*type));
    }
  }

  void Run() {
    std::vector<Node> calls;
    for (const UseLock& lock : draft_.locks().uses) {
      workspace_.budget().Step();
      if (lock.kind != UseLock::Kind::kReference) continue;
      if (!lock.target.empty()) {
        if (!SymbolIn(lock.target)) CheckGenerated(lock);
        continue;
      }
      const Node name = Node::Name(workspace_, lock.token);
      if (Has(name, analysis_.properties().soft)) continue;
      if (NamesMethod(name) || name.parent().Is("Imported")) {
        calls.push_back(name);
      } else {
        CheckUnknownClass(name);
      }
    }
    for (const Node& name : calls) CheckUnknownCall(name);
    for (const DeclarationLock& lock : draft_.locks().declarations) CheckOverride(lock);
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      if (workspace_.IsReadOnly(file)) CheckReadOnly(file);
    }
  }

 private:
  bool Has(Node name, uint32_t property) const {
    return analysis_.Has(analysis_.TermAt(name.site()), property);
  }

  void AddSuspect(const ClassName& type) { suspects_.emplace(type.canonical(), type); }

  bool Changes(const MethodName& method) const {
    const MethodName changed = steps_.FollowUse(method);
    return changed.has_moved || changed.name != method.name;
  }

  void CheckUnknownClass(Node name) {
    Node chain = name.parent();
    if (!chain.Is("TypeId") && !chain.Is("Id") && !IsDotted(chain)) return;
    const bool is_first = !IsDotted(chain);
    while (IsDotted(chain.parent()) && !NamesMethod(chain.parent()[1])) chain = chain.parent();
    const std::vector<Node> names = NamesOf(chain);
    if (names.empty()) return;
    const std::string dotted = Dotted(names);
    if (chain.parent().Is("ImportAll") && steps_.FollowPackage(dotted) != dotted) {
      return RefuseAsMissing(name, dotted, steps_.FollowPackage(dotted));
    }
    for (const ClassName& type : ClassesSpelledBy(dotted)) {
      // What comes before the unknown name is bound, and follows the recipe as any other use does.
      const size_t before = std::ranges::find(names, name) - names.begin();
      if (static_cast<size_t>(std::ranges::count(type.canonical(), '.')) < before) continue;
      AddSuspect(type);
      if (steps_.Follow(type) != type)
        return RefuseAsMissing(name, type.canonical(), steps_.Follow(type).canonical());
    }
    if (is_first) CheckUnknownSimpleName(name);
  }

  void CheckUnknownSimpleName(Node name) {
    std::vector<std::string> packages = StarImportsOf(workspace_, name.site().file);
    packages.push_back(PackageOfFile(workspace_, name.site().file));
    for (const std::string& package : packages) {
      const ClassName type{package, std::string(name.text())};
      AddSuspect(type);
      // A step for a whole package says nothing of which names are in it.
      const ClassName moved = steps_.Follow(type);
      if (moved != ClassName{steps_.FollowPackage(package), type.path}) {
        RefuseAsMissing(name, type.canonical(), moved.canonical());
      }
    }
  }

  void RefuseAsMissing(Node name, const std::string& from, const std::string& to) {
    draft_.Refuse(Refusal::Reason::kUnknownReference, name.span(),
                  "the recipe changes " + from + " to " + to + ", but this use of it cannot be " +
                      "bound; put the library that has one of the two on the class path");
  }

  void CheckUnknownCall(Node name) {
    const std::string text(name.text());
    if (!steps_.Concern(text)) return;
    const Identity site =
        analysis_.NameIn(analysis_.TermAt(name.site()), analysis_.properties().site);
    const Catalog::Class* type = catalog_.ClassOf(catalog_.IdOf(analysis_.TargetOf(site)));
    const bool is_closed = type != nullptr && !Has(name, analysis_.properties().lacks);
    if ((type != nullptr && MayBeMemberOf(*type, text)) || (!is_closed && MayBeSuspect(text))) {
      draft_.Refuse(Refusal::Reason::kUnknownReference, name.span(),
                    "a method pattern of the recipe may match " + text + " at " +
                        workspace_.Describe(name.span()) + ", which cannot be bound; is a " +
                        "dependency not on the class path?");
    }
  }

  bool MayBeMemberOf(const Catalog::Class& type, const std::string& name) {
    return std::ranges::any_of(catalog_.AncestorsOf(type), [&](const Catalog::Class* ancestor) {
      return Changes(catalog_.Describe(*ancestor, name, std::nullopt));
    });
  }

  bool MayBeSuspect(const std::string& name) {
    const auto [entry, is_new] = suspected_.try_emplace(name, false);
    if (is_new) {
      entry->second = std::ranges::any_of(suspects_, [&](const auto& suspect) {
        return Changes({.holder = suspect.second, .name = name});
      });
    }
    return entry->second;
  }

  // It may override a method that is missing.
  void CheckOverride(const DeclarationLock& lock) {
    const Node name = Node::Name(workspace_, lock.token);
    const bool lacks = Has(name, analysis_.properties().lacks);
    if ((!lock.faulty && !lacks) || !steps_.Concern(name.text())) return;
    const Catalog::Class* owner = catalog_.ClassOf(lock.owner);
    if (owner == nullptr || !name.parent().Is("MethodDecl")) return;
    const auto is_library_match = [&](const Catalog::Class* type) {
      return !type->token && Changes(catalog_.Describe(*type, lock.spelling, std::nullopt));
    };
    if (lacks ? MayBeSuspect(lock.spelling)
              : !Has(name, analysis_.properties().overrides) &&
                    std::ranges::any_of(catalog_.AncestorsOf(*owner), is_library_match)) {
      draft_.Refuse(Refusal::Reason::kUnknownReference, lock.token,
                    lock.spelling + " at " + workspace_.Describe(lock.token) + " may override a " +
                        "method that the recipe changes, and that is missing; put its library on "
                        "the class path");
    }
  }

  // Such as a record's accessor, or a getter that Lombok makes.
  void CheckGenerated(const UseLock& lock) {
    const Catalog::Class* owner = lock.signature.empty() ? nullptr : catalog_.OwnerOf(lock.target);
    if (owner == nullptr) return;
    const std::string name(Node::Name(workspace_, lock.token).text());
    if (!steps_.Concern(name)) return;
    const Catalog::Member* member = catalog_.MemberOf(lock.target);
    if (member == nullptr || member->parameters) return;
    if (!Changes(catalog_.Describe(*owner, name, std::nullopt))) return;
    draft_.Refuse(Refusal::Reason::kUnreachable, lock.token,
                  owner->name.canonical() + "#" + name + " is generated from " + member->name +
                      ", so a recipe cannot change it; use `refsynth rename` on that");
  }

  // The engine looks after the uses of the program's own declarations there.
  void CheckReadOnly(uint32_t file) {
    for (const NodeId node : workspace_.syntax(file).names()) {
      workspace_.budget().Step();
      const Node name(workspace_, {file, node});
      const TermId token = analysis_.TermAt(name.site());
      if (!analysis_.bindings().IsReference(token) || Has(name, analysis_.properties().soft))
        continue;
      const std::string id = catalog_.IdOf(analysis_.TargetOf(analysis_.bindings().Of(token)));
      if (!SymbolIn(id)) continue;
      const Catalog::Class* type = catalog_.ClassOf(id);
      const Catalog::Member* member = steps_.Concern(name.text()) ? catalog_.MemberOf(id) : nullptr;
      if (type != nullptr ? steps_.Follow(type->name) != type->name
                          : member != nullptr && member->parameters &&
                                Changes(catalog_.Describe(*member->owner, std::string(name.text()),
                                                          member->parameters))) {
        draft_.Refuse(Refusal::Reason::kUnreachable, name.span(),
                      "the recipe would change " + workspace_.program().files[file].name +
                          ", which is read-only; change what it is made from first");
        return;
      }
    }
  }

  const Analysis& analysis_;
  const Workspace& workspace_;
  const Steps& steps_;
  Catalog& catalog_;
  Draft& draft_;
  // The classes that an unknown call may go to: those that are missing, and those of the patterns.
  std::map<std::string, ClassName> suspects_;
  std::map<std::string, bool> suspected_;
};

}  // namespace

void RefuseUnreachedUses(const Analysis& analysis, const Steps& steps, Catalog& catalog,
                         Draft& draft) {
  UnreachedUses(analysis, steps, catalog, draft).Run();
}

}  // namespace refsynth::languages::java::migration
