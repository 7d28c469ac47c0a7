#include "languages/java/migration/method_names.h"

#include <algorithm>
#include <set>

#include "engine/binding/ledger.h"
#include "engine/binding/relations.h"

namespace refsynth::languages::java::migration {

void MethodNames::PlanDeclarations(const Analysis& analysis) {
  const Workspace& workspace = draft_.workspace();
  const auto has_pattern = [](const Step& step) { return step.pattern.has_value(); };
  if (std::ranges::none_of(steps_.all(), has_pattern)) return;
  Focus focus;
  std::vector<Span> methods;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    for (const NodeId name : workspace.syntax(file).names()) {
      const Node token(workspace, {file, name});
      if (!analysis.Has(analysis.TermAt(token.site()), analysis.properties().owner)) continue;
      if (!steps_.Concern(token.text()) || !token.parent().Is("MethodDecl")) continue;
      focus.emplace(token.text());
      methods.push_back(token.span());
    }
  }
  const Relations relations(analysis, &focus);
  for (const Span method : methods) {
    if (names_.contains(catalog_.MemberOf(catalog_.IdOf({method})))) continue;
    std::vector<const Member*> family;
    for (const Target& target : relations.FamilyOf({method})) {
      if (const Member* member = catalog_.MemberOf(catalog_.IdOf(target))) family.push_back(member);
    }
    if (!family.empty()) PlanFamily(family);
  }
  RetargetOverrides();
}

void MethodNames::PlanFamily(const std::vector<const Member*>& family) {
  const std::string& old_name = family.front()->name;
  std::vector<MethodName> all;
  std::vector<MethodName> compiled;
  for (const Member* member : family) {
    all.push_back(catalog_.Describe(*member->owner, old_name, member->parameters));
    if (!member->token) compiled.push_back(all.back());
  }
  std::string name = steps_.FollowFamily(all);
  const bool follows_library = !compiled.empty() && steps_.FollowFamily(compiled) == name;
  for (const Member* member : family) {
    // What the library no longer has cannot be overridden, whatever the step says of definitions.
    if (!member->token && name == old_name && NameOf(*member) != member->name)
      name = NameOf(*member);
  }
  for (const Member* member : family) {
    if (!member->token || !member->parameters || names_.contains(member)) continue;
    names_[member] = name;
    if (name == old_name) continue;
    const Span span = member->token->span();
    draft_.plan().Replace(span, draft_.workspace().Spell(span.file, name));
    if (follows_library) following_.emplace(span, name);
  }
}

// A renamed method must override just what its locks say.
void MethodNames::RetargetOverrides() {
  for (UseLock& lock : draft_.locks().uses) {
    if (lock.kind != UseLock::Kind::kOverride || !SymbolIn(lock.target)) continue;
    const auto name = following_.find(lock.token);
    const Member* overridden = name == following_.end() ? nullptr : catalog_.MemberOf(lock.target);
    if (overridden == nullptr) continue;
    if (NameOf(*overridden) == name->second && !destinations_.IsReplaced(*overridden->owner))
      continue;
    for (const Member* other : Counterparts(*overridden, name->second)) {
      draft_.Release(lock);
      draft_.Add({lock.token, lock.kind, other->id});
    }
  }
}

std::vector<const MethodNames::Member*> MethodNames::Counterparts(const Member& overridden,
                                                                  const std::string& name) {
  std::vector<const Member*> found;
  const Catalog::Class* owner = destinations_.Of(*overridden.owner).type;
  if (owner == nullptr) return found;
  const std::vector<std::string> parameters = ParametersWantedFor(overridden);
  for (const Catalog::Class* ancestor : catalog_.AncestorsOf(*owner)) {
    for (const Member& other : catalog_.MembersOf(*ancestor)) {
      if (other.parameters && !other.is_static && (other.token || other.name == name) &&
          NameOf(other) == name && ParametersOf(other) == parameters) {
        found.push_back(&other);
      }
    }
  }
  return found;
}

const std::string& MethodNames::NameOf(const Member& member) {
  if (member.token) {
    const auto found = names_.find(&member);
    return found == names_.end() ? member.name : found->second;
  }
  // While this is decided the member has its own name, which is right for two that swap names.
  const auto [entry, is_new] = names_.try_emplace(&member, member.name);
  std::string& name = entry->second;
  if (is_new && member.parameters && steps_.Concern(member.name)) name = DecideCompiledName(member);
  return name;
}

std::string MethodNames::DecideCompiledName(const Member& member) {
  for (const Catalog::Class* ancestor : catalog_.AncestorsOf(*member.owner)) {
    for (const Member& other : catalog_.MembersOf(*ancestor)) {
      if (&other != &member && other.name == member.name && other.parameters == member.parameters &&
          NameOf(other) != other.name) {
        return NameOf(other);
      }
    }
  }
  const MethodName& use = FollowUse(member, member.name);
  if (use.has_moved || use.name == member.name || destinations_.IsReplaced(*member.owner) ||
      !Replacements(member, *member.owner, use.name).empty()) {
    return member.name;
  }
  const std::string symbol(SymbolIn(member.id).value_or(""));
  draft_.library_edits().methods.try_emplace(symbol, LibraryEdits::MethodAlias{use.name});
  draft_.Note(use.holder.canonical() + "#" + use.name + " is not on the class path; it was not " +
              "checked that it exists and is like " + symbol);
  return use.name;
}

const MethodName& MethodNames::FollowUse(const Member& member, const std::string& spelled) {
  const auto [entry, is_new] = uses_.try_emplace({&member, spelled}, MethodName{.name = spelled});
  if (is_new && member.parameters && steps_.Concern(spelled)) {
    entry->second = steps_.FollowUse(catalog_.Describe(*member.owner, spelled, member.parameters));
  }
  return entry->second;
}

std::vector<const MethodNames::Member*> MethodNames::Named(const Catalog::Class& type,
                                                           const std::string& name) {
  std::vector<const Member*> found;
  std::set<std::optional<std::vector<std::string>>> signatures;
  for (const Catalog::Class* ancestor : catalog_.AncestorsOf(type)) {
    for (const Member& member : catalog_.MembersOf(*ancestor)) {
      draft_.workspace().budget().Step();
      // A library's method is asked for its new name only once it is used.
      const bool may_have_it = member.token || member.name == name;
      if (may_have_it && NameOf(member) == name && signatures.insert(member.parameters).second) {
        found.push_back(&member);
      }
    }
  }
  return found;
}

std::vector<const MethodNames::Member*> MethodNames::Replacements(const Member& member,
                                                                  const Catalog::Class& type,
                                                                  const std::string& name) {
  std::vector<const Member*> found = Named(type, name);
  std::erase_if(found, [&](const Member* other) {
    if (!member.parameters || !other->parameters) {
      return member.parameters.has_value() != other->parameters.has_value();
    }
    return !member.is_variadic && !other->is_variadic &&
           member.parameters->size() != other->parameters->size();
  });
  return found;
}

std::vector<std::string> MethodNames::ParametersWantedFor(const Member& member) {
  std::vector<std::string> types = member.parameters.value_or(std::vector<std::string>());
  for (std::string& type : types) type = steps_.Follow(catalog_.NameOfType(type)).canonical();
  return types;
}

std::vector<std::string> MethodNames::ParametersOf(const Member& member) {
  if (member.token) return ParametersWantedFor(member);
  std::vector<std::string> types = member.parameters.value_or(std::vector<std::string>());
  for (std::string& type : types) {
    const Catalog::Class* element = catalog_.ClassOf(LibraryId(type.substr(0, type.find('['))));
    const ClassName name = steps_.Follow(catalog_.NameOfType(type));
    // A class that stands in for another takes the signatures that mention it along.
    if (element != nullptr && name.canonical() != type && !destinations_.IsReplaced(*element)) {
      type = name.canonical();
    }
  }
  return types;
}

}  // namespace refsynth::languages::java::migration
