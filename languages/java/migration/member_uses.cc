#include "languages/java/migration/member_uses.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/binding/ledger.h"
#include "languages/java/editing/source_symbols.h"
#include "languages/java/migration/class_changes.h"
#include "languages/java/migration/old_names.h"
#include "languages/java/migration/static_targets.h"

namespace refsynth::languages::java::migration {
namespace {

using Member = Catalog::Member;

// A use that has to find another member.
struct Redirection {
  UseLock* lock;
  Node token;
  const Member* member;
  // The class in which the member was found, and the one to look in now; null if that is made up.
  const Catalog::Class* from;
  const Catalog::Class* to;
  std::string name;
  // The class of a call that becomes a static one.
  std::optional<PlanPiece> static_target;

  bool is_import() const { return token.parent().Is("Imported"); }
  bool is_alone() const { return token.parent().Is("Id"); }
};

// What a redirected use could reach.
struct Choice {
  // The id of the member that corresponds to the old one; empty if none does.
  std::string best;
  // The new class has other overloads than the old one had, so the arguments have to decide.
  bool is_open = false;
};

class MemberUses {
 public:
  MemberUses(const Analysis& analysis, const Steps& steps, Catalog& catalog,
             Destinations& destinations, MethodNames& names, Draft& draft)
      : analysis_(analysis),
        steps_(steps),
        catalog_(catalog),
        destinations_(destinations),
        names_(names),
        draft_(draft) {}

  void Run() {
    std::vector<Redirection> redirections;
    for (UseLock& lock : draft_.locks().uses) {
      draft_.workspace().budget().Step();
      if (lock.kind == UseLock::Kind::kCall) PlanImplicitCall(lock);
      if (lock.kind != UseLock::Kind::kReference) continue;
      if (std::optional<Redirection> use = Redirect(lock)) redirections.push_back(std::move(*use));
    }
    for (const Redirection& use : redirections) {
      if (use.is_import() && use.static_target) moved_imports_.insert(KeyOf(use.token));
    }
    // Backwards, so that a call is met before the names in its receiver, which it may overwrite.
    for (size_t index = redirections.size(); index-- > 0;) {
      if (!draft_.IsReleased(*redirections[index].lock)) Apply(redirections[index]);
    }
    for (const auto& [file, names] : new_imports_) PlanStaticImports(file, names, draft_);
  }

 private:
  using NameInFile = std::pair<uint32_t, std::string>;
  static NameInFile KeyOf(Node token) { return {token.site().file, std::string(token.text())}; }

  bool IsReplacedAt(const Catalog::Class* type, Span use) {
    return type != nullptr && destinations_.IsReplaced(*type) && !IsWithin(*type, use);
  }

  // Whether the arguments of a library's method or constructor will have other types than it takes.
  bool TakesReplacedClass(const std::string& id) {
    const std::optional<std::string_view> symbol = SymbolIn(id);
    if (!symbol) return false;
    const auto [entry, is_new] = takes_replaced_.try_emplace(id, false);
    if (!is_new) return entry->second;
    for (const std::string& type :
         SymbolParts(*symbol).parameters.value_or(std::vector<std::string>())) {
      const Catalog::Class* element = catalog_.ClassOf(LibraryId(type.substr(0, type.find('['))));
      if (element == nullptr || steps_.Follow(element->name) == element->name) continue;
      if (destinations_.Find(steps_.Follow(element->name)) == nullptr) continue;
      if (destinations_.IsReplaced(*element)) entry->second = true;
    }
    return entry->second;
  }

  // The constructors of another class are chosen anew.
  void PlanImplicitCall(UseLock& lock) {
    const Catalog::Class* owner = catalog_.OwnerOf(lock.target);
    if (owner == nullptr) owner = catalog_.ClassOf(lock.target);
    if (IsReplacedAt(owner, lock.token) || TakesReplacedClass(lock.target)) {
      draft_.Release(lock);
    } else if (SymbolIn(lock.target) && steps_.Concern(SymbolParts(lock.target).member)) {
      // An annotation's `value` need not be written.
      const Member* element = catalog_.MemberOf(lock.target);
      if (element == nullptr) return;
      const std::string& name = names_.FollowUse(*element, element->name).name;
      if (names_.NameOf(*element) == name) return;
      for (const Member* other : names_.Replacements(*element, *element->owner, name)) {
        lock.target = other->id;
      }
    }
  }

  std::optional<Redirection> Redirect(UseLock& lock) {
    const Catalog::Class* owner = catalog_.OwnerOf(lock.target);
    if (owner == nullptr) return std::nullopt;
    // A library's subclass still has its old supertypes.
    const Catalog::Class* site = catalog_.ClassOf(lock.site);
    const bool site_decides = site != nullptr && (!site->token || IsReplacedAt(site, lock.token));
    const Catalog::Class* from = site_decides ? site : owner;
    const bool is_replaced = IsReplacedAt(from, lock.token);
    const bool is_retyped = is_replaced || TakesReplacedClass(lock.target);
    const Node token = Node::Name(draft_.workspace(), lock.token);
    if (!is_retyped && !steps_.Concern(token.text())) return std::nullopt;
    const Member* member = catalog_.MemberOf(lock.target);
    if (member == nullptr || (member->token && !member->parameters &&
                              (IsCalled(token) || token.text() != member->name))) {
      if (is_replaced && !token.parent().Is("Id")) draft_.Release(lock);
      return std::nullopt;
    }
    const MethodName& call = names_.FollowUse(*member, std::string(token.text()));
    Redirection use{
        &lock, token, member, from, is_replaced ? destinations_.Of(*from).type : from, call.name};
    if (call.has_moved && !IsSoft(token)) return RedirectToStatic(std::move(use), call);
    if (use.is_alone()) staying_.insert(KeyOf(token));
    if (use.is_alone() && member->is_static && CountAround(token, member->name) == 0) {
      draft_.plan().imported_uses.insert(lock.token);
    }
    const std::string& declared = names_.NameOf(*member);
    // A step that leaves a method's definition alone leaves its file alone too.
    const bool is_beside_it = member->token && member->token->site().file == lock.token.file;
    if (!is_replaced && (call.has_moved || call.name == token.text() || is_beside_it))
      use.name = declared;
    if (use.to != nullptr && (is_retyped || use.name != declared)) return use;
    if (declared != token.text()) draft_.Respell(lock, declared);
    return std::nullopt;
  }

  std::optional<Redirection> RedirectToStatic(Redirection use, const MethodName& call) {
    // The old class may stand in for the new one, although no use names it.
    destinations_.Of(*use.member->owner);
    use.static_target = StaticTargetFor(*use.member, call.holder, destinations_, draft_);
    use.to = destinations_.Find(call.holder);
    if (use.to != nullptr) destinations_.MakeVisible(*use.to, use.token.site().file);
    if (use.static_target) return use;
    draft_.Refuse(Refusal::Reason::kUnreachable, use.token.span(),
                  use.member->name + " would be called on " + call.holder.canonical() +
                      ", which is neither in the program nor on the class path; add it, or change "
                      "the recipe");
    return std::nullopt;
  }

  bool IsSoft(Node token) const {
    return analysis_.Has(analysis_.TermAt(token.site()), analysis_.properties().soft);
  }

  bool IsCalled(Node token) const {
    return analysis_.Has(analysis_.TermAt(token.site()), analysis_.properties().signature);
  }

  const Choice& Choose(const Redirection& use) {
    const auto [entry, is_new] = choices_.try_emplace({use.member, use.to, use.name});
    Choice& choice = entry->second;
    if (!is_new) return choice;
    std::vector<const Member*> members;
    if (use.to != nullptr) members = names_.Replacements(*use.member, *use.to, use.name);
    if (use.static_target) {
      std::erase_if(members, [](const Member* other) { return !other->is_static; });
      if (members.empty() && !use.member->token && !use.static_target->target.name) {
        const MethodName& call = names_.FollowUse(*use.member, std::string(use.token.text()));
        choice.best =
            MakeUpStaticMethod(*use.member, use.static_target->target.symbol, call, draft_);
        return choice;
      }
    }
    std::set<std::vector<std::string>> old_overloads;
    for (const Member* other : names_.Named(*use.from, use.member->name)) {
      old_overloads.insert(names_.ParametersWantedFor(*other));
    }
    const std::vector<std::string> wanted = names_.ParametersWantedFor(*use.member);
    for (const Member* other : members) {
      const std::vector<std::string> parameters = names_.ParametersOf(*other);
      if (members.size() == 1 || parameters == wanted) choice.best = other->id;
      if (members.size() > 1 && !old_overloads.contains(parameters)) choice.is_open = true;
    }
    choice.is_open = choice.is_open || choice.best.empty();
    return choice;
  }

  void Apply(const Redirection& use) {
    const Choice& choice = Choose(use);
    if (use.static_target && !use.is_alone() && !use.is_import()) {
      PlanStaticReceiver(analysis_, use.token, *use.member, *use.static_target, draft_);
    }
    if (use.is_import()) return ApplyToImport(use, choice);
    const bool is_imported = use.is_alone() && CountAround(use.token, use.name) == 0;
    if (is_imported) draft_.plan().imported_uses.insert(use.token.span());
    if (is_imported && use.static_target && !choice.is_open) ImportPastStar(use);
    if (!choice.is_open || (IsSoft(use.token) && !choice.best.empty()))
      return Retarget(use, choice.best);
    const std::string name = draft_.workspace().Spell(use.token.site().file, use.name);
    if (!use.is_alone() || IsSafeAlone(use)) {
      draft_.Overwrite(use.token.span(), {.text = name});
      if (is_imported) RewriteImportsFor(use);
    } else if (use.static_target) {
      draft_.Release(*use.lock);
      draft_.plan().splices.push_back(
          {use.token.span(), {*use.static_target, {.text = "." + name}}});
    } else if (!choice.best.empty()) {
      Retarget(use, choice.best);
    } else {
      RefuseAsLacking(use);
    }
  }

  void ImportPastStar(const Redirection& use) {
    const ClassName& holder = names_.FollowUse(*use.member, std::string(use.token.text())).holder;
    if (use.name != use.token.text() || moved_imports_.contains(KeyOf(use.token)) ||
        holder.package.empty() || destinations_.Of(*use.member->owner).name == holder) {
      return;
    }
    new_imports_[use.token.site().file].insert(holder.canonical() + "." + use.name);
  }

  // The repair would find the released name still bound to the old class, and drop the new import.
  void RewriteImportsFor(const Redirection& use) {
    for (const Node& clause : ImportClausesOf(draft_.workspace(), use.token.site().file)) {
      const bool is_single = clause.Is("ImportStatic") && clause[0][1].text() == use.token.text();
      if (!is_single && (use.static_target || !clause.Is("ImportAllStatic"))) continue;
      const Node holder = is_single ? clause[0][0] : clause[0];
      const Identity old = analysis_.bindings().Of(analysis_.TermAt(LastName(holder).site()));
      const Catalog::Class* type = catalog_.ClassOf(catalog_.IdOf(analysis_.TargetOf(old)));
      if (type == nullptr) continue;
      const ClassName name =
          use.static_target ? names_.FollowUse(*use.member, std::string(use.token.text())).holder
                            : destinations_.Of(*type).name;
      // A class with another simple name is unbound by then, since its uses follow that first.
      const bool stays_bound = use.static_target || name.simple() == type->name.simple();
      if (stays_bound && name != type->name && rewritten_.insert(holder.span()).second) {
        draft_.Overwrite(holder.span(), {.text = name.canonical()});
      }
    }
  }

  // An import stands for all overloads, so any will do.
  void ApplyToImport(const Redirection& use, const Choice& choice) {
    if (!choice.best.empty()) return Retarget(use, choice.best);
    if (use.to == nullptr) return RefuseAsLacking(use);
    for (const Member* member : names_.Named(*use.to, use.name)) {
      if (member->is_static) return Retarget(use, member->id);
    }
    RefuseAsLacking(use);
  }

  void RefuseAsLacking(const Redirection& use) {
    draft_.Refuse(Refusal::Reason::kUnreachable, use.token.span(),
                  "no member " + use.name + " of " +
                      destinations_.Of(use.to != nullptr ? *use.to : *use.from).name.canonical() +
                      " corresponds to " + use.member->owner->name.canonical() + "#" +
                      use.member->name + "; add a step for it");
  }

  void Retarget(const Redirection& use, const std::string& id) {
    use.lock->target = id;
    if (use.name != use.token.text()) draft_.Respell(*use.lock, use.name);
    // Otherwise a namesake in the new class would pass for it, because of the changed type.
    use.lock->site.clear();
    if (!use.static_target) return;
    use.lock->instance.clear();
    use.lock->signature.clear();
    use.lock->dispatch = UseLock::Dispatch::kNone;
  }

  // Whether a simple name without a lock can reach nothing but members of the new class.
  bool IsSafeAlone(const Redirection& use) {
    if (use.static_target) {
      return CountAround(use.token, use.name) == 0 && moved_imports_.contains(KeyOf(use.token)) &&
             !staying_.contains(KeyOf(use.token)) && !IsImportedAlready(use);
    }
    if (use.to == nullptr || names_.Replacements(*use.member, *use.to, use.name).empty())
      return false;
    if (CountAround(use.token, use.member->name) != 0) return CountAround(use.token, use.name) == 1;
    return CountAround(use.token, use.name) == 0 && !IsImportedAlready(use);
  }

  bool IsImportedAlready(const Redirection& use) const {
    const uint32_t file = use.token.site().file;
    const Workspace& workspace = draft_.workspace();
    return use.name != use.token.text() &&
           std::ranges::any_of(workspace.syntax(file).NamesSpelled({use.name}), [&](NodeId name) {
             return Node(workspace, {file, name}).parent().Is("Imported");
           });
  }

  // How many classes around the token have such a member, before the recipe or after it.
  size_t CountAround(Node token, const std::string& name) {
    const auto declares_it = [&](const Catalog::Class* type) {
      const Catalog::Class* other = destinations_.Of(*type).type;
      const std::vector<Member>& members = catalog_.MembersOf(*type);
      return std::ranges::any_of(members,
                                 [&](const Member& member) {
                                   return member.name == name ||
                                          (member.token && names_.NameOf(member) == name);
                                 }) ||
             (other != nullptr && other != type && !names_.Named(*other, name).empty());
    };
    return std::ranges::count_if(catalog_.ClassesAround(token), [&](const Catalog::Class* type) {
      const auto [entry, is_new] = has_member_.try_emplace({type, name}, false);
      if (is_new) entry->second = std::ranges::any_of(catalog_.AncestorsOf(*type), declares_it);
      return entry->second;
    });
  }

  const Analysis& analysis_;
  const Steps& steps_;
  Catalog& catalog_;
  Destinations& destinations_;
  MethodNames& names_;
  Draft& draft_;
  std::unordered_map<std::string, bool> takes_replaced_;
  std::map<std::pair<const Catalog::Class*, std::string>, bool> has_member_;
  std::map<std::tuple<const Member*, const Catalog::Class*, std::string>, Choice> choices_;
  // The static imports that go to another class, and the simple names that have a use that does
  // not.
  std::set<NameInFile> moved_imports_;
  std::set<NameInFile> staying_;
  std::set<Span> rewritten_;
  std::map<uint32_t, std::set<std::string>> new_imports_;
};

}  // namespace

void PlanMemberUses(const Analysis& analysis, const Steps& steps, Catalog& catalog,
                    Destinations& destinations, MethodNames& names, Draft& draft) {
  MemberUses(analysis, steps, catalog, destinations, names, draft).Run();
}

}  // namespace refsynth::languages::java::migration
