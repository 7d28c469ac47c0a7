// Which names are worth trying as qualifiers. The solver has the last word on each, so these may
// offer too many.
#ifndef REFSYNTH_ENGINE_SYNTHESIS_NAMES_H_
#define REFSYNTH_ENGINE_SYNTHESIS_NAMES_H_

#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/solver/solver.h"

namespace refsynth {

// The names of what contains the target, nearest first: walking backwards from its datum, the
// datum that declares its scope, and so on outwards. For a library's, the words of its symbol.
std::vector<Symbol> OwnerNames(Solver& solver, Identity target);

// Collects the names for which a query could have an answer, whatever shadows them.
class VisibleNames {
 public:
  // Which of a library's scopes are listed. Its root never is, as that would load all of it.
  enum class Listing : uint8_t { kNone, kMembers, kAll };
  struct Options {
    // Tried first, and looked up even where the rest is not listed.
    std::span<const Symbol> owners;
    bool only_owners = false;
    // kMembers lists them for a query that starts in the library, as for a field of a variable.
    Listing library = Listing::kAll;
  };

  VisibleNames(Solver& solver, const Options& options) : solver_(solver), options_(options) {}

  // Takes what a probe's listener is given.
  void Add(const CompiledQuery& query, std::span<const TermId> terms, bool keyed);

  // Owners first, then nearer before farther.
  std::vector<Symbol> Sorted() const;
  // If so, there may be more names.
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
