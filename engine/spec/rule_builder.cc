#include "engine/spec/rule_builder.h"

#include <algorithm>
#include <utility>

#include "engine/spec/terms.h"

namespace refsynth::spec {
namespace {

// Whether its constraint can bind any term directly.
bool YieldsIntoAnyTerm(const syntax::Term& term) {
  return term.kind == syntax::Term::Kind::kCall || term.kind == syntax::Term::Kind::kLookup;
}

}  // namespace

RuleBuilder::RuleBuilder(const Context& context, uint32_t level, Position at)
    : context_(context), level_(level), numbers_(context.rule.variables.size()) {
  rule_.place = context.sources.PlaceOf(at);
}

Rule RuleBuilder::BuildRule(const Context& context) {
  const syntax::Rule& written = context.rule;
  RuleBuilder builder(context, 0, written.name.at);
  builder.rule_.head.reserve(written.inputs.size() + 1);
  builder.rule_.body.reserve(written.body.size() + (written.result ? 1 : 0));
  builder.rule_.variables.reserve(written.variables.size() + (written.result ? 1 : 0));
  for (const syntax::Term& input : written.inputs) {
    builder.rule_.head.push_back(builder.Pattern(input));
  }
  if (written.result) builder.AddResult(*written.result);
  const auto result_constraints = std::ssize(builder.rule_.body);
  builder.AddBlock(written.body);
  // The calls in a result usually consume what the body produces, so they go last.
  std::vector<Constraint>& body = builder.rule_.body;
  std::rotate(body.begin(), body.begin() + result_constraints, body.end());
  return std::move(builder.rule_);
}

PredicateId RuleBuilder::BuildTest(const Context& context) {
  const syntax::Rule& written = context.rule;
  RuleBuilder builder(context, 0, written.name.at);
  std::vector<SortId> sorts;
  if (written.body[0].kind == syntax::Constraint::Kind::kExists) {
    for (const syntax::Term& variable : written.body[0].terms) {
      if (variable.kind != syntax::Term::Kind::kVariable) continue;
      builder.rule_.head.push_back(builder.Variable(variable.id));
      sorts.push_back(written.variables[variable.id].sort);
    }
  }
  builder.AddBlock(written.body);
  const PredicateId id =
      builder.Lift("test", std::move(builder.rule_), std::move(sorts), written.name.at);
  context.spec.predicates[id].name = written.name.text;
  context.spec.predicates[id].lifted = false;
  return id;
}

void RuleBuilder::AddResult(const syntax::Term& written) {
  const syntax::Term& result = syntax::WithoutAscriptions(written);
  const bool named =
      result.kind == syntax::Term::Kind::kVariable || result.kind == syntax::Term::Kind::kAs;
  if (named && !numbers_[result.id]) {
    rule_.head.push_back(Value(result));
    return;
  }
  rule_.head.push_back(AddVariable(rule_));
  if (result.kind != syntax::Term::Kind::kWildcard) {
    Assign(result, rule_.head.back(), result.name.at);
  }
}

void RuleBuilder::AddBlock(const syntax::Block& block) {
  for (const syntax::Constraint& constraint : block) {
    message_ = constraint.message ? BuildMessage(*constraint.message) : std::nullopt;
    Add(constraint);
  }
}

void RuleBuilder::Add(const syntax::Constraint& constraint) {
  using Written = syntax::Constraint::Kind;
  using Kind = Constraint::Kind;
  const std::span<const syntax::Term> terms = constraint.terms;
  const auto emit = [&](Kind kind) { Emit(kind, constraint.id, Values(terms), constraint.at); };
  switch (constraint.kind) {
    case Written::kExists:
    case Written::kWith:
      return;
    case Written::kGroup:
      return AddBlock(constraint.body);
    case Written::kFalse:
      return emit(Kind::kFalse);
    case Written::kCall:
      return emit(Kind::kCall);
    case Written::kUnequal:
      return emit(Kind::kUnequal);
    case Written::kEdge:
      return emit(Kind::kEdge);
    case Written::kAstId:
      return emit(Kind::kAstId);
    case Written::kSetProperty:
      return emit(Kind::kSetProperty);
    case Written::kAddProperty:
      return emit(Kind::kAddProperty);
    case Written::kEqual:
      return AddEquality(terms[0], terms[1], constraint.at);
    case Written::kCompare: {
      Arithmetic left = BuildArithmetic(terms[0]);
      return AddComparison(static_cast<Comparison>(constraint.id), std::move(left),
                           BuildArithmetic(terms[1]), constraint.at);
    }
    case Written::kNew:
      for (Term& variable : Values(terms)) {
        NameWildcards(variable);
        Emit(Kind::kNew, 0, TermList(std::move(variable)), constraint.at);
      }
      return;
    case Written::kDeclare: {
      Term datum = Tuple(Values(terms.first(terms.size() - 1)));
      Emit(Kind::kDeclare, constraint.id, TermList(Value(terms.back()), std::move(datum)),
           constraint.at);
      return;
    }
    case Written::kDeclareOccurrence:
      return AddDeclareOccurrence(constraint);
    case Written::kLookup:
      return AddLookup(constraint.id, terms, std::nullopt, constraint.at);
    case Written::kQuery:
      return AddQuery(constraint);
    case Written::kTry:
      return AddTry(constraint);
  }
}

void RuleBuilder::AddEquality(const syntax::Term& left, const syntax::Term& right, Position at) {
  const bool left_yields = YieldsIntoAnyTerm(syntax::WithoutAscriptions(left));
  if (left_yields && !YieldsIntoAnyTerm(syntax::WithoutAscriptions(right))) {
    Assign(left, Value(right), at);
  } else {
    Assign(right, Value(left), at);
  }
}

void RuleBuilder::AddDeclareOccurrence(const syntax::Constraint& constraint) {
  std::vector<Term> scope_and_occurrence = Values(constraint.terms);
  for (Term& term : scope_and_occurrence) NameWildcards(term);
  Emit(Constraint::Kind::kDeclare, kDeclRelation, scope_and_occurrence, constraint.at);
  for (const syntax::Constraint& with : constraint.body) {
    Term datum = Tuple(TermList(scope_and_occurrence[1], Value(with.terms[0])));
    Emit(Constraint::Kind::kDeclare, with.id, TermList(scope_and_occurrence[0], std::move(datum)),
         with.at);
  }
}

void RuleBuilder::AddComparison(Comparison comparison, Arithmetic left, Arithmetic right,
                                Position at) {
  Constraint& constraint = Emit(Constraint::Kind::kArithmetic, 0, {}, at);
  constraint.comparison = comparison;
  constraint.sides.push_back(std::move(left));
  constraint.sides.push_back(std::move(right));
}

std::optional<Message> RuleBuilder::BuildMessage(const syntax::Message& written) {
  Message message;
  message.severity = written.severity;
  // Inside a lambda or `try` no text surfaces, but a warning is still no failure.
  if (level_ > 0) {
    if (written.severity == Severity::kError) return std::nullopt;
    return message;
  }
  in_message_ = true;
  message.texts = written.texts;
  message.terms = Values(written.terms);
  if (written.position) message.position = Value(*written.position);
  in_message_ = false;
  return message;
}

Constraint& RuleBuilder::Emit(Constraint::Kind kind, uint32_t id, std::vector<Term> terms,
                              Position at) {
  Constraint& constraint =
      AddConstraint(rule_, kind, id, std::move(terms), context_.sources.PlaceOf(at));
  if (kind != Constraint::Kind::kAstId) constraint.message = message_;
  return constraint;
}

}  // namespace refsynth::spec
