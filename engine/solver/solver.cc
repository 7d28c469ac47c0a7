#include "engine/solver/solver.h"

#include <algorithm>
#include <numeric>
#include <string>

#include "engine/term/error.h"
#include "engine/term/profile.h"

namespace refsynth {
namespace {

// Each level is a native call of about 1 KiB.
constexpr uint32_t kMaxEntailmentDepth = 400;
constexpr uint32_t kFirstSlots = 1024;

}  // namespace

Solver::Solver(const Code& code, const Library* library, Options options, Budget& budget)
    : code_(code),
      budget_(budget),
      options_(std::move(options)),
      terms_(code.constants, code.symbols, budget),
      graph_(terms_, code.vocabulary, library, budget),
      resolver_(terms_, graph_, code.vocabulary, budget),
      unifier_(terms_, budget),
      slots_(kFirstSlots + 2 * code.max_slots) {}

void Solver::Start(const std::vector<std::pair<spec::PredicateId, std::vector<TermId>>>& calls,
                   Selector* selector) {
  if (budget_.profile() != nullptr && budget_.profile()->counts_predicates) {
    steps_by_goal_.resize(code_.goals.size());
    counted_steps_ = budget_.steps();
  }
  std::vector<Address> tasks;
  for (const auto& [predicate, arguments] : calls) {
    const Goal& goal = code_.goals[predicate];
    for (const Hold& hold : goal.holds) AddHold(arguments[hold.index], hold.labels, 1);
    tasks.push_back(NewTask(goal, arguments.data(), {}));
  }
  const PhaseTimer declarations(budget_, Phase::kDeclarations);
  postponing_ = true;
  if (selector != nullptr && !selector->lazy_predicates().empty())
    is_lazy_ = &selector->lazy_predicates();
  for (const Address call : tasks) RunTask(call);
  if (std::exchange(is_lazy_, nullptr) != nullptr) SolveLazyCalls(*selector);
  postponing_ = false;
  const PhaseTimer bodies(budget_, Phase::kBodies);
  for (const Address check : std::exchange(postponed_, {})) {
    if (selector == nullptr || selector->Checks(task(check))) RunTask(check);
  }
  if (!steps_by_goal_.empty()) AddToProfile();
}

void Solver::AddToProfile() {
  const std::vector<uint64_t> steps = std::exchange(steps_by_goal_, {});
  for (spec::PredicateId id = 0; id < code_.predicates.size(); ++id) {
    uint64_t sum = steps[id];
    for (const CompiledRule& rule : code_.predicates[id].rules) {
      sum = std::accumulate(steps.begin() + rule.first_goal, steps.begin() + rule.end_goal, sum);
    }
    if (sum != 0) budget_.profile()->steps[code_.spec->predicates[id].name] += sum;
  }
}

// The steps since the last call belong to the goal that it was given.
void Solver::CountSteps(uint32_t next_goal) {
  steps_by_goal_[counted_goal_] += budget_.steps() - counted_steps_;
  counted_goal_ = next_goal;
  counted_steps_ = budget_.steps();
}

void Solver::Ask(spec::PredicateId predicate, std::span<const TermId> arguments) {
  RunTask(NewTask(code_.goals[predicate], arguments.data(), {}));
}

void Solver::RunTask(Address task) {
  unsolved_ += this->task(task).goal().is_error ? 1 : 0;
  ready_.push_back(task);
  Run(false);
}

void Solver::Fill(TermId hole, TermId value) {
  unifier_.Bind(hole, value);
  KeepBindings();
}

Solver::Mark Solver::NewMark() {
  return {terms_.NewMark(),      failures_.size(), waits_.size(), touched_.size(),
          disequalities_.size(), errors_,          unsolved_};
}

void Solver::Undo(const Mark& mark) {
  terms_.Undo(mark.heap);
  failures_.resize(mark.failures);
  waits_.resize(mark.waits);
  touched_.resize(mark.touched);
  disequalities_.resize(mark.disequalities);
  errors_ = mark.errors;
  unsolved_ = mark.unsolved;
}

void Solver::Probe(TermId token, ProbeListener listener) {
  probe_ = token;
  probe_listener_ = std::move(listener);
}

void Solver::Watch(Blocker blocker, uint32_t tag) {
  Hang(terms_.Add({kSignalGoal, 0, tag}), blocker);
}

bool Solver::SolveUntilError(Address first_new) {
  first_new_ = first_new;
  const bool holds = Run(true);
  first_new_ = 0;
  if (holds) ready_.insert(ready_.end(), older_ready_.rbegin(), older_ready_.rend());
  older_ready_.clear();
  return holds && Run(true);
}

bool Solver::Run(bool stop_at_error) {
  TermId* terms = Buffer(depth_);
  const uint32_t errors = errors_;
  const bool counts = !steps_by_goal_.empty();
  while (errors_ == errors || !stop_at_error) {
    if (counts) [[unlikely]]
      CountSteps(NextGoal());
    budget_.Step();
    if (ready_.size() > ready_base_) {
      const Address task = ready_.back();
      ready_.pop_back();
      if (task < first_new_) [[unlikely]] {
        older_ready_.push_back(task);
      } else {
        Resume(task, terms);
      }
    } else if (activations_.size() > activation_base_) {
      StartNextGoal(terms);
    } else {
      return errors_ == errors;
    }
  }
  ready_.resize(ready_base_);
  if (activations_.size() > activation_base_) slots_top_ = activations_[activation_base_].frame;
  activations_.resize(activation_base_);
  return false;
}

uint32_t Solver::NextGoal() const {
  if (ready_.size() > ready_base_) return task(ready_.back()).goal_index();
  return activations_.size() > activation_base_ ? activations_.back().next - code_.goals.data()
                                                : counted_goal_;
}

void Solver::StartNextGoal(TermId* terms) {
  Activation& activation = activations_.back();
  const Goal& goal = *activation.next++;
  Cause cause = activation.cause;
  TermId* frame = &slots_[activation.frame];
  // The frame stays readable until the next rule is matched, and a last call reuses it.
  if (activation.next == activation.end) {
    slots_top_ = activation.frame;
    activations_.pop_back();
  }
  const Pattern* patterns = code_.patterns.data() + goal.terms;
  uint32_t built = 0;
  if (goal.destructures) {
    terms[built++] = Build(patterns[0], frame);
    if (Match(patterns[1], terms[0], frame) == Fit::kMatch) return;
  }
  for (; built < goal.term_count; ++built) terms[built] = Build(patterns[built], frame);
  if (goal.has_message) {
    const Address message = terms_.Allocate(1 + goal.message_term_count);
    terms_.SetUntrailed(message, static_cast<uint32_t>(&goal - code_.goals.data()));
    for (uint32_t index = 0; index < goal.message_term_count; ++index) {
      terms_.SetUntrailed(message + 1 + index, Build(patterns[built + index], frame));
    }
    cause.message = message | (cause.message & Task::kQuiet);
  }
  if (goal.postponable && (cause.message & Task::kQuiet) != 0) return;
  if (goal.postponable && postponing_ && depth_ == 0) {
    postponed_.push_back(NewTask(goal, terms, cause));
  } else if (is_lazy_ != nullptr && goal.kind == spec::Constraint::Kind::kCall &&
             (*is_lazy_)[goal.id] && depth_ == 0) {
    lazy_calls_.push_back(NewTask(goal, terms, cause));
  } else {
    Execute(goal, terms, cause);
  }
}

void Solver::Resume(Address task, TermId* terms) {
  if (terms_[task + Task::kState] != Task::kWaiting) return;
  terms_.Set(task + Task::kState, Task::kDone);
  if (terms_[task + Task::kGoal] == kSignalGoal) {
    signals_.push_back(terms_[task + Task::kMessage]);
    return;
  }
  const Task resumed = this->task(task);
  const Goal& goal = resumed.goal();
  unsolved_ -= goal.is_error ? 1 : 0;
  for (uint32_t index = 0; index < goal.term_count; ++index) terms[index] = resumed.argument(index);
  Execute(goal, terms, {terms_[task + Task::kMessage], resumed.position()});
}

// `terms` are dereferenced.
void Solver::Execute(const Goal& goal, TermId* terms, Cause cause) {
  const size_t first_blocker = blockers_.size();
  const Verdict verdict = goal.kind == spec::Constraint::Kind::kCall ? Call(goal, terms, cause)
                                                                     : Attempt(goal, terms, cause);
  if (verdict == Verdict::kWait) return Suspend(NewTask(goal, terms, cause), first_blocker);
  if (verdict == Verdict::kNo && (cause.message & Task::kQuiet) == 0) {
    failures_.push_back(NewTask(goal, terms, cause));
    errors_ += goal.is_error ? 1 : 0;
  }
  // A call's body holds its own edges open by now, so none closes for a moment in between.
  for (const Hold& hold : goal.holds) ReleaseHold(terms[hold.index], hold.labels);
}

Verdict Solver::Attempt(const Goal& goal, TermId* terms, Cause cause) {
  using Kind = spec::Constraint::Kind;
  switch (goal.kind) {
    case Kind::kCall:
      return Call(goal, terms, cause);
    case Kind::kEqual:
      return Equal(terms[0], terms[1]);
    case Kind::kQuery:
      return Query(goal, terms);
    case Kind::kUnequal:
      return Unequal(terms[0], terms[1]);
    case Kind::kArithmetic:
      return Compute(goal, terms);
    case Kind::kNew:
      return Equal(terms[0], graph_.NewScope());
    case Kind::kEdge:
      return AddEdge(goal, terms[0], terms[1]);
    case Kind::kDeclare:
      return Declare(goal, terms[0], terms[1]);
    case Kind::kTry:
      return Entails(goal.id, terms);
    case Kind::kAstId:
      return AstId(terms[0], terms[1]);
    case Kind::kSetProperty:
    case Kind::kAddProperty:
      return SetProperty(goal, terms[0], terms[1]);
    case Kind::kFalse:
      break;
  }
  return Verdict::kNo;
}

Address Solver::NewTask(const Goal& goal, const TermId* terms, Cause cause) {
  const auto index = static_cast<uint32_t>(&goal - code_.goals.data());
  const Address task = terms_.Add({index, 0, cause.message, cause.position});
  const Address copy = terms_.Allocate(goal.term_count);
  for (uint32_t at = 0; at < goal.term_count; ++at) terms_.SetUntrailed(copy + at, terms[at]);
  return task;
}

void Solver::Suspend(Address task, size_t first_blocker) {
  unsolved_ += this->task(task).goal().is_error ? 1 : 0;
  for (size_t index = first_blocker; index < blockers_.size(); ++index) {
    Hang(task, blockers_[index]);
    waits_.push_back({task, blockers_[index]});
    if (blockers_[index].is_edge() && depth_ == 0) WakeCallsOn(blockers_[index]);
  }
  blockers_.resize(first_blocker);
}

void Solver::Hang(Address task, Blocker blocker) {
  if (blocker.is_edge()) {
    graph_.Await(blocker.term, blocker.label, task);
  } else {
    Attach(blocker.term, kWaiter, task);
  }
}

Verdict Solver::WaitFor(TermId variable) {
  blockers_.push_back({variable});
  return Verdict::kWait;
}

// Runs the call with everything older than it rigid, and throws its effects away.
Verdict Solver::Entails(spec::PredicateId predicate, const TermId* arguments) {
  if (depth_ == kMaxEntailmentDepth) {
    throw Error(ErrorKind::kStepLimit,
                "the spec recurses without end: it nests `try` and query "
                "filters more than " +
                    std::to_string(kMaxEntailmentDepth) + " deep");
  }
  const Mark mark = NewMark();
  const Address outer_rigid = std::exchange(rigid_below_, mark.heap.top);
  const size_t outer_activations = std::exchange(activation_base_, activations_.size());
  const size_t outer_ready = std::exchange(ready_base_, ready_.size());
  ++depth_;
  const Goal& goal = code_.goals[predicate];
  for (const Hold& hold : goal.holds) AddHold(arguments[hold.index], hold.labels, 1);
  ++unsolved_;
  ready_.push_back(NewTask(goal, arguments, {}));
  const Verdict verdict = Run(true) ? JudgeEntailment(mark) : Verdict::kNo;
  --depth_;
  rigid_below_ = outer_rigid;
  activation_base_ = outer_activations;
  ready_base_ = outer_ready;
  Undo(mark);
  return verdict;
}

Verdict Solver::JudgeEntailment(const Mark& mark) {
  const size_t first_blocker = blockers_.size();
  bool stuck = unsolved_ != mark.unsolved;
  for (size_t index = mark.waits; stuck && index < waits_.size(); ++index) {
    const Wait& wait = waits_[index];
    if (wait.blocker.term < mark.heap.top && task(wait.task).is_waiting()) {
      blockers_.push_back(wait.blocker);
    }
  }
  for (size_t index = mark.disequalities; index < disequalities_.size(); ++index) {
    const Address pair = disequalities_[index];
    if (unifier_.Unify(terms_[pair], terms_[pair + 1]) && !ViolatesDisequality(mark.heap.top)) {
      stuck = true;
      BlockOnBindings(rigid_below_);
    }
    unifier_.RollBack();
  }
  if (blockers_.size() > first_blocker) return Verdict::kWait;
  return stuck ? Verdict::kNo : Verdict::kYes;
}

// Room for one goal's terms. A nested run has its own.
TermId* Solver::Buffer(uint32_t depth) {
  while (buffers_.size() <= depth) buffers_.emplace_back(code_.max_terms + 1);
  return buffers_[depth].data();
}

}  // namespace refsynth
