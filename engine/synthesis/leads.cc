#include "engine/synthesis/leads.h"

#include <algorithm>

#include "engine/synthesis/names.h"

namespace refsynth {
namespace {

// Visits the subterms that are no syntax, each once, until `visit` returns true.
template <typename Visit>
bool AnyPart(const Terms& terms, TermId datum, Visit visit) {
  absl::flat_hash_set<TermId> entered;
  for (std::vector<TermId> pending = {datum}; !pending.empty();) {
    const TermId term = terms.Deref(pending.back());
    pending.pop_back();
    if (visit(term)) return true;
    if (terms.Arity(term) == 0 || terms.Has(term, header::kIndexed)) continue;
    if (!entered.insert(term).second) continue;
    for (uint32_t index = 0; index < terms.Arity(term); ++index) {
      pending.push_back(terms.Argument(term, index));
    }
  }
  return false;
}

}  // namespace

bool Leads::Admits(const Terms& terms, spec::LabelId relation, Symbol name, TermId datum) const {
  if (names.contains(name)) return true;
  return IsOpenEnded(relation) && AnyPart(terms, datum, [&](TermId part) {
           return terms.Kind(part) == TermKind::kApply &&
                  rules->variables.contains(terms.Constructor(part));
         });
}

LeadFinder::LeadFinder(Solver& solver, const LeadRules& rules) : solver_(solver), rules_(rules) {
  if (rules.followed.empty()) return;
  for (const TermId scope : solver.graph().Scopes()) {
    solver.graph().ForEachEntry(scope, [&](spec::LabelId label, TermId value) {
      solver.budget().Step();
      if (solver.code().spec->labels[label].is_relation) {
        AddDatum(scope, label, value);
      } else if (rules.followed.contains(label)) {
        ways_into_[value].push_back({scope, std::nullopt});
      }
    });
  }
}

void LeadFinder::AddDatum(TermId scope, spec::LabelId relation, TermId datum) {
  const Terms& terms = solver_.terms();
  const TermId key = KeyLeaf(terms, datum, solver_.code().vocabulary.KeyPath(relation));
  std::optional<Symbol> name;
  if (terms.IsString(key)) name = terms.Payload(key);
  if (name) homes_[*name].push_back({scope, key});
  if (!rules_.followed.contains(relation)) return;
  AnyPart(terms, datum, [&](TermId part) {
    if (terms.IsScope(part)) ways_into_[part].push_back({scope, name, key});
    if (terms.IsVariable(part)) ways_into_[0].push_back({scope, name, key});
    return false;
  });
}

std::shared_ptr<const Leads> LeadFinder::To(const Hole& hole) {
  if (rules_.followed.empty() || hole.names.size() > 1) return nullptr;
  if ((hole.target & kLibraryIdentity) != 0) {
    const std::string_view symbol = solver_.terms().symbols().Text(hole.target & ~kLibraryIdentity);
    if (!solver_.graph().library()->HasOnlyOwnQualifiers(symbol)) return nullptr;
    const std::vector<Symbol> owners = OwnerNames(solver_, hole.target);
    return std::make_shared<const Leads>(Leads{{owners.begin(), owners.end()}});
  }
  std::shared_ptr<const Leads> leads = in_use_[hole.names[0]].lock();
  if (leads == nullptr) leads = std::make_shared<const Leads>(Gather(hole.names[0]));
  in_use_[hole.names[0]] = leads;
  return leads;
}

// A class may repeat its name in its own scope, where no reference looks for it.
bool LeadFinder::IsInsideItself(const Home& home) const {
  const auto ways = ways_into_.find(home.scope);
  return ways != ways_into_.end() && std::ranges::any_of(ways->second, [&](const Way& way) {
           return way.key == home.key && way.from != home.scope;
         });
}

// It starts from all declarations of the name, since an override or a generated member may stand
// for the target.
Leads LeadFinder::Gather(Symbol target_name) const {
  Leads leads{.rules = &rules_};
  std::vector<TermId> pending = {0};
  if (const auto homes = homes_.find(target_name); homes != homes_.end()) {
    for (const Home& home : homes->second) {
      if (!IsInsideItself(home)) pending.push_back(home.scope);
    }
  }
  absl::flat_hash_set<TermId> reached;
  while (!pending.empty()) {
    const TermId scope = pending.back();
    pending.pop_back();
    const auto ways = ways_into_.find(scope);
    if (ways == ways_into_.end() || !reached.insert(scope).second) continue;
    solver_.budget().Step();
    for (const Way& way : ways->second) {
      if (way.name) leads.names.insert(*way.name);
      pending.push_back(way.from);
    }
  }
  return leads;
}

}  // namespace refsynth
