#include "engine/binding/relations.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/repair/refusals.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

using Pairs = std::vector<Relations::Pair>;

void SortPairs(Pairs& pairs) {
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
}

Pairs Without(const Pairs& all, const Pairs& some) {
  Pairs rest;
  std::set_difference(all.begin(), all.end(), some.begin(), some.end(), std::back_inserter(rest));
  return rest;
}

}  // namespace

Relations::Relations(const Workspace& workspace, const Analysis& analysis, const Focus* focus) {
  const Terms& terms = analysis.solver().terms();
  const PropertyIds& properties = workspace.language().properties;
  const auto target_in = [&](TermId value) {
    return analysis.TargetOf(DeclarationIn(terms, value));
  };
  const auto add_join = [&](TermId pair) {
    if (terms.Arity(pair) != 2) return;
    const TermId first = TokenOf(terms, terms.Argument(pair, 0));
    if (first == 0 || !terms.IsToken(first)) return;
    if (focus != nullptr && !focus->contains(terms.Text(first))) return;
    overrides_.emplace_back(target_in(first), target_in(terms.Argument(pair, 1)));
  };
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    const Syntax& syntax = workspace.syntax(file);
    for (const NodeId name : focus != nullptr ? syntax.NamesSpelled(*focus) : syntax.names()) {
      const TermId token = analysis.TermAt({file, name});
      ForEachFact(terms, token, properties.overrides, [&](TermId other) {
        overrides_.emplace_back(target_in(token), target_in(other));
      });
      if (const TermId twin = analysis.Property(token, properties.duplicate)) {
        duplicates_.emplace_back(target_in(token), target_in(twin));
      }
    }
    if (properties.joins == kNoFact) continue;
    for (const NodeId name : syntax.names()) {
      ForEachFact(terms, analysis.TermAt({file, name}), properties.joins, add_join);
    }
  }
  std::erase_if(overrides_, [](auto& pair) { return !pair.first.known(); });
  Index();
}

Relations::Relations(std::vector<Pair> overrides) : overrides_(std::move(overrides)) { Index(); }

void Relations::Index() {
  SortPairs(overrides_);
  SortPairs(duplicates_);
  overridden_.clear();
  for (const auto& [method, other] : overrides_) {
    if (other.known()) overridden_.emplace(other, method);
  }
}

std::vector<Relations::Pair> Relations::OverridesMissingFrom(const Relations& other) const {
  return Without(overrides_, other.overrides_);
}

void Relations::Move(const Revisions& revisions) {
  for (Pairs* pairs : {&overrides_, &duplicates_}) {
    for (Pair& pair : *pairs) {
      for (std::optional<Span>* name : {&pair.first.name, &pair.second.name}) {
        if (*name) *name = Forward(revisions, **name);
      }
    }
  }
  Index();
}

std::vector<Target> Relations::FamilyOf(const Target& declaration) const {
  std::vector<Target> family = {declaration};
  std::set<Target> seen = {declaration};
  const auto add = [&](const Target& member) {
    if (seen.insert(member).second) family.push_back(member);
  };
  for (size_t next = 0; next < family.size(); ++next) {
    const Target member = family[next];
    auto above = std::lower_bound(overrides_.begin(), overrides_.end(), Pair{member, {}});
    for (; above != overrides_.end() && above->first == member; ++above) add(above->second);
    // All that override one library declaration have nothing else in common.
    if (!member.name) continue;
    for (auto [below, end] = overridden_.equal_range(member); below != end; ++below)
      add(below->second);
  }
  return family;
}

std::vector<std::vector<Target>> Relations::Families() const {
  std::vector<std::vector<Target>> families;
  std::set<Target> placed;
  for (const Pair& pair : overrides_) {
    if (placed.contains(pair.first)) continue;
    families.push_back(FamilyOf(pair.first));
    placed.insert(families.back().begin(), families.back().end());
  }
  return families;
}

std::vector<Refusal> Relations::RefuseChanges(const Workspace& workspace,
                                              const Relations& after) const {
  const Refusals wording(workspace);
  std::vector<Refusal> refusals;
  for (const auto& [declaration, twin] : Without(after.duplicates_, duplicates_)) {
    refusals.push_back(wording.Duplicate(declaration, twin));
  }
  for (const auto& [method, other] : after.OverridesMissingFrom(*this)) {
    refusals.push_back(wording.OverrideChanged(method, other, true));
  }
  for (const auto& [method, other] : OverridesMissingFrom(after)) {
    refusals.push_back(wording.OverrideChanged(method, other, false));
  }
  return refusals;
}

}  // namespace refsynth
