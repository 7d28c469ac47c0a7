#ifndef REFSYNTH_ENGINE_SYNTHESIS_SEARCH_H_
#define REFSYNTH_ENGINE_SYNTHESIS_SEARCH_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/synthesis/holes.h"
#include "engine/synthesis/names.h"

namespace refsynth {

struct SearchPolicy {
  // Set this when all other holes are filled. A spelling that leaves more than this many goals
  // unsolved is then rejected.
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
  // If set, only these names are tried as qualifiers.
  std::shared_ptr<const Leads> leads;
};

// Finds the spellings of one form for one hole. It works level by level: first the spellings with
// one name, such as `x`, then those with two, such as `A.x`, and so on.
//
// For each shape, such as `_._`, it does this:
//  1. It binds the hole to the shape, so that the calls that waited for the hole choose their
//  rules.
//  2. It puts a probe, a name that nothing declares, in the first blank. The queries that look the
//     probe up show which names could stand there.
//  3. It tries each of those names, runs the solver, and goes on with the next blank.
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

  // Searches the current level for about `steps` steps. Unless the listener keeps a spelling, the
  // solver is left as it was. Every call must find the solver in the same state, reached by the
  // same steps, because the search remembers heap addresses.
  Stop Run(uint64_t steps, const Listener& listener);
  // Like Run, but goes on to the next level instead of returning kLevelDone.
  Stop RunLevels(uint64_t steps, const Listener& listener);

  // Whether some spelling could not be judged.
  bool was_blocked() const { return was_blocked_; }
  // What the last spelling that could not be judged was waiting for.
  const std::vector<Blocker>& blockers() const { return blockers_; }
  // The first spelling that had all its names chosen but could not be judged.
  const std::optional<Spelling>& undecided() const { return undecided_; }
  // The current level, which is the number of names in its spellings.
  uint32_t names() const { return names_; }
  uint64_t attempts() const { return attempts_; }

 private:
  // The names for one position of the current shape.
  struct Choice {
    std::vector<Symbol> names;
    size_t next = 0;
    uint64_t state = 0;
    bool fruitful = false;
    // So far it has only the target's owners, which most often will do.
    bool has_more = false;
  };
  // No value means that the search goes on.
  using Flow = std::optional<Stop>;

  Flow StartLevel();
  Stop EndLevel();
  Flow TryShape();
  Flow Choose(size_t position);
  Flow ListChoices(size_t position);
  bool HasNextChoice(size_t position);
  // Puts the probe there, and tells `visible` and `on_query` of the queries that look it up.
  void Probe(size_t position, VisibleNames& visible, const Solver::ProbeListener& on_query);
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
  // One hash of all its states for each level since the last level that had a spelling.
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
