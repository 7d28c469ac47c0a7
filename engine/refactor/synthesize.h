#ifndef REFSYNTH_ENGINE_REFACTOR_SYNTHESIZE_H_
#define REFSYNTH_ENGINE_REFACTOR_SYNTHESIZE_H_

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth {

struct SynthesisOptions {
  uint32_t max_candidates = 0;  // For each lock; 0 for no limit.
  uint32_t max_names = 0;       // In one candidate; 0 for no limit.
};

struct Candidate {
  uint32_t lock = 0;  // Index into the locks.
  Span replaces;
  Tree term;
  std::string text;  // ATerm text if the lock's file is.
  // What each name of the candidate resolves to, left to right; the last is the lock's target.
  std::vector<Target> path;
};

struct LockEnd {
  enum class Reason : uint8_t {
    kExhausted,     // Every candidate was given.
    kLimitReached,  // There may be more.
    kShadowed,      // None exists: `culprit` takes the name, and no qualifier leads to the target.
    kUnreachable,   // None exists: nothing leads to the target.
    kIllTyped,      // None exists: what reaches the target does not type-check there.
    kBlocked,       // Undecided: the lock depends on one that has no candidate, or on an error.
  };
  uint32_t lock = 0;
  Reason reason = Reason::kExhausted;
  std::string message;
  Target culprit;
};

// A Diagnostic is an error that the program has whatever its locks become.
using SynthesisEvent = std::variant<Candidate, LockEnd, Diagnostic>;

// Streams the references that resolve to each lock's target: fewest names first, without
// duplicates, fairly among the locks, and in the same order on every run. The stream may be
// endless, so the caller pulls it, and may set it aside or move it to another thread between calls:
//
//   Synthesis synthesis(language, program, locks, options, budget);
//   while (!synthesis.done()) Send(synthesis.Advance());
//
// `language`, `program` and `budget` must outlive it.
class Synthesis {
 public:
  Synthesis(const Language& language, const Program& program, const std::vector<Reference>& locks,
            const SynthesisOptions& options, Budget& budget);
  ~Synthesis();

  // True once every lock has had its LockEnd.
  bool done() const;
  // Does a short slice of the search; the result may be empty.
  std::vector<SynthesisEvent> Advance();

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REFACTOR_SYNTHESIZE_H_
