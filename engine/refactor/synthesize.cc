#include "engine/refactor/synthesize.h"

#include <algorithm>

#include "engine/binding/open_locks.h"
#include "engine/binding/open_program.h"
#include "engine/synthesis/leads.h"
#include "engine/synthesis/rota.h"
#include "engine/synthesis/search.h"
#include "engine/synthesis/survey.h"

namespace refsynth {
namespace {

// About a millisecond: short enough to be fair, and long enough to pay for changing turns.
constexpr uint64_t kStepsPerTurn = 20'000;
// In a large program a turn is longer: this many times the steps that it takes to change turns.
constexpr uint64_t kSearchPerChange = 64;
constexpr uint64_t kMaxStepsPerTurn = 1'000'000;
// How long a candidate waits for others to share its slice.
constexpr uint64_t kStepsToBatch = 2'000;

}  // namespace

class Synthesis::Run {
 public:
  Run(const Language& language, const Program& program, std::vector<Reference> locks,
      const SynthesisOptions& options, Budget& budget)
      : language_(language),
        program_(program),
        locks_(std::move(locks)),
        options_(options),
        budget_(budget) {}

  bool done() const { return open_ && unfinished_ == 0; }

  std::vector<SynthesisEvent> Advance() {
    if (!open_) {
      Begin(open_.emplace(OpenWorkspace(), open_locks_));
    } else if (unfinished_ > 0) {
      const uint64_t start = budget_.steps();
      do {
        TakeTurn(*open_);
      } while (unfinished_ > 0 &&
               budget_.steps() - start < (events_.empty() ? kStepsPerTurn : kStepsToBatch));
    }
    return std::exchange(events_, {});
  }

 private:
  struct Stream {
    std::unique_ptr<Search> search;
    uint32_t candidates = 0;
    bool gave_witness = false;
    bool ended = false;
  };

  const Workspace& OpenWorkspace() {
    Workspace& workspace = workspace_.emplace(language_, program_, budget_);
    open_locks_ = ledger_.emplace(OpenLocks(workspace, locks_)).uses();
    for (uint32_t index = 0; index < locks_.size(); ++index) {
      if (!locks_[index].is_override()) continue;
      events_.emplace_back(LockEnd{index, LockEnd::Reason::kExhausted,
                                   "an override is no reference, so it has no candidates"});
    }
    return workspace;
  }

  // Finds the witnesses, which are the first candidates.
  void Begin(OpenProgram& open) {
    Holes& holes = open.holes();
    const Reporter reporter(holes.solver);
    if (holes.solver.errors() != 0) AddErrors(open, reporter.Failures());
    base_ = holes.solver.NewMark();
    witnesses_ = FindWitnesses(holes, options_.max_names);
    final_unsolved_ = holes.solver.unsolved();
    streams_.resize(witnesses_.size());
    unfinished_ = witnesses_.size();
    is_whole_ = std::all_of(witnesses_.begin(), witnesses_.end(), [](const Witness& witness) {
      return witness.state == Witness::State::kFound;
    });
    if (is_whole_ && final_unsolved_ != 0) AddErrors(open, reporter.Unsolved());
    const auto is_qualified = [](const Witness& witness) {
      return CountNames(witness.spelling) > 1;
    };
    if (std::any_of(witnesses_.begin(), witnesses_.end(), is_qualified)) SurveyOnce(holes);
    for (HoleId hole = 0; hole < witnesses_.size(); ++hole) {
      const Witness& witness = witnesses_[hole];
      if (witness.state != Witness::State::kFound) {
        End(open.Explain(hole, witness));
      } else if (witness.is_shortest &&
                 (!is_qualified(witness) || holes.all[hole].names.size() == 1)) {
        streams_[hole].gave_witness = true;
        Give(open.Describe(hole, witness.spelling, open.TokensIn(hole)));
      }
    }
  }

  void StartRota(Holes& holes) {
    SurveyOnce(holes);
    leads_.emplace(holes.solver, language_.parts().lead_rules);
    holes.solver.Undo(base_);
    rota_ = std::make_unique<Rota>(holes, witnesses_);
    for (HoleId hole = 0; hole < streams_.size(); ++hole) {
      if (streams_[hole].ended) rota_->Retire(hole);
    }
  }

  // Searches one level, or more where changing turns is costly.
  Search::Stop SearchTurn(OpenProgram& open, HoleId hole) {
    Stream& stream = streams_[hole];
    const auto listener = [&](const Spelling& spelling, std::span<const TermId> tokens) {
      if (stream.gave_witness && spelling == witnesses_[hole].spelling) return false;
      Give(open.Describe(hole, spelling, tokens));
      return stream.ended;
    };
    const uint64_t steps = std::min(rota_->steps_per_turn() * kSearchPerChange, kMaxStepsPerTurn);
    return steps > kStepsPerTurn ? stream.search->RunLevels(steps, listener)
                                 : stream.search->Run(kStepsPerTurn, listener);
  }

  void TakeTurn(OpenProgram& open) {
    Holes& holes = open.holes();
    if (rota_ == nullptr) StartRota(holes);
    const HoleId hole = rota_->Next();
    Stream& stream = streams_[hole];
    if (stream.search == nullptr) {
      const Hole& place = holes.all[hole];
      stream.search = std::make_unique<Search>(
          holes, hole, Form{{Piece::Kind::kReference, place.sort}},
          SearchPolicy{.final_unsolved = final_unsolved_,
                       .max_names = options_.max_names,
                       .leads = place.qualifiable ? leads_->To(place) : nullptr});
    }
    const Solver::Mark mark = holes.solver.NewMark();
    const Search::Stop stop = SearchTurn(open, hole);
    holes.solver.Undo(mark);
    if (stop == Search::Stop::kGaveUp) {
      End({hole, LockEnd::Reason::kLimitReached, "there may be candidates with more names"});
    } else if (stop == Search::Stop::kExhausted && stream.search->was_blocked() && !is_whole_) {
      End({hole, LockEnd::Reason::kBlocked, "further candidates depend on a lock that has none"});
    } else if (stop == Search::Stop::kExhausted) {
      End({hole, LockEnd::Reason::kExhausted, "there are no more candidates"});
    }
    if (!stream.ended) return;
    rota_->Retire(hole);
    stream.search = nullptr;
  }

  void SurveyOnce(Holes& holes) {
    if (!std::exchange(is_surveyed_, true)) Survey(holes);
  }

  void Give(Candidate candidate) {
    const HoleId hole = candidate.lock;
    candidate.lock = open_locks_[hole].index.value_or(0);
    events_.emplace_back(std::move(candidate));
    if (++streams_[hole].candidates == options_.max_candidates) {
      End({hole, LockEnd::Reason::kLimitReached, "there may be more candidates"});
    }
  }

  void End(LockEnd end) {
    streams_[end.lock].ended = true;
    --unfinished_;
    end.lock = open_locks_[end.lock].index.value_or(0);
    events_.emplace_back(std::move(end));
  }

  void AddErrors(OpenProgram& open, const std::vector<Report>& reports) {
    for (Diagnostic& diagnostic : open.analysis().ToDiagnostics(reports)) {
      if (diagnostic.severity == spec::Severity::kError)
        events_.emplace_back(std::move(diagnostic));
    }
  }

  const Language& language_;
  const Program& program_;
  std::vector<Reference> locks_;
  SynthesisOptions options_;
  Budget& budget_;

  std::optional<Workspace> workspace_;
  std::optional<Ledger> ledger_;
  std::vector<OpenLock> open_locks_;
  std::optional<OpenProgram> open_;
  Solver::Mark base_;
  std::vector<Witness> witnesses_;
  // Whether every hole has a witness, and how many goals stay unsolved with all of them in place.
  bool is_whole_ = false;
  uint32_t final_unsolved_ = 0;
  bool is_surveyed_ = false;
  std::optional<LeadFinder> leads_;
  std::unique_ptr<Rota> rota_;
  std::vector<Stream> streams_;
  size_t unfinished_ = 0;
  std::vector<SynthesisEvent> events_;
};

Synthesis::Synthesis(const Language& language, const Program& program,
                     const std::vector<Reference>& locks, const SynthesisOptions& options,
                     Budget& budget)
    : run_(std::make_unique<Run>(language, program, locks, options, budget)) {}

Synthesis::~Synthesis() = default;

bool Synthesis::done() const { return run_->done(); }

std::vector<SynthesisEvent> Synthesis::Advance() { return run_->Advance(); }

}  // namespace refsynth
