#include "engine/synthesis/survey.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

template <typename Visit>
void ForEachDatum(const Solver& solver, Visit visit) {
  for (const TermId scope : solver.graph().Scopes()) {
    solver.graph().ForEachEntry(scope, [&](spec::LabelId label, TermId value) {
      solver.budget().Step();
      if (solver.code().spec->labels[label].is_relation) visit(label, value);
    });
  }
}

// A datum is an alias of the target if it is in the same relation, has another name as its key, and
// contains either the target's token or the scope that the target declares.
absl::flat_hash_map<Identity, std::vector<Symbol>> FindAliases(const Holes& holes) {
  struct Mentions {
    std::vector<spec::LabelId> home_relations;
    std::vector<std::pair<spec::LabelId, Symbol>> others;
  };
  const Solver& solver = holes.solver;
  const Terms& terms = solver.terms();
  absl::flat_hash_map<Identity, Mentions> mentions;
  for (const Hole& hole : holes.all) mentions[hole.target];
  ForEachDatum(solver, [&](spec::LabelId relation, TermId datum) {
    const std::vector<uint32_t>& path = solver.code().vocabulary.KeyPath(relation);
    const TermId key = KeyLeaf(terms, datum, path);
    if (!terms.IsString(key)) return;
    const auto note = [&](TermId leaf) {
      const auto found =
          terms.IsToken(leaf) ? mentions.find(terms.IdentityOf(leaf)) : mentions.end();
      if (found == mentions.end()) return;
      if (leaf == key || terms.Has(leaf, header::kLibrary)) {
        found->second.home_relations.push_back(relation);
      }
      if (leaf != key) found->second.others.emplace_back(relation, terms.Payload(key));
    };
    ForEachLeaf(terms, datum, note);
    for (uint32_t index = 0; index < terms.Arity(datum); ++index) {
      const TermId column = terms.Argument(datum, index);
      const TermId opener = terms.IsScope(column) ? solver.graph().OpenerOf(column).datum : 0;
      if (opener != 0) note(KeyLeaf(terms, opener, path));
    }
  });
  absl::flat_hash_map<Identity, std::vector<Symbol>> aliases;
  for (const auto& [target, found] : mentions) {
    const absl::flat_hash_set<spec::LabelId> homes(found.home_relations.begin(),
                                                   found.home_relations.end());
    absl::flat_hash_set<Symbol> seen;
    for (const auto& [relation, name] : found.others) {
      if (homes.contains(relation) && seen.insert(name).second) aliases[target].push_back(name);
    }
  }
  return aliases;
}

}  // namespace

QualifiableScopes::QualifiableScopes(const Solver& solver) : terms_(solver.terms()) {
  // Rules can pass the root around, so it needs no datum.
  std::vector<TermId> pending = solver.graph().Scopes();
  pending.resize(std::min<size_t>(pending.size(), 1));
  absl::flat_hash_set<TermId> entered;
  ForEachDatum(solver, [&](spec::LabelId, TermId datum) { pending.push_back(datum); });
  while (!pending.empty()) {
    solver.budget().Step();
    const TermId term = terms_.Deref(pending.back());
    pending.pop_back();
    if (terms_.IsScope(term) && reached_.insert(term).second) {
      solver.graph().ForEachEntry(term, [&](spec::LabelId label, TermId target) {
        if (!solver.code().spec->labels[label].is_relation) pending.push_back(target);
      });
    } else if (terms_.Arity(term) > 0 && !terms_.Has(term, header::kIndexed) &&
               entered.insert(term).second) {
      for (uint32_t word = 1; word <= terms_.Arity(term); ++word) {
        pending.push_back(terms_[term + word]);
      }
    }
  }
}

bool QualifiableScopes::IsQualifiable(Identity declaration) const {
  if ((declaration & kLibraryIdentity) != 0) return true;
  bool reached = FirstFact(terms_, declaration, kHomeFact) == 0;
  ForEachFact(terms_, declaration, kHomeFact,
              [&](TermId home) { reached |= reached_.contains(home); });
  return reached;
}

void Survey(Holes& holes) {
  const QualifiableScopes scopes(holes.solver);
  auto aliases = FindAliases(holes);
  for (Hole& hole : holes.all) {
    hole.names.resize(1);
    for (const Symbol alias : aliases[hole.target]) {
      if (alias != hole.names[0]) hole.names.push_back(alias);
    }
    hole.qualifiable = hole.names.size() > 1 || scopes.IsQualifiable(hole.target);
  }
}

}  // namespace refsynth
