#include <algorithm>
#include <string>
#include <utility>

#include "engine/spec/folding.h"
#include "engine/spec/rule_builder.h"
#include "engine/spec/terms.h"

namespace refsynth::spec {
namespace {

// Renumbers the variables of `term` for `lambda`. `outer` collects their old numbers.
void CaptureVariables(Term& term, const Rule& owner, Rule& lambda, std::vector<uint32_t>& outer) {
  if (term.kind == Term::Kind::kVariable) {
    const auto number = static_cast<uint32_t>(std::ranges::find(outer, term.id) - outer.begin());
    if (number == outer.size()) {
      outer.push_back(term.id);
      lambda.head.push_back(AddVariable(lambda, owner.variables[term.id]));
    }
    term.id = number;
  }
  for (Term& argument : term.arguments) CaptureVariables(argument, owner, lambda, outer);
}

bool MatchesAnything(const std::vector<Term>& patterns) {
  const bool plain = std::ranges::all_of(patterns, [](const Term& pattern) {
    return pattern.kind == Term::Kind::kWildcard || pattern.kind == Term::Kind::kVariable;
  });
  const bool repeated = patterns.size() == 2 && patterns[0].kind == Term::Kind::kVariable &&
                        patterns[1].kind == Term::Kind::kVariable &&
                        patterns[0].id == patterns[1].id;
  return plain && !repeated;
}

}  // namespace

void RuleBuilder::AddQuery(const syntax::Constraint& constraint) {
  std::vector<Term> terms(2);
  const Lambda filter = BuildLambda(constraint.query->filter, terms);
  const Lambda comparison = BuildLambda(constraint.query->comparison, terms);
  context_.spec.queries[constraint.id].filter = filter;
  context_.spec.queries[constraint.id].comparison = comparison;
  terms[0] = Value(constraint.terms[0]);
  terms[1] = Value(constraint.terms[1]);
  Emit(Constraint::Kind::kQuery, constraint.id, std::move(terms), constraint.at);
}

// `?r[a] in s` is `query r filter e and eq(a) min and false in s |-> [_]`.
void RuleBuilder::AddLookup(LabelId relation, std::span<const syntax::Term> inputs_and_scope,
                            std::optional<Term> output, Position at) {
  const std::span<const syntax::Term> inputs = inputs_and_scope.first(inputs_and_scope.size() - 1);
  std::vector<Term> terms(2);
  Query query;
  query.relation = relation;
  query.regex.kind = Regex::Kind::kEmptyPath;
  if (!inputs.empty()) query.filter = BuildEqualityFilter(Tuple(Values(inputs)), at, terms);
  query.comparison.kind = Lambda::Kind::kFalse;
  query.place = context_.sources.PlaceOf(at);

  Term answer;
  if (output) {
    std::vector<Term> columns(inputs.size());
    columns.push_back(std::move(*output));
    answer = Tuple(TermList(Term{}, Tuple(std::move(columns))));
  }
  terms[0] = Value(inputs_and_scope.back());
  terms[1] = ConsTerm(std::move(answer), ApplyTerm(kNil));
  const auto id = static_cast<QueryId>(context_.spec.queries.size());
  context_.spec.queries.push_back(std::move(query));
  Emit(Constraint::Kind::kQuery, id, std::move(terms), at);
}

void RuleBuilder::AddTry(const syntax::Constraint& constraint) {
  RuleBuilder inner(context_, level_ + 1, constraint.at);
  inner.AddBlock(constraint.body);
  std::vector<SortId> sorts;
  std::vector<Term> captures = inner.CloseOver(*this, sorts);
  const PredicateId id = Lift("try", std::move(inner.rule_), std::move(sorts), constraint.at);
  Emit(Constraint::Kind::kTry, id, std::move(captures), constraint.at);
}

Lambda RuleBuilder::BuildLambda(const syntax::Lambda& lambda, std::vector<Term>& captures) {
  using Kind = syntax::Lambda::Kind;
  if (lambda.kind == Kind::kTrue) return {Lambda::Kind::kTrue};
  if (lambda.kind == Kind::kFalse) return {Lambda::Kind::kFalse};
  if (lambda.kind == Kind::kEqual) {
    return BuildEqualityFilter(Value(lambda.terms[0]), lambda.at, captures);
  }
  if (lambda.kind == Kind::kOccurrence) {
    const std::span<const syntax::Term> written = lambda.terms[0].arguments;
    std::vector<Term> arguments = Values(written.first(written.size() - 1));
    arguments.emplace_back();
    return BuildEqualityFilter(ApplyTerm(lambda.terms[0].id, std::move(arguments)), lambda.at,
                               captures);
  }
  RuleBuilder inner(context_, level_ + 1, lambda.at);
  for (const syntax::Term& pattern : lambda.terms) {
    inner.rule_.head.push_back(inner.Pattern(pattern));
  }
  inner.AddBlock(lambda.body);
  if (MatchesAnything(inner.rule_.head)) {
    const std::vector<Constraint>& body = inner.rule_.body;
    if (body.empty()) return {Lambda::Kind::kTrue};
    if (body.size() == 1 && body[0].kind == Constraint::Kind::kFalse) return {Lambda::Kind::kFalse};
  }
  std::vector<SortId> sorts;
  for (Term& capture : inner.CloseOver(*this, sorts)) captures.push_back(std::move(capture));
  return LiftLambda(std::move(inner.rule_), std::move(sorts), lambda.at);
}

// `{ d :- d == value }`, where `value` is a term of this rule.
Lambda RuleBuilder::BuildEqualityFilter(Term value, Position at, std::vector<Term>& captures) {
  Rule rule;
  rule.place = context_.sources.PlaceOf(at);
  std::vector<uint32_t> outer;
  CaptureVariables(value, rule_, rule, outer);
  for (const uint32_t number : outer) captures.push_back(VariableTerm(number));
  rule.head.push_back(AddVariable(rule));
  AddConstraint(rule, Constraint::Kind::kEqual, 0, TermList(rule.head.back(), std::move(value)),
                rule.place);
  return LiftLambda(std::move(rule), std::vector<SortId>(outer.size(), kUnknownSort), at);
}

std::vector<Term> RuleBuilder::CloseOver(RuleBuilder& outer, std::vector<SortId>& sorts) {
  std::vector<Term> parameters;
  std::vector<Term> arguments;
  for (const uint32_t id : captured_) {
    parameters.push_back(Variable(id));
    arguments.push_back(outer.Variable(id));
    sorts.push_back(context_.rule.variables[id].sort);
  }
  rule_.head.insert(rule_.head.begin(), parameters.begin(), parameters.end());
  return arguments;
}

Lambda RuleBuilder::LiftLambda(Rule rule, std::vector<SortId> capture_sorts, Position at) {
  const auto captures = static_cast<uint32_t>(capture_sorts.size());
  FoldEqualities(rule, captures);
  const std::string_view what = rule.head.size() == captures + 1 ? "filter" : "comparison";
  return {Lambda::Kind::kPredicate, Lift(what, std::move(rule), std::move(capture_sorts), at),
          captures};
}

PredicateId RuleBuilder::Lift(std::string_view what, Rule rule, std::vector<SortId> sorts,
                              Position at) {
  if (rule.head.size() > kMaxArity) {
    context_.sources.AddError(
        at, "this " + std::string(what) + " takes in more than " + Counted(kMaxArity, "variable"));
  }
  Predicate& predicate = context_.spec.predicates.emplace_back();
  predicate.name = std::string(what).append(" in ").append(context_.rule.name.text);
  predicate.module = context_.module;
  predicate.lifted = true;
  predicate.parameters = std::move(sorts);
  predicate.parameters.resize(rule.head.size(), kUnknownSort);
  predicate.extends.resize(rule.head.size());
  predicate.place = rule.place;
  predicate.rules.push_back(std::move(rule));
  return static_cast<PredicateId>(context_.spec.predicates.size() - 1);
}

}  // namespace refsynth::spec
