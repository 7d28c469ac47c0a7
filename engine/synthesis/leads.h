#ifndef REFSYNTH_ENGINE_SYNTHESIS_LEADS_H_
#define REFSYNTH_ENGINE_SYNTHESIS_LEADS_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "engine/synthesis/holes.h"
#include "engine/synthesis/lead_rules.h"

namespace refsynth {

// The names that can stand among the qualifiers of a reference to one target.
struct Leads {
  // Whether a datum's name may be one of them. It may be a library's.
  bool Admits(const Terms& terms, spec::LabelId relation, Symbol name, TermId datum) const;
  // Whether a datum of the relation may be admitted though its name is not listed.
  bool IsOpenEnded(spec::LabelId relation) const {
    return rules != nullptr && rules->generic_relations.contains(relation);
  }

  absl::flat_hash_set<Symbol> names;
  // If set, a member whose type has a type variable leads wherever its qualifier's arguments do.
  const LeadRules* rules = nullptr;
};

// The scope graph, read backwards. A declaration leads to a target if it holds the target's scope,
// or a scope that inherits from that, or one with a declaration that leads to the target.
//
// It is a copy, so it stays valid when the solver is undone.
class LeadFinder {
 public:
  // The holes should be filled. What is still unknown is taken to lead anywhere.
  LeadFinder(Solver& solver, const LeadRules& rules);

  // Null if any name may lead to the hole's target.
  std::shared_ptr<const Leads> To(const Hole& hole);

 private:
  // A way into a scope: an edge from `from`, or a datum in it.
  struct Way {
    TermId from;
    std::optional<Symbol> name;
    TermId key = 0;
  };
  struct Home {
    TermId scope;
    TermId key;
  };

  bool IsInsideItself(const Home& home) const;
  void AddDatum(TermId scope, spec::LabelId relation, TermId datum);
  Leads Gather(Symbol target_name) const;

  Solver& solver_;
  const LeadRules& rules_;
  absl::flat_hash_map<Symbol, std::vector<Home>> homes_;
  // Under 0 are the data with an unknown part.
  absl::flat_hash_map<TermId, std::vector<Way>> ways_into_;
  absl::flat_hash_map<Symbol, std::weak_ptr<const Leads>> in_use_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_LEADS_H_
