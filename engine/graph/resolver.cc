#include "engine/graph/resolver.h"

#include <algorithm>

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

  void Enter(TermId scope, uint32_t state) {
    resolver_.budget_.Step();
    graph_.Load(scope);
    const auto answers = static_cast<uint32_t>(answers_.size());
    const auto targets = static_cast<uint32_t>(targets_.size());
    frames_.push_back({scope, &lookup_.automaton.states[state], kBeforeSteps, answers, answers,
                       targets, targets, terms_[scope + ScopeGraph::kVisit], 0});
    terms_.SetUntrailed(scope + ScopeGraph::kVisit, visit_);
  }

  void Leave() {
    const Frame& frame = frames_.back();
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

  bool IsOnPath(TermId scope) const { return terms_[scope + ScopeGraph::kVisit] == visit_; }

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

  // Drops the step's answers that nearer ones shadow, and tags the rest with the step.
  bool EndStep() {
    const Frame frame = frames_.back();
    const Automaton::Step& step = frame.state->steps[frame.step];
    const uint32_t rivals_end =
        lookup_.always_shadows || step.nearer.empty() ? 0 : frame.first_step_answer;
    uint32_t kept = frame.first_step_answer;
    for (size_t far = kept; far < answers_.size(); ++far) {
      Verdict hidden = Verdict::kNo;
      for (size_t near = frame.first_answer; near < rivals_end && hidden == Verdict::kNo; ++near) {
        resolver_.budget_.Step();
        if (!IsNearer(answers_[near], step)) continue;
        hidden = tests_.Shadows(answers_[near].datum, answers_[far].datum);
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
};

bool Resolver::Resolve(const Lookup& lookup, DataTests& tests, std::vector<Answer>& answers,
                       std::vector<Blocker>& blockers) {
  ++depth_;
  const bool answered = Walk(*this, lookup, tests, answers, blockers).Run();
  --depth_;
  return answered;
}

}  // namespace refsynth
