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

// Hashes the state of a search, so that the search can tell that it has been there before.
//
// The hash ignores which qualifier led to the state: `a.next.` and `a.next.next.` hash alike if
// both go on in the same scope. It also ignores the identity of variables and scopes that the
// search made.
class Fingerprinter {
 public:
  // `base` is the state in which the search began.
  Fingerprinter(const Solver& solver, const Solver::Mark& base)
      : solver_(solver), terms_(solver.terms()), base_(base) {}

  // The hash of the goals that began to wait after `base`, and still wait.
  uint64_t OfWaitingGoals();
  // The hash of a query, the scope where it starts, and the terms that its filter captures.
  uint64_t OfQuery(const CompiledQuery& query, std::span<const TermId> terms);
  // Whether a hash covered a scope that the search made. Such scopes can be different at every
  // level, so the search cannot count on a state to repeat.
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
