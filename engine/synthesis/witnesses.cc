#include "engine/synthesis/witnesses.h"

#include <algorithm>

#include "engine/solver/reports.h"
#include "engine/synthesis/agenda.h"
#include "engine/synthesis/search.h"
#include "engine/synthesis/survey.h"

namespace refsynth {
namespace {

// A first, quick search lets the easy holes complete the graph before a hard one explores it.
constexpr uint64_t kQuickSteps = 50'000;
// About two seconds.
constexpr uint64_t kThoroughSteps = 40'000'000;
constexpr size_t kMaxAlternatives = 16;
constexpr uint32_t kMaxBackjumps = 3;

using State = Witness::State;
using Stop = Search::Stop;

class WitnessFinder {
 public:
  WitnessFinder(Holes& holes, uint32_t max_names)
      : holes_(holes),
        solver_(holes.solver),
        max_names_(max_names),
        witnesses_(holes.all.size()),
        backjumps_(holes.all.size()),
        tried_beside_(holes.all.size()),
        base_(solver_.NewMark()) {}

  std::vector<Witness> Run() {
    for (;;) {
      std::vector<HoleId> hard;
      const std::vector<HoleId> blocked = WorkThrough(solver_, OpenHoles(), [&](HoleId hole) {
        Search search = NewSearch(hole, true);
        const Stop stop = Find(hole, search, kQuickSteps);
        if (stop != Stop::kKept && stop != Stop::kBlocked) hard.push_back(hole);
        return stop == Stop::kBlocked ? std::optional(search.blockers()) : std::nullopt;
      });
      if (hard.empty() && blocked.empty()) break;
      if (!hard.empty()) Survey(holes_);
      std::vector<HoleId> stuck = blocked;
      if (SettleHard(hard, stuck) || GoAround(stuck) || Assume(stuck)) continue;
      for (const HoleId hole : stuck) witnesses_[hole].state = State::kBlocked;
    }
    RetractUnconfirmed();
    return std::move(witnesses_);
  }

 private:
  struct Step {
    HoleId hole;
    Spelling spelling;
  };
  using Plan = std::vector<Step>;

  std::vector<HoleId> OpenHoles() const {
    std::vector<HoleId> open;
    for (HoleId hole = 0; hole < witnesses_.size(); ++hole) {
      if (witnesses_[hole].state == State::kOpen) open.push_back(hole);
    }
    return open;
  }

  Search NewSearch(HoleId hole, bool stops_when_blocked) {
    return {holes_,
            hole,
            {{Piece::Kind::kReference, holes_.all[hole].sort}},
            {.stops_when_blocked = stops_when_blocked, .max_names = max_names_}};
  }

  // Commits the first spelling that the search finds.
  Stop Find(HoleId hole, Search& search, uint64_t steps) {
    return search.RunLevels(steps, [&](const Spelling& spelling, std::span<const TermId> tokens) {
      plan_.push_back({hole, spelling});
      witnesses_[hole] = {State::kFound, spelling, tokens.back(), !search.was_blocked()};
      return true;
    });
  }

  // Tells whether anything changed. Holes that turn out to wait are added to `stuck`.
  bool SettleHard(const std::vector<HoleId>& hard, std::vector<HoleId>& stuck) {
    bool changed = false;
    for (const HoleId hole : hard) {
      Search search = NewSearch(hole, true);
      const Stop stop = Find(hole, search, kThoroughSteps);
      if (stop == Stop::kBlocked) {
        stuck.push_back(hole);
        continue;
      }
      changed = true;
      if (stop == Stop::kExhausted && Backjump(hole, search.attempts())) return true;
      if (stop != Stop::kExhausted && stop != Stop::kKept) witnesses_[hole].state = State::kGaveUp;
    }
    return changed;
  }

  // Holes may block each other's short spellings, or a hole its own, while a longer one is free. A
  // hole whose bare name is blocked most likely just waits for one of those, so it goes last.
  bool GoAround(const std::vector<HoleId>& stuck) {
    for (const bool takes_bare : {false, true}) {
      bool advanced = false;
      for (const HoleId hole : stuck) {
        Search patient = NewSearch(hole, true);
        if (Find(hole, patient, kQuickSteps) != Stop::kKept) {
          if (takes_bare != (patient.names() == 1)) continue;
          if (takes_bare &&
              std::exchange(tried_beside_[hole], patient.blockers()) == patient.blockers())
            continue;
          Search around = NewSearch(hole, false);
          if (Find(hole, around, takes_bare ? kQuickSteps : kThoroughSteps / 8) != Stop::kKept)
            continue;
        }
        advanced = true;
      }
      if (advanced) return true;
    }
    return false;
  }

  // Where one query needs the names of two holes, one has to be filled on trust.
  bool Assume(const std::vector<HoleId>& stuck) {
    const bool may_be_doomed = std::any_of(witnesses_.begin(), witnesses_.end(), [](auto& witness) {
      return witness.state == State::kNone || witness.state == State::kGaveUp;
    });
    if (may_be_doomed || solver_.errors() != 0) return false;
    return std::any_of(stuck.begin(), stuck.end(), [this](HoleId hole) {
      Search search = NewSearch(hole, true);
      if (Find(hole, search, kQuickSteps) == Stop::kKept) return true;
      return search.undecided() && Commit({hole, *search.undecided()});
    });
  }

  void RetractUnconfirmed() {
    for (;;) {
      Plan confirmed;
      std::vector<HoleId> unconfirmed;
      for (const Step& step : plan_) {
        if (IsBound(step.hole)) {
          confirmed.push_back(step);
        } else {
          unconfirmed.push_back(step.hole);
        }
      }
      if (unconfirmed.empty()) return;
      Replay(confirmed);
      for (const HoleId hole : unconfirmed) witnesses_[hole].state = State::kBlocked;
      for (const HoleId hole : OpenHoles()) witnesses_[hole].state = State::kBlocked;
    }
  }

  // The hole has no spelling beside the present witnesses. Returns true if some of those changed;
  // otherwise the hole is closed.
  bool Backjump(HoleId hole, uint64_t attempts) {
    const Plan original = plan_;
    Witness verdict = Explain(hole);
    if (++backjumps_[hole] > kMaxBackjumps) verdict.state = State::kGaveUp;
    if (verdict.state == State::kNone && !original.empty()) {
      const std::vector<size_t> culprits = FindCulprits(hole, original);
      if (witnesses_[hole].state == State::kFound) return true;
      const Plan context(original.begin(), original.begin() + std::ssize(plan_));
      for (auto culprit = culprits.rbegin(); culprit != culprits.rend(); ++culprit) {
        if (TryAlternatives(hole, context, *culprit, attempts, verdict)) return true;
      }
      Replay(original);
    }
    witnesses_[hole] = verdict;
    return false;
  }

  // Commits the plan's steps again until the hole stops waiting, and finds a witness there if it
  // can. Returns the steps that changed what it waited for.
  std::vector<size_t> FindCulprits(HoleId hole, const Plan& plan) {
    std::vector<size_t> culprits;
    std::vector<Blocker> blockers;
    Replay({});
    for (size_t next = 0;; ++next) {
      Search search = NewSearch(hole, true);
      const bool waits = Find(hole, search, kThoroughSteps) == Stop::kBlocked;
      if (next > 0 && (!waits || search.blockers() != blockers)) culprits.push_back(next - 1);
      if (!waits || next == plan.size()) return culprits;
      blockers = search.blockers();
      Commit(plan[next]);
    }
  }

  bool TryAlternatives(HoleId hole, Plan plan, size_t culprit, uint64_t attempts,
                       Witness& verdict) {
    Replay(Plan(plan.begin(), plan.begin() + static_cast<ptrdiff_t>(culprit)));
    std::vector<Spelling> alternatives;
    const Solver::Mark mark = solver_.NewMark();
    const Stop stop = NewSearch(plan[culprit].hole, false)
                          .RunLevels(kThoroughSteps / 8, [&](const Spelling& spelling, auto) {
                            if (spelling != plan[culprit].spelling)
                              alternatives.push_back(spelling);
                            return alternatives.size() == kMaxAlternatives;
                          });
    solver_.Undo(mark);
    for (const Spelling& alternative : alternatives) {
      plan[culprit].spelling = alternative;
      if (!Replay(plan)) continue;
      Search search = NewSearch(hole, true);
      const Stop outcome = Find(hole, search, kThoroughSteps / 8);
      if (outcome == Stop::kKept) return true;
      // Spellings that were not tried matter only if the choice makes any difference at all.
      const bool differs = outcome != Stop::kExhausted || search.attempts() != attempts;
      if (differs && (stop != Stop::kExhausted || outcome != Stop::kExhausted)) {
        verdict.state = State::kGaveUp;
      }
    }
    return false;
  }

  Witness Explain(HoleId hole) {
    Witness verdict{State::kNone};
    const Shapes::List shapes =
        holes_.shapes.Expand({{Piece::Kind::kReference, holes_.all[hole].sort}}, 1);
    if (shapes->empty()) return verdict;
    Spelling bare = shapes->front();
    for (Piece& piece : bare) {
      if (piece.is_name()) piece.value = holes_.all[hole].names[0];
    }
    const Solver::Mark mark = solver_.NewMark();
    const TermId token = holes_.Fill(hole, bare);
    solver_.Solve();
    verdict.bound_to = holes_.bindings.Of(token);
    for (const Address failure : std::span(solver_.failures()).subspan(mark.failures)) {
      if (verdict.error.empty() && solver_.task(failure).goal().is_error) {
        verdict.error = Reporter(solver_).Failure(failure).message;
      }
    }
    solver_.Undo(mark);
    return verdict;
  }

  // Starts afresh with these witnesses. Tells whether all of them held.
  bool Replay(const Plan& plan) {
    solver_.Undo(base_);
    base_ = solver_.NewMark();
    for (const Step& step : std::exchange(plan_, {})) witnesses_[step.hole].state = State::kOpen;
    bool held = true;
    for (const Step& step : plan) held &= Commit(step);
    return held && std::all_of(plan.begin(), plan.end(), [this](const Step& step) {
             return IsBound(step.hole) || holes_.bindings.IsUndecided(witnesses_[step.hole].token);
           });
  }

  bool Commit(const Step& step) {
    const Solver::Mark mark = solver_.NewMark();
    const TermId token = holes_.Fill(step.hole, step.spelling);
    if (!solver_.SolveUntilError()) {
      solver_.Undo(mark);
      return false;
    }
    plan_.push_back(step);
    witnesses_[step.hole] = {State::kFound, step.spelling, token, CountNames(step.spelling) == 1};
    return true;
  }

  bool IsBound(HoleId hole) const {
    return holes_.bindings.IsBoundTo(witnesses_[hole].token, holes_.all[hole].target);
  }

  Holes& holes_;
  Solver& solver_;
  uint32_t max_names_;
  std::vector<Witness> witnesses_;
  std::vector<uint32_t> backjumps_;
  // What a hole's bare name waited for when no way around that was found.
  std::vector<std::optional<std::vector<Blocker>>> tried_beside_;
  // The committed witnesses, in order.
  Plan plan_;
  Solver::Mark base_;
};

}  // namespace

std::vector<Witness> FindWitnesses(Holes& holes, uint32_t max_names) {
  return WitnessFinder(holes, max_names).Run();
}

}  // namespace refsynth
