// Finds the names that are worth trying as qualifiers. Offering too many only costs time, because
// the solver checks each one.
#ifndef REFSYNTH_ENGINE_SYNTHESIS_NAMES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_NAMES_H_

#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/solver/solver.h"

namespace refsynth {

struct Leads;

// The target's owners: the names of the declarations around it, nearest first. For a field of class
// `C` in module `M`, they are `C` and `M`. For a target in a library, the library gives them.
std::vector<Symbol> OwnerNames(Solver& solver, Identity target);

// Collects the names that a query could find, including those that are shadowed.
class VisibleNames {
 public:
  // Which of a library's scopes have their names collected. Its root never has, because that would
  // load the whole library.
  enum class Listing : uint8_t { kNone, kMembers, kAll };
  struct Options {
    // These names come first. They are also looked up in library scopes that are not listed.
    std::span<const Symbol> owners;
    bool only_owners = false;
    // With kMembers, a library's scopes are listed only for a query that starts in one of them,
    // such as the query for `length` in `text.length`.
    Listing library = Listing::kAll;
    // If set, the other names are left out.
    const Leads* leads = nullptr;
  };

  VisibleNames(Solver& solver, const Options& options) : solver_(solver), options_(options) {}

  // Adds the names that this query could find. The arguments are those of a Solver::ProbeListener.
  void Add(const CompiledQuery& query, std::span<const TermId> terms, bool keyed);

  // Owners first, then nearer before farther.
  std::vector<Symbol> Sorted() const;
  // Whether a scope on the way may still get edges or data, in which case names may be missing.
  bool met_open_edge() const { return met_open_edge_; }

 private:
  void AddData(const CompiledQuery& query, std::span<const TermId> terms, bool keyed, TermId scope);
  void AddName(TermId leaf);

  Solver& solver_;
  Options options_;
  std::vector<Symbol> names_;
  absl::flat_hash_set<Symbol> seen_;
  bool met_open_edge_ = false;
  std::vector<TermId> owner_keys_;
  std::vector<TermId> data_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_NAMES_H_
