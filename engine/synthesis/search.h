#ifndef REFSYNTH_ENGINE_SYNTHESIS_SEARCH_H_
#define REFSYNTH_ENGINE_SYNTHESIS_SEARCH_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/synthesis/holes.h"

namespace refsynth {

struct SearchPolicy {
  // The other holes are filled, so whatever stays unsolved beyond this many goals is a fault.
  std::optional<uint32_t> final_unsolved;
  // Stop at the first spelling that cannot be judged while other holes are open.
  bool stops_when_blocked = false;
  // Only errors inside the candidate count.
  bool tolerates_outer_errors = false;
  // In spellings with more names, only the target's owners are tried. 0 for no limit.
  uint32_t max_free_names = 0;
  // 0 for no limit.
  uint32_t max_names = 0;
  // A further demand on the last name's token. May be empty.
  std::function<bool(TermId)> accepts;
};

// Finds the spellings of one form for one hole, level by level: first those with one name, then
// those with two.
//
// Expanding a predicate is binding the hole to a shape, which lets the waiting calls choose their
// rules. Expanding a query is binding a name to a probe that nothing declares, and listing what
// the queries that it keys could find. The solver then judges each choice, running forwards.
class Search {
 public:
  enum class Stop : uint8_t {
    kKept,        // The listener kept a spelling, which is still in the hole.
    kLevelDone,   // Run again for the next level.
    kOutOfSteps,  // Run again to go on.
    kBlocked,
    kExhausted,
    kGaveUp,  // There may be longer spellings.
  };
  // Called with the spelling in the hole, and its name tokens with the last name at the end.
  // Returns whether to keep it, which ends the search.
  using Listener = std::function<bool(const Spelling&, std::span<const TermId> tokens)>;

  Search(Holes& holes, HoleId hole, Form form, SearchPolicy policy);

  // Unless it keeps a spelling, leaves the solver as it was. Each call must find the solver in the
  // same state, made by the same steps.
  Stop Run(uint64_t steps, const Listener& listener);
  // Runs through levels too.
  Stop RunLevels(uint64_t steps, const Listener& listener);

  // Whether some spelling could not be judged.
  bool was_blocked() const { return was_blocked_; }
  // What the last such spelling waited for, and the first one that was whole.
  const std::vector<Blocker>& blockers() const { return blockers_; }
  const std::optional<Spelling>& undecided() const { return undecided_; }
  // The level that it has reached.
  uint32_t names() const { return names_; }
  uint64_t attempts() const { return attempts_; }

 private:
  // The names for one position of the current shape.
  struct Choice {
    std::vector<Symbol> names;
    size_t next = 0;
    uint64_t state = 0;
    bool fruitful = false;
  };
  // No value means that the search goes on.
  using Flow = std::optional<Stop>;

  Flow StartLevel();
  Stop EndLevel();
  Flow TryShape();
  Flow Choose(size_t position);
  Flow ListChoices(size_t position);
  Flow Judge();
  bool Solve();
  bool HarmsOtherLock() const;
  std::vector<Blocker> OuterBlockers() const;
  Flow Block();
  Spelling Current() const;

  Holes& holes_;
  Solver& solver_;
  HoleId hole_;
  Form form_;
  SearchPolicy policy_;
  std::optional<std::vector<Symbol>> owners_;

  // Where the search stands, kept between runs.
  uint32_t names_ = 0;
  Shapes::List shapes_;
  size_t shape_ = 0;
  std::vector<Choice> choices_;
  // States from which the rest of this shape leads nowhere.
  absl::flat_hash_set<uint64_t> dead_ends_;
  absl::flat_hash_set<uint64_t> states_;
  bool fruitful_ = false;
  // The summed states of each level since the last one with a spelling.
  std::vector<uint64_t> fruitless_levels_;
  uint32_t fresh_levels_ = 0;
  bool met_fresh_scope_ = false;

  // Of the current run.
  const Listener* listener_ = nullptr;
  uint64_t last_step_ = 0;
  uint64_t earlier_attempts_ = 0;
  Solver::Mark base_;
  std::vector<TermId> variables_;
  std::vector<TermId> tokens_;

  uint64_t attempts_ = 0;
  bool was_blocked_ = false;
  std::vector<Blocker> blockers_;
  std::optional<Spelling> undecided_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_SEARCH_H_
