#include "engine/spec/maps.h"

#include <utility>

#include "engine/spec/terms.h"

namespace refsynth::spec {
namespace {

// One lifted argument, as it appears in each of four places.
struct LiftedArgument {
  Term empty;  // In the head of the rule for empty lists.
  Term whole;  // In the head of the other rule.
  Term first;  // In the call of the mapped predicate.
  Term rest;   // In the recursive call.
};

LiftedArgument LiftArgument(const syntax::Lift& lift, Rule& step, Signature& signature) {
  if (lift.kind == syntax::Lift::Kind::kSame) {
    const Term same = AddVariable(step);
    return {Term{}, same, same, same};
  }
  if (lift.kind == syntax::Lift::Kind::kList) {
    const Term first = AddVariable(step);
    const Term rest = AddVariable(step);
    return {ApplyTerm(kNil), ConsTerm(first, rest), first, rest};
  }
  const Term tuple = ApplyTerm(signature.Tuple(lift.elements.size()));
  LiftedArgument argument{tuple, tuple, tuple, tuple};
  for (const syntax::Lift& element : lift.elements) {
    LiftedArgument part = LiftArgument(element, step, signature);
    argument.empty.arguments.push_back(std::move(part.empty));
    argument.whole.arguments.push_back(std::move(part.whole));
    argument.first.arguments.push_back(std::move(part.first));
    argument.rest.arguments.push_back(std::move(part.rest));
  }
  return argument;
}

void AddMappedResult(Term value, Rule& rule) {
  if (value.kind == Term::Kind::kVariable) {
    rule.head.push_back(std::move(value));
    return;
  }
  rule.head.push_back(AddVariable(rule));
  if (value.kind == Term::Kind::kWildcard) return;
  AddConstraint(rule, Constraint::Kind::kEqual, 0, TermList(rule.head.back(), std::move(value)),
                rule.place);
}

}  // namespace

std::vector<Rule> MapsRules(const syntax::Maps& maps, Place place, Signature& signature) {
  std::vector<Rule> rules(2);
  Rule& base = rules[0];
  Rule& step = rules[1];
  base.place = step.place = place;
  std::vector<Term> firsts;
  std::vector<Term> rests;
  for (const syntax::Lift& lift : maps.inputs) {
    LiftedArgument input = LiftArgument(lift, step, signature);
    base.head.push_back(std::move(input.empty));
    step.head.push_back(std::move(input.whole));
    firsts.push_back(std::move(input.first));
    rests.push_back(std::move(input.rest));
  }
  if (maps.result) {
    LiftedArgument result = LiftArgument(*maps.result, step, signature);
    AddMappedResult(std::move(result.empty), base);
    AddMappedResult(std::move(result.whole), step);
    firsts.push_back(std::move(result.first));
    rests.push_back(std::move(result.rest));
  }
  AddConstraint(step, Constraint::Kind::kCall, maps.mapped, std::move(firsts), place);
  AddConstraint(step, Constraint::Kind::kCall, maps.predicate, std::move(rests), place);
  return rules;
}

}  // namespace refsynth::spec
