#ifndef REFSYNTH_ENGINE_BINDING_OPEN_PROGRAM_H_
#define REFSYNTH_ENGINE_BINDING_OPEN_PROGRAM_H_

#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"
#include "engine/refactor/synthesize.h"
#include "engine/synthesis/holes.h"
#include "engine/synthesis/witnesses.h"

namespace refsynth {

// A workspace solved with a hole for each of some locks, open to any reference.
class OpenProgram {
 public:
  // `locks` become the holes, in their order. `pinned` are further tokens that no hole may cover.
  OpenProgram(const Workspace& workspace, const std::vector<OpenLock>& locks,
              const std::vector<OpenLock>& pinned = {});

  Analysis& analysis() { return analysis_; }
  Holes& holes() { return holes_; }
  Span SpanOf(HoleId hole) const { return workspace_.SpanOf(sites_[hole]); }

  // `tokens` are the spelling's names as they stand in the solver.
  Candidate Describe(HoleId hole, const Spelling& spelling, std::span<const TermId> tokens) const;
  // The names of the term that the hole holds, from left to right.
  std::vector<TermId> TokensIn(HoleId hole) const;
  // For a hole without a witness.
  LockEnd Explain(HoleId hole, const Witness& witness) const;

 private:
  const Workspace& workspace_;
  std::vector<Site> sites_;
  Analysis analysis_;
  Holes holes_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_OPEN_PROGRAM_H_
