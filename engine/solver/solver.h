#ifndef REFSYNTH_ENGINE_SOLVER_SOLVER_H_
#define REFSYNTH_ENGINE_SOLVER_SOLVER_H_

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "engine/graph/resolver.h"
#include "engine/graph/scope_graph.h"
#include "engine/solver/code.h"
#include "engine/solver/query_table.h"
#include "engine/solver/unifier.h"

namespace refsynth {

// A goal with its arguments that failed, waits or was postponed. It lives in the heap.
class Task {
 public:
  Task(const Terms& terms, const Code& code, Address address)
      : terms_(terms), code_(code), address_(address) {}

  Address address() const { return address_; }
  const Goal& goal() const { return code_.goals[goal_index()]; }
  uint32_t goal_index() const { return terms_[address_ + kGoal]; }
  bool is_waiting() const { return terms_[address_ + kState] == kWaiting; }
  TermId argument(uint32_t index) const { return terms_.Deref(terms_[address_ + kTerms + index]); }
  // The message that applies: its goal's index, then its terms. 0 if there is none.
  Address message() const { return terms_[address_ + kMessage] & ~kQuiet; }
  // The source node that the nearest call was about, or 0.
  TermId position() const { return terms_[address_ + kPosition]; }

 private:
  friend class Solver;
  enum Field : uint32_t { kGoal, kState, kMessage, kPosition, kTerms };
  enum State : uint32_t { kWaiting, kDone, kDormant };
  // Beside the message of a call that was dormant, and of all that it leads to. What a job reports
  // must not depend on which of those it has needed, so they have no failures and no checks.
  static constexpr uint32_t kQuiet = 1U << 31;

  const Terms& terms_;
  const Code& code_;
  Address address_;
};

// Solves Statix constraints. A search forks it with NewMark and Undo, between calls of Solve.
//
// Bodies run depth first on explicit stacks. Only a goal that has to wait is copied to the heap,
// where it hangs on the variable or open edge that blocks it.
class Solver {
 public:
  struct Mark {
    Heap::Mark heap;
    size_t failures = 0;
    size_t waits = 0;
    size_t touched = 0;
    size_t disequalities = 0;
    uint32_t errors = 0;
    uint32_t unsolved = 0;
  };
  struct Wait {
    Address task;
    Blocker blocker;
  };
  struct Property {
    TermId target;
    const Goal* goal;
    TermId value;
  };
  struct Options {
    // Record kKeyedFact, for specs whose `ref` properties do not tell all bindings.
    bool keyed_facts = false;
    // Keep every property of every node. Not undone, so not for a search.
    bool all_properties = false;
  };
  // Chooses what Start solves.
  class Selector {
   public:
    virtual ~Selector() = default;
    // By predicate: whether its calls come after the other declarations. It may be empty.
    virtual const std::vector<bool>& lazy_predicates() const = 0;
    // For such a call. If not, it lies dormant until a query waits for a scope that it extends.
    virtual bool Declares(const Task& call) = 0;
    // For a postponed check.
    virtual bool Checks(const Task& check) = 0;
  };
  // Called for each query whose filter mentions the probe. The terms are the query's scope, its
  // result, and the filter's captures. The flag says whether the probe is the key that it looks up.
  using ProbeListener = std::function<void(const CompiledQuery&, std::span<const TermId>, bool)>;

  Solver(const Code& code, const Library* library, Options options, Budget& budget);

  // Solves these calls, as one conjunction, as far as possible. Declarations come first: calls that
  // only check are postponed until nothing else can run, so that few of their queries have to wait.
  void Start(const std::vector<std::pair<spec::PredicateId, std::vector<TermId>>>& calls,
             Selector* selector = nullptr);
  // Solves a lazy call now, if it is still dormant.
  void Rouse(Address call);
  // Whether a query that waits for this label of a scope would wake a call.
  bool IsDormant(Blocker edge) const;
  // Solves one more call, which extends no scope, once Start has returned.
  void Ask(spec::PredicateId predicate, std::span<const TermId> arguments);
  // Binds a hole. Solve takes it from there.
  void Fill(TermId hole, TermId value);
  void Solve() { Run(false); }
  // Stops at the first error and returns false. The caller must then Undo. Goals that have waited
  // since before `first_new` go last, so that a faulty trial fails before it is built upon.
  bool SolveUntilError(Address first_new = 0);

  Mark NewMark();
  void Undo(const Mark& mark);

  // Makes `token` the probe: `listener` is told of the queries that look it up. Probe(0) ends that.
  void Probe(TermId token, ProbeListener listener = {});
  // Once the blocker's variable is bound or its edge is closed, TakeSignals returns `tag`.
  void Watch(Blocker blocker, uint32_t tag);
  std::vector<uint32_t> TakeSignals() { return std::exchange(signals_, {}); }
  // False if the query's filter surely rejects the datum, whatever name replaces the probe.
  bool MayAccept(const CompiledQuery& query, std::span<const TermId> terms, TermId datum);

  const Code& code() const { return code_; }
  Terms& terms() { return terms_; }
  const Terms& terms() const { return terms_; }
  ScopeGraph& graph() { return graph_; }
  const ScopeGraph& graph() const { return graph_; }
  Budget& budget() const { return budget_; }
  Task task(Address address) const { return {terms_, code_, address}; }

  // The failed goals, warnings and notes included.
  const std::vector<Address>& failures() const { return failures_; }
  // Every wait so far, including those that are over; Task::is_waiting tells them apart.
  const std::vector<Wait>& waits() const { return waits_; }
  // A watched token is appended here whenever it is looked up or gets a property.
  const std::vector<TermId>& touched() const { return touched_; }
  const std::vector<Property>& properties() const { return properties_; }
  uint32_t errors() const { return errors_; }
  // The waiting goals that count as errors if they stay so.
  uint32_t unsolved() const { return unsolved_; }

 private:
  class QueryTests;

  // What a goal inherits from the calls that led to it.
  struct Cause {
    Address message = 0;
    TermId position = 0;
  };
  struct Activation {
    const Goal* next;
    const Goal* end;
    uint32_t frame;
    Cause cause;
  };
  // A free variable has a list of attachments, each a tag and a value. A tag from kFirstHold on
  // stands for a set of labels that is held open, and its value counts the holds.
  enum Attachment : uint32_t { kWaiter, kDisequality, kFirstHold };
  enum AttachmentField : uint32_t { kNext, kTag, kValue };
  static constexpr uint32_t kSignalGoal = UINT32_MAX;

  // solver.cc: scheduling. Each kind of goal gives kYes when solved, kNo when it fails, and kWait
  // after adding to blockers_.
  bool Run(bool stop_at_error);
  void StartNextGoal(TermId* terms);
  void RunTask(Address task);
  void Resume(Address task, TermId* terms);
  void Execute(const Goal& goal, TermId* terms, Cause cause);
  Verdict Attempt(const Goal& goal, TermId* terms, Cause cause);
  Address NewTask(const Goal& goal, const TermId* terms, Cause cause);
  void Suspend(Address task, size_t first_blocker);
  void Hang(Address task, Blocker blocker);
  Verdict WaitFor(TermId variable);
  Verdict Entails(spec::PredicateId predicate, const TermId* arguments);
  Verdict JudgeEntailment(const Mark& mark);
  TermId* Buffer(uint32_t depth);
  uint32_t NextGoal() const;
  void CountSteps(uint32_t next_goal);
  void AddToProfile();

  // dormancy.cc
  void SolveLazyCalls(Selector& selector);
  void WakeCall(Address call);
  void WakeCallsOn(Blocker edge);

  // rules.cc: choosing and entering a rule.
  Verdict Call(const Goal& goal, const TermId* arguments, Cause cause);
  Verdict CallWithGuards(std::span<const CompiledRule* const> rules, uint32_t arity,
                         const TermId* arguments, Cause cause);
  bool UnifyHead(const CompiledRule& rule, uint32_t arity, const TermId* arguments);
  bool UnifyPattern(const Pattern& pattern, TermId term, TermId* frame);
  Fit MatchHead(const CompiledRule& rule, uint32_t arity, const TermId* arguments);
  Fit Match(const Pattern& pattern, TermId term, TermId* frame);
  void Forget(const Pattern& pattern, TermId* frame) const;
  TermId Build(const Pattern& pattern, TermId* frame) {
    if (pattern.kind == Pattern::Kind::kSlot) return terms_.Deref(frame[pattern.value]);
    return pattern.constant != 0 ? pattern.constant : BuildFresh(pattern, frame);
  }
  TermId BuildFresh(const Pattern& pattern, TermId* frame);
  void Enter(const CompiledRule& rule, const TermId* arguments, uint32_t arity, Cause cause);
  void GrowStacks();
  TermId* FreeFrame() { return slots_.data() + slots_top_; }

  // equalities.cc: binding variables, and all that hangs on them.
  Verdict Equal(TermId a, TermId b);
  // The common case is a call's result: a variable that may be bound and on which nothing hangs.
  bool IsPlainVariable(TermId term) const {
    return terms_[term] == 0 && terms_[term + 1] == 0 && term >= rigid_below_;
  }
  bool BindToGround(TermId variable, TermId value) {
    if (!terms_.Has(value, header::kGround)) return false;
    terms_.Set(variable, header::kBound);
    terms_.Set(variable + 1, value);
    return true;
  }
  Verdict Commit();
  void KeepBindings();
  Verdict Unequal(TermId a, TermId b);
  bool ViolatesDisequality(Address stored_below = UINT32_MAX);
  void AttachDisequality(Address pair, bool wake);
  bool BlockOnBindings(Address below);
  void Attach(TermId variable, uint32_t tag, uint32_t value);
  void AddHold(TermId term, LabelSetId labels, uint32_t count);
  void ReleaseHold(TermId term, LabelSetId labels);

  // queries.cc
  Verdict Query(const Goal& goal, const TermId* terms);
  TermId LambdaView(const CompiledQuery& query, TermId datum);
  TermId CollectAnswers(const CompiledQuery& query, size_t first_answer);
  void DropRepeats(std::span<Answer> answers);
  void ReportProbe(const CompiledQuery& query, std::span<const TermId> terms, TermId key);
  void NoteKeyed(const CompiledQuery& query, std::span<const TermId> terms, TermId key,
                 size_t first_answer);

  // primitives.cc
  bool IsExtensible(TermId scope) const;
  Verdict AddEdge(const Goal& goal, TermId source, TermId target);
  Verdict Declare(const Goal& goal, TermId scope, TermId datum);
  Verdict Compute(const Goal& goal, const TermId* terms);
  Verdict AstId(TermId term, TermId index);
  TermId FirstIndexed(TermId term);
  Verdict SetProperty(const Goal& goal, TermId target, TermId value);

  const Code& code_;
  Budget& budget_;
  Options options_;
  Terms terms_;
  ScopeGraph graph_;
  Resolver resolver_;
  Unifier unifier_;
  QueryTable table_{code_};

  // Empty between calls of Solve, so they need no undoing.
  std::vector<Activation> activations_;
  std::vector<TermId> slots_;
  uint32_t slots_top_ = 0;
  std::vector<Address> ready_;
  std::vector<Blocker> blockers_;
  std::vector<Answer> answers_;
  std::vector<std::vector<TermId>> buffers_;
  std::vector<Address> postponed_;
  bool postponing_ = false;
  Address first_new_ = 0;
  std::vector<Address> older_ready_;
  // While the first declarations are solved: which calls are put aside, and those calls.
  const std::vector<bool>* is_lazy_ = nullptr;
  std::vector<Address> lazy_calls_;
  // The calls that were dormant at first, by the scopes that they extend. Their states are undone.
  absl::flat_hash_map<TermId, absl::InlinedVector<std::pair<Address, LabelSetId>, 2>> dormant_;

  // While a `try` or a lambda runs: how deeply they are nested, which terms existed before it, and
  // how high the stacks were when it began.
  uint32_t depth_ = 0;
  Address rigid_below_ = 0;
  size_t activation_base_ = 0;
  size_t ready_base_ = 0;

  // A Mark restores these.
  std::vector<Address> failures_;
  std::vector<Wait> waits_;
  std::vector<TermId> touched_;
  std::vector<Address> disequalities_;
  uint32_t errors_ = 0;
  uint32_t unsolved_ = 0;

  std::vector<Property> properties_;
  std::vector<uint32_t> signals_;
  TermId probe_ = 0;
  ProbeListener probe_listener_;

  // Empty unless Start is running, and the profile counts predicates.
  std::vector<uint64_t> steps_by_goal_;
  uint32_t counted_goal_ = 0;
  uint64_t counted_steps_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_SOLVER_H_
