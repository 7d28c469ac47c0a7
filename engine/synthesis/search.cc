#include "engine/synthesis/search.h"

#include <algorithm>

#include "engine/solver/reports.h"
#include "engine/synthesis/fingerprint.h"

namespace refsynth {
namespace {

// A form has no more shapes when this many levels in a row have none.
constexpr uint32_t kMaxEmptyLevels = 6;
// States with scopes that the search made need never repeat, so it gives up after this many such
// levels without a spelling.
constexpr uint32_t kMaxFreshLevels = 8;
// Choose recurses once for each name.
constexpr uint32_t kMaxNames = 1000;
// No language allows a NUL in a name.
constexpr std::string_view kProbeName("\0probe", 6);

// Listing all of a library's names at every level would be too slow. For a target in the program,
// they only help as members, whose type arguments can lead back into the program. A target in the
// library is usually reached within three names, or else through its owners.
VisibleNames::Listing LibraryListing(Identity target, uint32_t names) {
  using Listing = VisibleNames::Listing;
  if ((target & kLibraryIdentity) == 0) return Listing::kMembers;
  return names <= 3 ? Listing::kAll : Listing::kNone;
}

}  // namespace

Search::Search(Holes& holes, HoleId hole, Form form, SearchPolicy policy)
    : holes_(holes),
      solver_(holes.solver),
      hole_(hole),
      form_(std::move(form)),
      policy_(std::move(policy)) {}

Search::Stop Search::Run(uint64_t steps, const Listener& listener) {
  if (shapes_ == nullptr) {
    if (const Flow flow = StartLevel()) return *flow;
  }
  listener_ = &listener;
  last_step_ = solver_.budget().steps() + steps;
  earlier_attempts_ = attempts_;
  for (; shape_ < shapes_->size(); ++shape_) {
    if (const Flow flow = TryShape()) return *flow;
    dead_ends_.clear();
  }
  return EndLevel();
}

Search::Stop Search::RunLevels(uint64_t steps, const Listener& listener) {
  const uint64_t last_step = solver_.budget().steps() + steps;
  Stop stop = Stop::kLevelDone;
  while (stop == Stop::kLevelDone) {
    const uint64_t now = solver_.budget().steps();
    stop = now < last_step ? Run(last_step - now, listener) : Stop::kOutOfSteps;
  }
  return stop;
}

Search::Flow Search::StartLevel() {
  const bool is_whole = form_.back().kind == Piece::Kind::kReference;
  if (names_ > 0 && is_whole && !holes_.all[hole_].qualifiable) return Stop::kExhausted;
  for (uint32_t empty = 0; empty < kMaxEmptyLevels; ++empty) {
    shapes_ = holes_.shapes.Expand(form_, ++names_);
    if (shapes_->empty()) continue;
    if (names_ > (policy_.max_names != 0 ? policy_.max_names : kMaxNames)) return Stop::kGaveUp;
    return std::nullopt;
  }
  return Stop::kExhausted;
}

// The states of one level decide those of the next. So if a level has the same states as an earlier
// one, and no spelling was found in between, no later level will have a spelling either.
Search::Stop Search::EndLevel() {
  uint64_t level = 0;
  for (const uint64_t state : states_) level += state;
  states_.clear();
  shapes_ = nullptr;
  shape_ = 0;
  if (std::exchange(fruitful_, false)) {
    fruitless_levels_.clear();
    fresh_levels_ = 0;
    return Stop::kLevelDone;
  }
  if (names_ == 1) return Stop::kLevelDone;
  for (const uint64_t earlier : fruitless_levels_) {
    if (earlier == level) return Stop::kExhausted;
  }
  fruitless_levels_.push_back(level);
  fresh_levels_ += std::exchange(met_fresh_scope_, false) ? 1 : 0;
  return fresh_levels_ > kMaxFreshLevels ? Stop::kGaveUp : Stop::kLevelDone;
}

Search::Flow Search::TryShape() {
  base_ = solver_.NewMark();
  variables_ = holes_.Sketch(hole_, (*shapes_)[shape_]);
  tokens_.resize(variables_.size());
  Flow flow;
  if (Solve()) flow = Choose(0);
  if (flow != Stop::kKept) solver_.Undo(base_);
  return flow;
}

// When a run goes on, the choices that are on the stack are simply made again.
Search::Flow Search::Choose(size_t position) {
  if (position == choices_.size()) {
    if (const Flow flow = ListChoices(position)) return flow;
  }
  const bool is_last = position + 1 == variables_.size();
  for (; HasNextChoice(position); ++choices_[position].next) {
    if (position + 1 == choices_.size()) {
      const bool has_advanced = attempts_ > earlier_attempts_;
      if (has_advanced && solver_.budget().steps() > last_step_) return Stop::kOutOfSteps;
      ++attempts_;
    }
    const Solver::Mark mark = solver_.NewMark();
    const Choice& choice = choices_[position];
    tokens_[position] = holes_.NewName(hole_, choice.names[choice.next], is_last);
    solver_.Fill(variables_[position], tokens_[position]);
    Flow flow;
    if (Solve()) flow = is_last ? Judge() : Choose(position + 1);
    if (flow != Stop::kKept) solver_.Undo(mark);
    if (flow) return flow;
  }
  if (!choices_.back().fruitful) dead_ends_.insert(choices_.back().state);
  choices_.pop_back();
  return std::nullopt;
}

Search::Flow Search::ListChoices(size_t position) {
  const Hole& hole = holes_.all[hole_];
  Choice& choice = choices_.emplace_back();
  if (variables_.size() == 1) {
    choice.names = hole.names;
    return std::nullopt;
  }
  Fingerprinter fingerprinter(solver_, base_);
  const uint64_t waiting = fingerprinter.OfWaitingGoals();
  const bool is_last = position + 1 == variables_.size();
  if (!owners_) owners_ = OwnerNames(solver_, hole.target);
  // With leads there are so few names that listing the owners first would save nothing.
  const bool only_owners = policy_.leads == nullptr;
  VisibleNames visible(
      solver_, {*owners_, only_owners, LibraryListing(hole.target, names_), policy_.leads.get()});

  uint64_t queries = 0;
  bool was_asked = false;
  const Solver::Mark mark = solver_.NewMark();
  if (!is_last) {
    Probe(position, visible, [&](const CompiledQuery& query, std::span<const TermId> terms, bool) {
      was_asked = true;
      queries += fingerprinter.OfQuery(query, terms);
    });
  }
  const bool is_unasked = !is_last && !was_asked && solver_.errors() == mark.errors;
  const bool is_blocked = visible.met_open_edge() || (is_unasked && !OuterBlockers().empty());
  const Flow flow = is_blocked ? Block() : std::nullopt;
  solver_.Undo(mark);

  met_fresh_scope_ |= fingerprinter.met_fresh_scope();
  states_.insert(is_last ? MixHash(waiting, 1) : MixHash(queries, 0));
  choice.state = MixHash(MixHash(waiting, queries), position);
  if (is_last) {
    choice.names = hole.names;
  } else if (!dead_ends_.contains(choice.state)) {
    choice.names = visible.Sorted();
    choice.has_more = was_asked && only_owners &&
                      (policy_.max_free_names == 0 || names_ <= policy_.max_free_names);
  }
  return flow;
}

bool Search::HasNextChoice(size_t position) {
  Choice& choice = choices_[position];
  if (choice.next == choice.names.size() && std::exchange(choice.has_more, false) && owners_) {
    VisibleNames visible(solver_,
                         {*owners_, false, LibraryListing(holes_.all[hole_].target, names_)});
    const Solver::Mark mark = solver_.NewMark();
    Probe(position, visible, {});
    solver_.Undo(mark);
    // The owners come first in both lists.
    choice.names = visible.Sorted();
  }
  return choice.next < choice.names.size();
}

void Search::Probe(size_t position, VisibleNames& visible, const Solver::ProbeListener& on_query) {
  const TermId probe = holes_.NewName(hole_, solver_.terms().symbols().Intern(kProbeName), false);
  solver_.Probe(probe, [&](const CompiledQuery& query, std::span<const TermId> terms, bool key) {
    if (on_query) on_query(query, terms, key);
    visible.Add(query, terms, key);
  });
  solver_.Fill(variables_[position], probe);
  solver_.SolveUntilError(base_.heap.top);
  solver_.Probe(0);
}

Search::Flow Search::Judge() {
  const TermId token = tokens_.back();
  if (!holes_.Reaches(hole_, token)) {
    if (!holes_.bindings.IsUndecided(token) || solver_.errors() != base_.errors)
      return std::nullopt;
    if (!undecided_) undecided_ = Current();
    return Block();
  }
  if (policy_.final_unsolved && solver_.unsolved() > *policy_.final_unsolved) return std::nullopt;
  if (HarmsOtherLock() || (policy_.accepts && !policy_.accepts(token))) return std::nullopt;
  fruitful_ = true;
  for (Choice& choice : choices_) choice.fruitful = true;
  return (*listener_)(Current(), tokens_) ? Flow(Stop::kKept) : std::nullopt;
}

bool Search::Solve() {
  if (!policy_.tolerates_outer_errors) return solver_.SolveUntilError(base_.heap.top);
  const size_t known = solver_.failures().size();
  solver_.Solve();
  const Reporter reporter(solver_);
  const auto failures = std::span(solver_.failures()).subspan(known);
  return std::none_of(failures.begin(), failures.end(), [&](Address failure) {
    const Task task = solver_.task(failure);
    return task.goal().is_error && reporter.Position(task) >= base_.heap.top;
  });
}

// A lock that waited for this hole may have been resolved by now.
bool Search::HarmsOtherLock() const {
  const auto touched = std::span(solver_.touched()).subspan(base_.touched);
  return std::any_of(touched.begin(), touched.end(), [this](TermId token) {
    if (holes_.Reaches(holes_.HoleOf(token), token)) return false;
    return policy_.final_unsolved || !holes_.bindings.IsUndecided(token);
  });
}

std::vector<Blocker> Search::OuterBlockers() const {
  std::vector<Blocker> blockers;
  for (const Solver::Wait& wait : std::span(solver_.waits()).subspan(base_.waits)) {
    if (wait.blocker.term < base_.heap.top && solver_.task(wait.task).is_waiting()) {
      blockers.push_back(wait.blocker);
    }
  }
  return blockers;
}

Search::Flow Search::Block() {
  was_blocked_ = true;
  blockers_ = OuterBlockers();
  return policy_.stops_when_blocked ? Flow(Stop::kBlocked) : std::nullopt;
}

Spelling Search::Current() const {
  Spelling spelling = (*shapes_)[shape_];
  size_t qualifier = 0;
  for (Piece& piece : spelling) {
    if (!piece.is_name()) continue;
    const TermId token = piece.kind == Piece::Kind::kName ? tokens_.back() : tokens_[qualifier++];
    piece.value = solver_.terms().Payload(token);
  }
  return spelling;
}

}  // namespace refsynth
