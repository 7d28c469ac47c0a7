#include "engine/graph/automaton.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "engine/term/error.h"

namespace refsynth {
namespace {

using spec::LabelId;

constexpr size_t kMaxAutomatonStates = 4096;
constexpr size_t kMaxDerivationWork = 1U << 20;

[[noreturn]] void RefuseRegex(const spec::Spec& spec, const spec::Query& query) {
  const spec::Place& place = query.place;
  const std::string file = place.file < spec.files.size() ? spec.files[place.file] : "";
  throw Error(ErrorKind::kBadSpec, file + ":" + std::to_string(place.line) + ":" +
                                       std::to_string(place.column) +
                                       ": the automaton for this query's regex is too large");
}

// Brzozowski derivatives over interned regexes. Choices and intersections are kept as sorted sets,
// which makes the number of derivatives finite.
class Derivatives {
 public:
  using Id = uint32_t;

  Derivatives(const spec::Spec& spec, const spec::Query& query) : spec_(spec), query_(query) {
    Intern({Kind::kNothing, 0, {}}, false);
    Intern({Kind::kEmptyPath, 0, {}}, true);
    Intern({Kind::kNot, 0, {kNothing}}, true);
  }

  Id Import(const spec::Regex& regex) {
    std::vector<Id> operands;
    operands.reserve(regex.operands.size());
    for (const spec::Regex& operand : regex.operands) operands.push_back(Import(operand));
    switch (regex.kind) {
      case Kind::kNothing:
        return kNothing;
      case Kind::kEmptyPath:
        return kEmptyPath;
      case Kind::kLabel:
        mentioned_.push_back(regex.label);
        return Intern({Kind::kLabel, regex.label, {}}, false);
      case Kind::kConcat: {
        Id rest = kEmptyPath;
        for (size_t index = operands.size(); index-- > 0;) rest = Concat(operands[index], rest);
        return rest;
      }
      case Kind::kOr:
      case Kind::kAnd:
        return Combine(regex.kind, operands);
      case Kind::kNot:
        return Not(operands[0]);
      case Kind::kStar:
        return Intern({Kind::kStar, 0, operands}, true);
    }
    return kNothing;
  }

  // What may follow `label` in a path that matches `id`.
  Id After(Id id, LabelId label) {
    // Labels that the regex does not mention all behave alike.
    const bool mentioned = std::ranges::find(mentioned_, label) != mentioned_.end();
    return Derive(id, mentioned ? label : kOtherLabel);
  }

  bool Accepts(Id id) const { return accepts_[id]; }

  static constexpr Id kNothing = 0;

 private:
  using Kind = spec::Regex::Kind;

  struct Expression {
    Kind kind;
    LabelId label;
    std::vector<Id> operands;
    friend auto operator<=>(const Expression&, const Expression&) = default;
  };

  static constexpr Id kEmptyPath = 1;
  static constexpr Id kAnything = 2;
  static constexpr LabelId kOtherLabel = spec::kEndOfPath - 1;

  Id Intern(Expression expression, bool accepts) {
    work_ += 1 + expression.operands.size();
    if (work_ > kMaxDerivationWork) RefuseRegex(spec_, query_);
    const auto [entry, added] = ids_.emplace(std::move(expression), expressions_.size());
    if (added) {
      expressions_.push_back(&entry->first);
      accepts_.push_back(accepts);
    }
    return entry->second;
  }

  Id Concat(Id first, Id second) {
    if (first == kNothing || second == kNothing) return kNothing;
    if (first == kEmptyPath) return second;
    if (second == kEmptyPath) return first;
    return Intern({Kind::kConcat, 0, {first, second}}, Accepts(first) && Accepts(second));
  }

  Id Not(Id id) {
    if (expressions_[id]->kind == Kind::kNot) return expressions_[id]->operands[0];
    return Intern({Kind::kNot, 0, {id}}, !Accepts(id));
  }

  Id Combine(Kind kind, const std::vector<Id>& operands) {
    const bool choice = kind == Kind::kOr;
    const Id neutral = choice ? kNothing : kAnything;
    const Id absorbing = choice ? kAnything : kNothing;
    std::vector<Id> members;
    for (const Id operand : operands) {
      if (operand == absorbing) return absorbing;
      const Expression& expression = *expressions_[operand];
      if (expression.kind == kind) {
        members.insert(members.end(), expression.operands.begin(), expression.operands.end());
      } else if (operand != neutral) {
        members.push_back(operand);
      }
    }
    work_ += members.size();
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    if (members.size() <= 1) return members.empty() ? neutral : members[0];
    const auto accepts = [this](Id member) { return Accepts(member); };
    const bool accepted =
        choice ? std::ranges::any_of(members, accepts) : std::ranges::all_of(members, accepts);
    return Intern({kind, 0, std::move(members)}, accepted);
  }

  Id Derive(Id id, LabelId label) {
    if (const auto known = derived_.find({id, label}); known != derived_.end()) {
      return known->second;
    }
    if (++work_ > kMaxDerivationWork) RefuseRegex(spec_, query_);
    const Id result = Compute(id, label);
    derived_.emplace(std::pair(id, label), result);
    return result;
  }

  Id Compute(Id id, LabelId label) {
    const auto& [kind, own_label, operands] = *expressions_[id];
    switch (kind) {
      case Kind::kNothing:
      case Kind::kEmptyPath:
        return kNothing;
      case Kind::kLabel:
        return own_label == label ? kEmptyPath : kNothing;
      case Kind::kConcat: {
        const Id inside = Concat(Derive(operands[0], label), operands[1]);
        if (!Accepts(operands[0])) return inside;
        return Combine(Kind::kOr, {inside, Derive(operands[1], label)});
      }
      case Kind::kOr:
      case Kind::kAnd: {
        std::vector<Id> derived = operands;
        for (Id& operand : derived) operand = Derive(operand, label);
        return Combine(kind, derived);
      }
      case Kind::kNot:
        return Not(Derive(operands[0], label));
      case Kind::kStar:
        return Concat(Derive(operands[0], label), id);
    }
    return kNothing;
  }

  const spec::Spec& spec_;
  const spec::Query& query_;
  std::map<Expression, Id> ids_;
  std::vector<const Expression*> expressions_;
  std::vector<bool> accepts_;
  std::map<std::pair<Id, LabelId>, Id> derived_;
  std::vector<LabelId> mentioned_;
  size_t work_ = 0;
};

// One state for each derivative, with the end of the path first and then the labels by id.
Automaton ExploreStates(const spec::Spec& spec, const spec::Query& query) {
  Derivatives derivatives(spec, query);
  std::vector<Derivatives::Id> regexes = {derivatives.Import(query.regex)};
  std::map<Derivatives::Id, uint32_t> numbers = {{regexes[0], 0}};
  Automaton automaton;
  for (uint32_t number = 0; number < regexes.size(); ++number) {
    if (regexes.size() > kMaxAutomatonStates) RefuseRegex(spec, query);
    std::vector<Automaton::Step>& steps = automaton.states.emplace_back().steps;
    if (derivatives.Accepts(regexes[number])) steps.push_back({spec::kEndOfPath, number, {}});
    for (LabelId label = 0; label < spec.labels.size(); ++label) {
      if (spec.labels[label].is_relation) continue;
      const Derivatives::Id rest = derivatives.After(regexes[number], label);
      if (rest == Derivatives::kNothing) continue;
      const auto [entry, added] = numbers.emplace(rest, regexes.size());
      if (added) regexes.push_back(rest);
      steps.push_back({label, entry->second, {}});
    }
  }
  return automaton;
}

std::vector<bool> StatesThatCanAccept(const Automaton& automaton) {
  std::vector<std::vector<uint32_t>> predecessors(automaton.states.size());
  std::vector<uint32_t> pending;
  for (uint32_t number = 0; number < automaton.states.size(); ++number) {
    for (const Automaton::Step& step : automaton.states[number].steps) {
      (step.label == spec::kEndOfPath ? pending : predecessors[step.next]).push_back(number);
    }
  }
  std::vector<bool> live(automaton.states.size());
  while (!pending.empty()) {
    const uint32_t number = pending.back();
    pending.pop_back();
    if (live[number]) continue;
    live[number] = true;
    pending.insert(pending.end(), predecessors[number].begin(), predecessors[number].end());
  }
  return live;
}

// The start stays even if nothing matches.
void DropDeadStates(Automaton& automaton) {
  const std::vector<bool> live = StatesThatCanAccept(automaton);
  std::vector<uint32_t> numbers(live.size());
  std::vector<Automaton::State> kept;
  for (uint32_t number = 0; number < live.size(); ++number) {
    numbers[number] = static_cast<uint32_t>(kept.size());
    if (live[number] || number == 0) kept.push_back(std::move(automaton.states[number]));
  }
  for (Automaton::State& state : kept) {
    std::erase_if(state.steps, [&](const Automaton::Step& step) { return !live[step.next]; });
    for (Automaton::Step& step : state.steps) step.next = numbers[step.next];
  }
  automaton.states = std::move(kept);
}

// Sorts topologically, always taking the first step that nothing left is nearer than.
void OrderSteps(const spec::Query& query, std::vector<Automaton::Step>& steps) {
  std::map<LabelId, uint32_t> index_of;
  for (uint32_t index = 0; index < steps.size(); ++index) index_of[steps[index].label] = index;
  std::vector<std::vector<uint32_t>> farther(steps.size());
  std::vector<uint32_t> waiting(steps.size());
  for (const auto& [near, far] : query.order) {
    if (!index_of.contains(near) || !index_of.contains(far)) continue;
    farther[index_of[near]].push_back(index_of[far]);
    ++waiting[index_of[far]];
  }
  std::vector<Automaton::Step> ordered;
  while (ordered.size() < steps.size()) {
    const auto first = std::ranges::find(waiting, 0U);
    if (first == waiting.end()) throw Error(ErrorKind::kInternal, "a label order has a cycle");
    *first = UINT32_MAX;
    const auto index = static_cast<size_t>(first - waiting.begin());
    for (const uint32_t far : farther[index]) {
      steps[far].nearer.push_back(static_cast<uint32_t>(ordered.size()));
      --waiting[far];
    }
    ordered.push_back(std::move(steps[index]));
  }
  steps = std::move(ordered);
}

}  // namespace

Automaton BuildAutomaton(const spec::Spec& spec, const spec::Query& query) {
  Automaton automaton = ExploreStates(spec, query);
  DropDeadStates(automaton);
  if (!query.order.empty()) {
    for (Automaton::State& state : automaton.states) OrderSteps(query, state.steps);
  }
  return automaton;
}

}  // namespace refsynth
