#include "engine/graph/resolver.h"

#include <algorithm>
#include <memory>

#include "engine/graph/walk_memo.h"

namespace refsynth {

// One run of a query. The tests may run others on the same stacks, so no reference into those is
// kept across a test.
class Resolver::Walk {
 public:
  Walk(Resolver& resolver, const Lookup& lookup, DataTests& tests, std::vector<Answer>& answers,
       std::vector<Blocker>& blockers)
      : resolver_(resolver),
        terms_(resolver.terms_),
        graph_(resolver.graph_),
        frames_(resolver.frames_),
        targets_(resolver.targets_),
        lookup_(lookup),
        tests_(tests),
        answers_(answers),
        blockers_(blockers),
        base_(frames_.size()),
        visit_(resolver.depth_) {}

  bool Run() {
    const size_t first_answer = answers_.size();
    Enter(lookup_.scope, 0);
    while (frames_.size() > base_) {
      if (Advance()) continue;
      while (frames_.size() > base_) Leave();
      answers_.resize(first_answer);
      return false;
    }
    return true;
  }

 private:
  static constexpr uint32_t kBeforeSteps = UINT32_MAX;
  // Up to these, neither a memo nor an index is worth its cost.
  static constexpr uint32_t kShortWalk = 100;
  static constexpr size_t kFewRivals = 8;

  void Enter(TermId scope, uint32_t state) {
    resolver_.budget_.Step();
    if (++entered_ == kShortWalk && !lookup_.needs_paths) memo_ = std::make_unique<WalkMemo>();
    if (memo_ != nullptr && Recalls({scope, &lookup_.automaton.states[state]})) return;
    graph_.Load(scope);
    const auto answers = static_cast<uint32_t>(answers_.size());
    const auto targets = static_cast<uint32_t>(targets_.size());
    frames_.push_back({scope, &lookup_.automaton.states[state], kBeforeSteps, answers, answers,
                       targets, targets, terms_[scope + ScopeGraph::kVisit], 0});
    terms_.SetUntrailed(scope + ScopeGraph::kVisit, visit_);
  }

  [[gnu::noinline]] bool Recalls(WalkMemo::Place place) {
    const std::vector<Answer>* known = memo_->Find(place);
    if (known == nullptr) {
      memo_->Enter(place);
    } else {
      answers_.insert(answers_.end(), known->begin(), known->end());
    }
    return known != nullptr;
  }

  void Leave() {
    const Frame& frame = frames_.back();
    if (memo_ != nullptr) memo_->Leave(answers_, frame.first_answer);
    terms_.SetUntrailed(frame.scope + ScopeGraph::kVisit, frame.outer_visit);
    targets_.resize(frame.first_target);
    frames_.pop_back();
  }

  // Follows one edge, or ends the top frame's step and starts its next. False means wait.
  bool Advance() {
    if (Frame& frame = frames_.back(); frame.next_target < targets_.size()) {
      Follow(frame, targets_[frame.next_target++]);
      return true;
    }
    if (frames_.back().first_step_answer < answers_.size() && !EndStep()) return false;
    Frame& frame = frames_.back();
    const std::vector<Automaton::Step>& steps = frame.state->steps;
    while (++frame.step < steps.size()) {
      const Automaton::Step& step = steps[frame.step];
      const bool at_end = step.label == spec::kEndOfPath;
      if (at_end && !lookup_.relation) {
        if (!IsShadowed(frame, step)) return Offer(frame.scope);
        continue;
      }
      const spec::LabelId label = at_end ? *lookup_.relation : step.label;
      if (!graph_.MayHave(frame.scope, label) || IsShadowed(frame, step)) continue;
      if (graph_.IsOpen(frame.scope, label)) {
        blockers_.push_back({frame.scope, label});
        return false;
      }
      targets_.resize(frame.first_target);
      frame.next_target = frame.first_target;
      if (at_end) {
        graph_.Data(frame.scope, label, lookup_.key, targets_);
      } else {
        graph_.Targets(frame.scope, label, targets_);
      }
      if (targets_.size() > frame.first_target) return !at_end || OfferData();
    }
    Leave();
    return true;
  }

  void Follow(const Frame& frame, TermId target) {
    const Automaton::Step& step = frame.state->steps[frame.step];
    if (IsOnPath(target)) return;
    if (frames_.size() - base_ >= Shortcuts::kStride && lookup_.key != 0 && !lookup_.needs_paths &&
        frame.state == &lookup_.automaton.states[step.next]) {
      target = resolver_.shortcuts_.Leap(target, step.label, lookup_.key);
      if (IsOnPath(target)) return;
    }
    Enter(target, step.next);
  }

  bool IsOnPath(TermId scope) {
    if (terms_[scope + ScopeGraph::kVisit] != visit_) return false;
    if (memo_ != nullptr) memo_->MeetOwnPath();
    return true;
  }

  static bool IsNearer(const Answer& answer, const Automaton::Step& step) {
    return std::find(step.nearer.begin(), step.nearer.end(), answer.step) != step.nearer.end();
  }

  // Whether all answers of the step would be hidden, so that it need not even be closed.
  bool IsShadowed(const Frame& frame, const Automaton::Step& step) const {
    if (frame.first_answer == answers_.size() || !lookup_.always_shadows) return false;
    return std::any_of(answers_.begin() + frame.first_answer, answers_.end(),
                       [&](const Answer& answer) { return IsNearer(answer, step); });
  }

  bool OfferData() {
    while (frames_.back().next_target < targets_.size()) {
      resolver_.budget_.Step();
      if (!Offer(targets_[frames_.back().next_target++])) return false;
    }
    return true;
  }

  bool Offer(TermId datum) {
    const Verdict verdict = tests_.Accepts(datum);
    if (verdict == Verdict::kYes) {
      answers_.push_back({datum, frames_.back().scope, lookup_.needs_paths ? CurrentPath() : 0});
    }
    return verdict != Verdict::kWait;
  }

  // Keys of first leaves with their answers' indexes, sorted.
  using Rivals = std::vector<std::pair<uint32_t, uint32_t>>;

  // 0 if it is not known yet.
  uint32_t FirstLeafOf(size_t answer) const {
    return graph_.KeyOf(KeyLeaf(terms_, answers_[answer].datum, {}));
  }

  // Empty if they all have to be tried.
  Rivals IndexRivals(uint32_t first, uint32_t end) const {
    Rivals rivals;
    if (!lookup_.shadows_by_first_leaf || end < first + kFewRivals) return rivals;
    for (uint32_t near = first; near < end; ++near) {
      if (rivals.emplace_back(FirstLeafOf(near), near).first == 0) return {};
    }
    std::ranges::sort(rivals);
    return rivals;
  }

  // Drops the step's answers that nearer ones shadow, and tags the rest with the step.
  bool EndStep() {
    const Frame frame = frames_.back();
    const Automaton::Step& step = frame.state->steps[frame.step];
    const uint32_t rivals_end =
        lookup_.always_shadows || step.nearer.empty() ? 0 : frame.first_step_answer;
    uint32_t kept = frame.first_step_answer;
    const Rivals rivals = IndexRivals(frame.first_answer, rivals_end);
    for (size_t far = kept; far < answers_.size(); ++far) {
      Verdict hidden = Verdict::kNo;
      const auto test = [&](size_t near) {
        resolver_.budget_.Step();
        if (IsNearer(answers_[near], step))
          hidden = tests_.Shadows(answers_[near].datum, answers_[far].datum);
      };
      if (const uint32_t key = rivals.empty() ? 0 : FirstLeafOf(far)) {
        for (auto rival = std::ranges::lower_bound(rivals, std::pair(key, 0U));
             rival != rivals.end() && rival->first == key && hidden == Verdict::kNo; ++rival) {
          test(rival->second);
        }
      } else {
        for (size_t near = frame.first_answer; near < rivals_end && hidden == Verdict::kNo; ++near)
          test(near);
      }
      if (hidden == Verdict::kWait) return false;
      if (hidden == Verdict::kYes) continue;
      answers_[kept] = answers_[far];
      answers_[kept++].step = frame.step;
    }
    answers_.resize(kept);
    frames_.back().first_step_answer = kept;
    return true;
  }

  // Built only for scopes that give an answer, and shared among those answers.
  TermId CurrentPath() {
    size_t at = frames_.size();
    while (at > base_ && frames_[at - 1].path == 0) --at;
    for (; at < frames_.size(); ++at) {
      if (at == base_) {
        frames_[at].path = terms_.NewApply(spec::kPathEmpty, {frames_[at].scope});
        continue;
      }
      const Frame& from = frames_[at - 1];
      const TermId label = terms_.NewAtom(TermKind::kLabel, from.state->steps[from.step].label);
      frames_[at].path = terms_.NewApply(spec::kPathStep, {from.path, label, frames_[at].scope});
    }
    return frames_.back().path;
  }

  Resolver& resolver_;
  Terms& terms_;
  ScopeGraph& graph_;
  std::vector<Frame>& frames_;
  std::vector<TermId>& targets_;
  const Lookup& lookup_;
  DataTests& tests_;
  std::vector<Answer>& answers_;
  std::vector<Blocker>& blockers_;
  const size_t base_;
  const uint32_t visit_;
  uint32_t entered_ = 0;
  std::unique_ptr<WalkMemo> memo_;
};

bool Resolver::Resolve(const Lookup& lookup, DataTests& tests, std::vector<Answer>& answers,
                       std::vector<Blocker>& blockers) {
  ++depth_;
  const bool answered = Walk(*this, lookup, tests, answers, blockers).Run();
  --depth_;
  return answered;
}

}  // namespace refsynth
