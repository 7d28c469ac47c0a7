// The solver's small goals: edges, data, arithmetic, AST indices and properties.
#include <algorithm>

#include "engine/solver/facts.h"
#include "engine/solver/solver.h"

namespace refsynth {
namespace {

// Evaluates 32-bit wrapping arithmetic whose leaves are the next terms of a goal.
class Calculator {
 public:
  Calculator(const Terms& terms, const TermId* leaves) : terms_(terms), next_(leaves) {}

  // Nothing if a leaf is no integer, or on a division by zero.
  std::optional<int32_t> Evaluate(const spec::Arithmetic& expression) {
    if (expression.kind == spec::Arithmetic::Kind::kTerm) {
      const TermId leaf = *next_++;
      if (terms_.IsVariable(leaf)) unknown_ = leaf;
      if (terms_.Kind(leaf) != TermKind::kInteger) return std::nullopt;
      return static_cast<int32_t>(terms_.Payload(leaf));
    }
    const std::optional<int32_t> left = Evaluate(expression.operands[0]);
    const std::optional<int32_t> right = Evaluate(expression.operands[1]);
    if (!left || !right) return std::nullopt;
    return Apply(expression.kind, *left, *right);
  }

  TermId TakeUnknown() { return std::exchange(unknown_, 0); }

 private:
  static std::optional<int32_t> Apply(spec::Arithmetic::Kind kind, int64_t a, int64_t b) {
    using Kind = spec::Arithmetic::Kind;
    int64_t result = 0;
    if (kind == Kind::kDivide || kind == Kind::kModulo) {
      if (b == 0) return std::nullopt;
      const int64_t floor = a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
      result = kind == Kind::kDivide ? floor : a - floor * b;
    } else if (kind == Kind::kMin || kind == Kind::kMax) {
      result = kind == Kind::kMin ? std::min(a, b) : std::max(a, b);
    } else {
      result = kind == Kind::kAdd ? a + b : kind == Kind::kSubtract ? a - b : a * b;
    }
    return static_cast<int32_t>(result);
  }

  const Terms& terms_;
  const TermId* next_;
  TermId unknown_ = 0;
};

bool Holds(spec::Comparison comparison, int32_t a, int32_t b) {
  switch (comparison) {
    case spec::Comparison::kEqual:
      return a == b;
    case spec::Comparison::kUnequal:
      return a != b;
    case spec::Comparison::kLess:
      return a < b;
    case spec::Comparison::kGreater:
      return a > b;
    case spec::Comparison::kAtMost:
      return a <= b;
    case spec::Comparison::kAtLeast:
      break;
  }
  return a >= b;
}

}  // namespace

bool Solver::IsExtensible(TermId scope) const {
  return terms_.IsScope(scope) && scope >= rigid_below_ && !graph_.IsLibrary(scope);
}

Verdict Solver::AddEdge(const Goal& goal, TermId source, TermId target) {
  if (terms_.IsVariable(source)) return WaitFor(source);
  if (terms_.IsVariable(target)) return WaitFor(target);
  if (!IsExtensible(source) || !terms_.IsScope(target)) return Verdict::kNo;
  graph_.AddEdge(source, goal.id, target);
  return Verdict::kYes;
}

Verdict Solver::Declare(const Goal& goal, TermId scope, TermId datum) {
  if (terms_.IsVariable(scope)) return WaitFor(scope);
  if (!IsExtensible(scope)) return Verdict::kNo;
  const TermId key = graph_.AddDatum(scope, goal.id, datum);
  if (!terms_.IsSourceToken(key)) return Verdict::kYes;
  const auto declare = [&](TermId token) {
    AddFact(terms_, token, kHomeFact, scope);
    AddFact(terms_, token, kDatumFact, datum);
    if (!options_.keyed_facts) return;
    AddFact(terms_, token, kDeclaredInFact, terms_.NewAtom(TermKind::kInteger, goal.id));
  };
  declare(key);
  const TermId whole = options_.keyed_facts ? CompoundNameAround(terms_, datum, key) : 0;
  for (uint32_t index = 1; whole != 0 && index < terms_.Arity(whole); ++index) {
    declare(terms_.Argument(whole, index));
  }
  return Verdict::kYes;
}

Verdict Solver::Compute(const Goal& goal, const TermId* terms) {
  const std::vector<spec::Arithmetic>& sides = goal.source->sides;
  Calculator calculator(terms_, terms);
  const std::optional<int32_t> left = calculator.Evaluate(sides[0]);
  const TermId left_unknown = calculator.TakeUnknown();
  const std::optional<int32_t> right = calculator.Evaluate(sides[1]);
  const TermId right_unknown = calculator.TakeUnknown();
  if (goal.source->comparison == spec::Comparison::kEqual) {
    const auto assign = [this](TermId lone, TermId unknown, std::optional<int32_t> value) {
      if (unknown != 0) return WaitFor(unknown);
      if (!value) return Verdict::kNo;
      return Equal(lone, terms_.NewAtom(TermKind::kInteger, static_cast<uint32_t>(*value)));
    };
    if (sides[0].kind == spec::Arithmetic::Kind::kTerm) {
      return assign(terms[0], right_unknown, right);
    }
    if (sides[1].kind == spec::Arithmetic::Kind::kTerm) {
      return assign(terms[goal.term_count - 1], left_unknown, left);
    }
  }
  if (left_unknown != 0) return WaitFor(left_unknown);
  if (right_unknown != 0) return WaitFor(right_unknown);
  const bool holds = left && right && Holds(goal.source->comparison, *left, *right);
  return holds ? Verdict::kYes : Verdict::kNo;
}

// A missing index fails silently, but a clash with the index is an error like any other.
Verdict Solver::AstId(TermId term, TermId index) {
  if (!terms_.Has(term, header::kIndexed)) {
    if (const TermId variable = unifier_.FindVariable(term)) return WaitFor(variable);
  }
  TermId value = term;
  if (!terms_.IsScope(term)) {
    const TermId indexed = FirstIndexed(term);
    if (indexed == 0) return Verdict::kYes;
    value = terms_.NewAtom(TermKind::kAstId, terms_.IdentityOf(indexed));
  }
  const Verdict verdict = Equal(index, value);
  errors_ += verdict == Verdict::kNo ? 1 : 0;
  return verdict;
}

// In preorder; 0 if there is none.
TermId Solver::FirstIndexed(TermId term) {
  if (terms_.Has(term, header::kIndexed)) return term;
  std::vector<TermId> pending = {term};
  while (!pending.empty()) {
    budget_.Step();
    term = pending.back();
    pending.pop_back();
    if (terms_.Has(term, header::kIndexed)) return term;
    for (uint32_t index = terms_.Arity(term); index-- > 0;) {
      pending.push_back(terms_.Argument(term, index));
    }
  }
  return 0;
}

Verdict Solver::SetProperty(const Goal& goal, TermId target, TermId value) {
  if (depth_ > 0) return Verdict::kYes;
  if (terms_.Kind(target) != TermKind::kAstId && !terms_.Has(target, header::kIndexed)) {
    if (const TermId variable = unifier_.FindVariable(target)) return WaitFor(variable);
    target = FirstIndexed(target);
    if (target == 0) return Verdict::kYes;
  }
  if (options_.all_properties) properties_.push_back({target, &goal, value});
  const TermId token = TokenOf(terms_, target);
  if (token == 0) return Verdict::kYes;
  if (terms_.IsVariable(token) && terms_.Has(token, header::kHole)) return WaitFor(token);
  if (!terms_.IsSourceToken(token)) return Verdict::kYes;
  AddFact(terms_, token, goal.id, value);
  if (!terms_.Has(token, header::kWatched)) return Verdict::kYes;
  touched_.push_back(token);
  // Whoever watches the token must hear of the value too.
  return terms_.IsVariable(value) ? WaitFor(value) : Verdict::kYes;
}

}  // namespace refsynth
