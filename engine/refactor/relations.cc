#include "engine/refactor/relations.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/refactor/refusals.h"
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

Relations::Relations(const Workspace& workspace, const Analysis& analysis, const Focus& focus) {
  const Terms& terms = analysis.solver().terms();
  const PropertyIds& properties = workspace.language().properties;
  const auto target_in = [&](TermId value) {
    return analysis.TargetOf(DeclarationIn(terms, value));
  };
  const auto add_join = [&](TermId pair) {
    if (terms.Arity(pair) != 2) return;
    const TermId first = TokenOf(terms, terms.Argument(pair, 0));
    if (first == 0 || !terms.IsToken(first) || !focus.contains(terms.Text(first))) return;
    overrides_.emplace_back(target_in(first), target_in(terms.Argument(pair, 1)));
  };
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    const Syntax& syntax = workspace.syntax(file);
    for (const NodeId name : syntax.NamesSpelled(focus)) {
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
  SortPairs(overrides_);
  SortPairs(duplicates_);
}

void Relations::Move(const Revisions& revisions) {
  for (Pairs* pairs : {&overrides_, &duplicates_}) {
    for (Pair& pair : *pairs) {
      for (std::optional<Span>* name : {&pair.first.name, &pair.second.name}) {
        if (*name) *name = Forward(revisions, **name);
      }
    }
    SortPairs(*pairs);
  }
}

std::vector<Target> Relations::FamilyOf(const Target& declaration) const {
  std::multimap<Target, Target> neighbours;
  for (const auto& [method, other] : overrides_) {
    neighbours.emplace(method, other);
    if (other.known()) neighbours.emplace(other, method);
  }
  std::vector<Target> family = {declaration};
  std::set<Target> seen = {declaration};
  for (size_t next = 0; next < family.size(); ++next) {
    for (auto [link, end] = neighbours.equal_range(family[next]); link != end; ++link) {
      if (seen.insert(link->second).second) family.push_back(link->second);
    }
  }
  return family;
}

std::vector<Refusal> Relations::RefuseChanges(const Workspace& workspace,
                                              const Relations& after) const {
  const Refusals wording(workspace);
  std::vector<Refusal> refusals;
  for (const auto& [declaration, twin] : Without(after.duplicates_, duplicates_)) {
    refusals.push_back(wording.Duplicate(declaration, twin));
  }
  for (const auto& [method, other] : Without(after.overrides_, overrides_)) {
    refusals.push_back(wording.OverrideChanged(method, other, true));
  }
  for (const auto& [method, other] : Without(overrides_, after.overrides_)) {
    refusals.push_back(wording.OverrideChanged(method, other, false));
  }
  return refusals;
}

}  // namespace refsynth
