// The solver's calls: choosing a rule, and entering it.
#include <algorithm>
#include <string>

#include "engine/solver/solver.h"
#include "engine/term/error.h"

namespace refsynth {
namespace {

// With the activations, a few hundred MiB. A program needs a frame for each level of its syntax and
// each element of a list, so only a spec that recurses without end gets here.
constexpr size_t kMaxSlots = size_t{1} << 24;

}  // namespace

Verdict Solver::Call(const Goal& goal, const TermId* arguments, Cause cause) {
  const CompiledPredicate& predicate = code_.predicates[goal.id];
  size_t choice = 0;
  if (predicate.position) {
    const TermId subject = arguments[*predicate.position];
    if (terms_.IsApply(subject)) {
      const uint32_t index = terms_.Constructor(subject) - predicate.first_constructor;
      const std::vector<uint16_t>& table = predicate.choice_by_constructor;
      choice = index < table.size() ? table[index] : 1;
    } else if (predicate.waits_for_position && terms_.IsVariable(subject) &&
               disequalities_.empty()) {
      return WaitFor(subject);
    }
  }
  const std::span rules(predicate.choices[choice]);
  for (size_t index = 0; index < rules.size(); ++index) {
    const Fit fit = MatchHead(*rules[index], predicate.arity, arguments);
    if (fit == Fit::kClash) continue;
    if (fit == Fit::kUndecided) {
      return CallWithGuards(rules.subspan(index), predicate.arity, arguments, cause);
    }
    Enter(*rules[index], arguments, predicate.arity, cause);
    return Verdict::kYes;
  }
  return Verdict::kNo;
}

// A rule's guard is what must be bound for its head to match. A sole candidate is taken and its
// guard asserted; with two, the call waits for the first one's guard.
[[gnu::noinline]] Verdict Solver::CallWithGuards(std::span<const CompiledRule* const> rules,
                                                 uint32_t arity, const TermId* arguments,
                                                 Cause cause) {
  const size_t first_blocker = blockers_.size();
  const CompiledRule* candidate = nullptr;
  for (const CompiledRule* rule : rules) {
    if (MatchHead(*rule, arity, arguments) == Fit::kClash) continue;
    const Heap::Mark trial = terms_.NewMark();
    const bool possible = UnifyHead(*rule, arity, arguments) && !ViolatesDisequality();
    const bool is_rival =
        possible && candidate != nullptr && MatchHead(*candidate, arity, arguments) != Fit::kMatch;
    if (possible && candidate == nullptr) {
      candidate = rule;
      BlockOnBindings(trial.top);
    }
    unifier_.RollBack();
    terms_.Undo(trial);
    if (is_rival) return Verdict::kWait;
  }
  blockers_.resize(first_blocker);
  if (candidate == nullptr) return Verdict::kNo;
  UnifyHead(*candidate, arity, arguments);
  const Verdict verdict = Commit();
  if (verdict == Verdict::kYes) Enter(*candidate, arguments, arity, cause);
  return verdict;
}

// Like MatchHead, but binds tentatively what the head needs.
bool Solver::UnifyHead(const CompiledRule& rule, uint32_t arity, const TermId* arguments) {
  TermId* frame = FreeFrame();
  for (uint32_t index = 0; index < arity; ++index) {
    if (!UnifyPattern(code_.patterns[rule.head + index], arguments[index], frame)) return false;
  }
  return true;
}

bool Solver::UnifyPattern(const Pattern& pattern, TermId term, TermId* frame) {
  const Pattern* children = code_.patterns.data() + pattern.children;
  switch (pattern.kind) {
    case Pattern::Kind::kWildcard:
      return true;
    case Pattern::Kind::kAtom:
      return unifier_.Unify(pattern.constant, term);
    case Pattern::Kind::kFirst:
    case Pattern::Kind::kFirstAs:
      frame[pattern.value] = term;
      return pattern.arity == 0 || UnifyPattern(children[0], term, frame);
    case Pattern::Kind::kSlot:
    case Pattern::Kind::kSlotAs:
      return unifier_.Unify(frame[pattern.value], term) &&
             (pattern.arity == 0 || UnifyPattern(children[0], term, frame));
    case Pattern::Kind::kApply:
      break;
  }
  term = terms_.Deref(term);
  if (terms_.IsVariable(term)) {
    const TermId shell = terms_.Allocate(1 + pattern.arity);
    terms_.SetUntrailed(shell, pattern.value);
    for (uint32_t word = 1; word <= pattern.arity; ++word) {
      terms_.SetUntrailed(shell + word, terms_.NewVariable());
    }
    unifier_.Bind(term, shell);
    term = shell;
  }
  if (((terms_[term] ^ pattern.value) & header::kShapeMask) != 0) return false;
  for (uint32_t index = 0; index < pattern.arity; ++index) {
    if (!UnifyPattern(children[index], terms_[term + 1 + index], frame)) return false;
  }
  return true;
}

// Leaves the head's variables in the free frame.
Fit Solver::MatchHead(const CompiledRule& rule, uint32_t arity, const TermId* arguments) {
  TermId* frame = FreeFrame();
  const Pattern* patterns = code_.patterns.data() + rule.head;
  Fit fit = Fit::kMatch;
  for (uint32_t index = 0; index < arity; ++index) {
    if (patterns[index].kind == Pattern::Kind::kFirst) {
      frame[patterns[index].value] = arguments[index];
    } else if (patterns[index].kind != Pattern::Kind::kWildcard) {
      fit = std::max(fit, Match(patterns[index], arguments[index], frame));
      if (fit == Fit::kClash) break;
    }
  }
  return fit;
}

Fit Solver::Match(const Pattern& pattern, TermId term, TermId* frame) {
  const Pattern* children = code_.patterns.data() + pattern.children;
  if (pattern.kind == Pattern::Kind::kApply) {
    term = terms_.Deref(term);
    if (((terms_[term] ^ pattern.value) & header::kShapeMask) != 0) {
      if (!terms_.IsVariable(term)) return Fit::kClash;
      Forget(pattern, frame);
      return Fit::kUndecided;
    }
    Fit fit = Fit::kMatch;
    for (uint32_t index = 0; index < pattern.arity; ++index) {
      if (children[index].kind == Pattern::Kind::kFirst) {
        frame[children[index].value] = terms_[term + 1 + index];
      } else if (children[index].kind != Pattern::Kind::kWildcard) {
        fit = std::max(fit, Match(children[index], terms_[term + 1 + index], frame));
        if (fit == Fit::kClash) break;
      }
    }
    return fit;
  }
  if (pattern.kind == Pattern::Kind::kAtom) return unifier_.Compare(pattern.constant, term);
  if (pattern.kind == Pattern::Kind::kWildcard) return Fit::kMatch;
  Fit fit = Fit::kMatch;
  if (pattern.kind == Pattern::Kind::kFirst || pattern.kind == Pattern::Kind::kFirstAs) {
    frame[pattern.value] = term;
  } else {
    const TermId earlier = frame[pattern.value];
    fit = earlier == 0 ? Fit::kUndecided : unifier_.Compare(earlier, term);
  }
  return pattern.arity == 0 ? fit : std::max(fit, Match(children[0], term, frame));
}

// Marks the variables of a pattern that met a free variable as unknown.
void Solver::Forget(const Pattern& pattern, TermId* frame) const {
  if (pattern.kind == Pattern::Kind::kFirst || pattern.kind == Pattern::Kind::kFirstAs) {
    frame[pattern.value] = 0;
  }
  for (uint32_t index = 0; index < pattern.arity; ++index) {
    Forget(code_.patterns[pattern.children + index], frame);
  }
}

TermId Solver::BuildFresh(const Pattern& pattern, TermId* frame) {
  if (pattern.kind != Pattern::Kind::kApply) {
    const TermId variable = terms_.NewVariable();
    if (pattern.kind == Pattern::Kind::kFirst) frame[pattern.value] = variable;
    return variable;
  }
  const TermId term = terms_.Allocate(1 + pattern.arity);
  uint32_t ground = header::kGround;
  for (uint32_t index = 0; index < pattern.arity; ++index) {
    const TermId argument = Build(code_.patterns[pattern.children + index], frame);
    ground &= terms_[argument];
    terms_.SetUntrailed(term + 1 + index, argument);
  }
  terms_.SetUntrailed(term, pattern.value | ground);
  return term;
}

void Solver::Enter(const CompiledRule& rule, const TermId* arguments, uint32_t arity, Cause cause) {
  TermId* frame = &slots_[slots_top_];
  if (rule.only_equates) {
    const Pattern* sides = &code_.patterns[code_.goals[rule.first_goal].terms];
    const TermId result = Build(sides[0], frame);
    if (IsPlainVariable(result) && BindToGround(result, Build(sides[1], frame))) return;
  }
  for (const uint32_t slot : rule.new_scopes) frame[slot] = graph_.NewScope();
  if (rule.first_goal == rule.end_goal) return;
  for (const uint32_t slot : rule.new_variables) frame[slot] = terms_.NewVariable();
  for (const Hold& hold : rule.holds) AddHold(frame[hold.index], hold.labels, hold.count);
  for (uint32_t index = 0; index < arity; ++index) {
    if (terms_.IsSourceNode(arguments[index])) {
      cause.position = arguments[index];
      break;
    }
  }
  const Goal* goals = code_.goals.data();
  activations_.push_back({goals + rule.first_goal, goals + rule.end_goal, slots_top_, cause});
  slots_top_ += rule.slot_count;
  // There is always room to match one more head.
  if (slots_top_ + code_.max_slots >= slots_.size()) [[unlikely]]
    GrowStacks();
}

void Solver::GrowStacks() {
  if (slots_.size() >= kMaxSlots) {
    const spec::Place place = activations_.back().next->source->place;
    throw Error(ErrorKind::kStepLimit, "the spec recurses without end, at " +
                                           code_.spec->files[place.file] + ":" +
                                           std::to_string(place.line));
  }
  slots_.resize(2 * slots_.size());
}

}  // namespace refsynth
