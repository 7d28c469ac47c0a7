#include "engine/synthesis/names.h"

#include <algorithm>
#include <string>

#include "engine/solver/facts.h"
#include "engine/synthesis/leads.h"

namespace refsynth {
namespace {

// Edges that lead inwards can make the walk wander, so it is cut off.
constexpr size_t kMaxOwnerScopes = 256;

void AddUnique(std::vector<uint32_t>& list, uint32_t value) {
  if (std::find(list.begin(), list.end(), value) == list.end()) list.push_back(value);
}

}  // namespace

std::vector<Symbol> OwnerNames(Solver& solver, Identity target) {
  Terms& terms = solver.terms();
  std::vector<Symbol> names;
  if ((target & kLibraryIdentity) != 0) {
    const std::string_view symbol = terms.symbols().Text(target & ~kLibraryIdentity);
    for (const std::string& name : solver.graph().library()->QualifiersOf(symbol)) {
      AddUnique(names, terms.symbols().Intern(name));
    }
    return names;
  }
  std::vector<TermId> scopes;
  // A name may be declared in several scopes, of which only one lies within its owners.
  const auto add_homes = [&](TermId name) {
    const auto known = static_cast<ptrdiff_t>(scopes.size());
    ForEachFact(terms, name, kHomeFact, [&](TermId home) { AddUnique(scopes, home); });
    std::reverse(scopes.begin() + known, scopes.end());
  };
  // The first datum that holds a scope need not be its declaration, but may still name its owner.
  const auto add_datum = [&](TermId datum) {
    ForEachLeaf(terms, datum, [&](TermId leaf) {
      if (!terms.IsString(leaf) || leaf == target) return;
      AddUnique(names, terms.Payload(leaf));
      if (terms.IsSourceToken(leaf)) add_homes(leaf);
    });
  };
  add_homes(target);
  for (size_t next = 0; next < std::min(scopes.size(), kMaxOwnerScopes); ++next) {
    const ScopeGraph::Opener opener = solver.graph().OpenerOf(scopes[next]);
    if (opener.datum != 0) add_datum(opener.datum);
    if (opener.scope != 0) AddUnique(scopes, opener.scope);
  }
  if (const TermId datum = FirstFact(terms, target, kDatumFact)) add_datum(datum);
  return names;
}

void VisibleNames::Add(const CompiledQuery& query, std::span<const TermId> terms, bool keyed) {
  ScopeGraph& graph = solver_.graph();
  owner_keys_.clear();
  for (const Symbol owner : options_.owners) {
    owner_keys_.push_back(solver_.terms().NewAtom(TermKind::kString, owner));
  }
  std::vector<std::pair<TermId, uint32_t>> queue = {{terms[0], 0}};
  absl::flat_hash_set<std::pair<TermId, uint32_t>> visited(queue.begin(), queue.end());
  std::vector<TermId> targets;
  for (size_t next = 0; next < queue.size(); ++next) {
    solver_.budget().Step();
    const auto [scope, state] = queue[next];
    graph.Load(scope);
    for (const Automaton::Step& step : query.automaton.states[state].steps) {
      const bool at_end = step.label == spec::kEndOfPath;
      const spec::LabelId label = at_end ? *query.source->relation : step.label;
      if (!graph.MayHave(scope, label)) continue;
      // The query will wake what is dormant, and then be reported again.
      met_open_edge_ |= graph.IsOpen(scope, label) && !solver_.IsDormant({scope, label});
      if (at_end) {
        AddData(query, terms, keyed, scope);
        continue;
      }
      targets.clear();
      graph.Targets(scope, label, targets);
      for (const TermId target : targets) {
        if (visited.emplace(target, step.next).second) queue.emplace_back(target, step.next);
      }
    }
  }
}

std::vector<Symbol> VisibleNames::Sorted() const {
  std::vector<Symbol> sorted;
  for (const Symbol owner : options_.owners) {
    if (seen_.contains(owner)) sorted.push_back(owner);
  }
  const auto owners = static_cast<ptrdiff_t>(sorted.size());
  for (const Symbol name : names_) {
    const auto owners_end = sorted.begin() + owners;
    if (!options_.only_owners && std::find(sorted.begin(), owners_end, name) == owners_end) {
      sorted.push_back(name);
    }
  }
  return sorted;
}

void VisibleNames::AddData(const CompiledQuery& query, std::span<const TermId> terms, bool keyed,
                           TermId scope) {
  ScopeGraph& graph = solver_.graph();
  const spec::LabelId relation = *query.source->relation;
  const Leads* leads = keyed ? options_.leads : nullptr;
  const bool lists_library = (leads == nullptr || leads->IsOpenEnded(relation)) &&
                             (options_.library == Listing::kAll ||
                              (options_.library == Listing::kMembers && graph.IsLibrary(terms[0])));
  const bool unlisted = graph.IsLibrary(scope) && (!lists_library || graph.IsLibraryRoot(scope));
  data_.clear();
  if (unlisted || (keyed && options_.only_owners)) {
    for (const TermId key : owner_keys_) graph.Data(scope, relation, key, data_);
  } else {
    graph.Data(scope, relation, 0, data_);
  }
  for (const TermId datum : data_) {
    solver_.budget().Step();
    const Terms& heap = solver_.terms();
    const TermId key = KeyLeaf(heap, datum, solver_.code().vocabulary.KeyPath(relation));
    if (leads != nullptr && heap.IsString(key) &&
        !leads->Admits(heap, relation, heap.Payload(key), datum)) {
      continue;
    }
    if (!solver_.MayAccept(query, terms, datum)) continue;
    if (keyed) {
      AddName(key);
    } else {
      ForEachLeaf(solver_.terms(), datum, [this](TermId leaf) { AddName(leaf); });
    }
  }
}

void VisibleNames::AddName(TermId leaf) {
  const Terms& terms = solver_.terms();
  if (terms.IsString(leaf) && seen_.insert(terms.Payload(leaf)).second) {
    names_.push_back(terms.Payload(leaf));
  }
}

}  // namespace refsynth
