#ifndef REFSYNTH_ENGINE_SYNTHESIS_FINGERPRINT_H_
#define REFSYNTH_ENGINE_SYNTHESIS_FINGERPRINT_H_

#include <cstdint>
#include <span>

#include "absl/container/flat_hash_map.h"
#include "engine/solver/solver.h"

namespace refsynth {

inline uint64_t MixHash(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15 + 0x632BE59BD9B4E019;
  return hash ^ hash >> 29;
}

// Tells when a search is in a state that it has been in before, up to the qualifier that led there
// and the names of variables and of scopes that the search itself made.
class Fingerprinter {
 public:
  // `base` is the state in which the search began.
  Fingerprinter(const Solver& solver, const Solver::Mark& base)
      : solver_(solver), terms_(solver.terms()), base_(base) {}

  // Of the goals that began to wait since then, and still do.
  uint64_t OfWaitingGoals();
  // Of a query's scope and captures.
  uint64_t OfQuery(const CompiledQuery& query, std::span<const TermId> terms);
  // Such scopes can differ without end, so that no state ever repeats.
  bool met_fresh_scope() const { return met_fresh_scope_; }

 private:
  uint64_t Of(TermId term, int depth);
  uint64_t OfApply(TermId apply, int depth);
  uint64_t OfScope(TermId scope, int depth);

  const Solver& solver_;
  const Terms& terms_;
  const Solver::Mark& base_;
  bool ignores_syntax_ = false;
  bool met_fresh_scope_ = false;
  absl::flat_hash_map<TermId, uint64_t> known_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_FINGERPRINT_H_
