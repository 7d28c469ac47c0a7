#include <utility>

#include "engine/spec/rule_builder.h"
#include "engine/spec/scanner.h"
#include "engine/spec/terms.h"

namespace refsynth::spec {

Term RuleBuilder::Value(const syntax::Term& written) {
  using Kind = syntax::Term::Kind;
  const syntax::Term& term = syntax::WithoutAscriptions(written);
  switch (term.kind) {
    case Kind::kAs: {
      Term variable = Variable(term.id);
      Assign(term.arguments[0], variable, term.name.at);
      return variable;
    }
    case Kind::kCall:
    case Kind::kLookup:
    case Kind::kNew:
    case Kind::kArithmetic: {
      Term result = AddVariable(rule_);
      Assign(term, result, term.name.at);
      return result;
    }
    case Kind::kAstId: {
      Term index = AddVariable(rule_);
      Emit(Constraint::Kind::kAstId, 0, TermList(Value(term.arguments[0]), index), term.name.at);
      return index;
    }
    case Kind::kNoPosition:
      return ApplyTerm(kNoPosition);
    default: {
      Term value = Structure(term, &RuleBuilder::Value);
      value.indexed = context_.is_test && value.kind != Term::Kind::kVariable &&
                      value.kind != Term::Kind::kWildcard;
      return value;
    }
  }
}

std::vector<Term> RuleBuilder::Values(std::span<const syntax::Term> terms) {
  std::vector<Term> values;
  // A call appends its result.
  values.reserve(terms.size() + 1);
  for (const syntax::Term& term : terms) values.push_back(Value(term));
  return values;
}

Term RuleBuilder::Pattern(const syntax::Term& written) {
  const syntax::Term& term = syntax::WithoutAscriptions(written);
  if (term.kind != syntax::Term::Kind::kAs) return Structure(term, &RuleBuilder::Pattern);
  Term named = Variable(term.id);
  named.kind = Term::Kind::kAs;
  named.arguments.push_back(Pattern(term.arguments[0]));
  return named;
}

Term RuleBuilder::Structure(const syntax::Term& term,
                            Term (RuleBuilder::*part)(const syntax::Term&)) {
  using Kind = syntax::Term::Kind;
  std::vector<Term> parts;
  parts.reserve(term.arguments.size());
  for (const syntax::Term& argument : term.arguments) {
    const bool is_position = term.kind == Kind::kOccurrence && &argument == &term.arguments.back();
    parts.push_back(is_position && argument.kind == Kind::kVariable ? PositionOf(argument)
                                                                    : (this->*part)(argument));
  }
  switch (term.kind) {
    case Kind::kVariable:
      return Variable(term.id);
    case Kind::kInteger:
      return {Term::Kind::kInteger, term.id, {}, {}};
    case Kind::kString:
      return {Term::Kind::kString, 0, Unescape(term.name.text), {}};
    case Kind::kConstructor:
    case Kind::kOccurrence:
      return ApplyTerm(term.id, std::move(parts));
    case Kind::kTuple:
      return Tuple(std::move(parts));
    case Kind::kList:
      parts.push_back(ApplyTerm(kNil));
      [[fallthrough]];
    case Kind::kListWithTail:
      for (size_t index = parts.size() - 1; index-- > 0;) {
        parts[index] = ConsTerm(std::move(parts[index]), std::move(parts[index + 1]));
      }
      return std::move(parts[0]);
    default:
      // A wildcard, or in a pattern a missing position.
      return {};
  }
}

Term RuleBuilder::PositionOf(const syntax::Term& position) {
  Term variable = Variable(position.id);
  if (!context_.rule.variables[position.id].needs_index || in_message_) return variable;
  Term index = AddVariable(rule_);
  Emit(Constraint::Kind::kAstId, 0, TermList(std::move(variable), index), position.name.at);
  return index;
}

Term RuleBuilder::Variable(uint32_t written_id) {
  std::optional<uint32_t>& number = numbers_[written_id];
  if (!number) {
    const syntax::Variable& variable = context_.rule.variables[written_id];
    number = AddVariable(rule_, variable.name.text.starts_with('$') ? "" : variable.name.text).id;
    if (variable.level < level_) captured_.push_back(written_id);
  }
  return VariableTerm(*number);
}

Term RuleBuilder::Tuple(std::vector<Term> elements) {
  if (elements.size() == 1) return std::move(elements[0]);
  const ConstructorId constructor = context_.signature.Tuple(elements.size());
  return ApplyTerm(constructor, std::move(elements));
}

Arithmetic RuleBuilder::BuildArithmetic(const syntax::Term& term) {
  Arithmetic arithmetic;
  if (term.kind != syntax::Term::Kind::kOperator) {
    arithmetic.term = Value(term);
    NameWildcards(arithmetic.term);
    return arithmetic;
  }
  arithmetic.kind = static_cast<Arithmetic::Kind>(term.id);
  for (const syntax::Term& operand : term.arguments) {
    arithmetic.operands.push_back(BuildArithmetic(operand));
  }
  return arithmetic;
}

void RuleBuilder::Assign(const syntax::Term& term, Term target, Position at) {
  using Kind = syntax::Term::Kind;
  const syntax::Term& source = syntax::WithoutAscriptions(term);
  const bool to_variable = target.kind == Term::Kind::kVariable;
  if (source.kind == Kind::kCall) {
    std::vector<Term> arguments = Values(source.arguments);
    arguments.push_back(std::move(target));
    Emit(Constraint::Kind::kCall, source.id, std::move(arguments), source.name.at);
  } else if (source.kind == Kind::kLookup) {
    AddLookup(source.id, source.arguments, std::move(target), source.name.at);
  } else if (source.kind == Kind::kNew && to_variable) {
    Emit(Constraint::Kind::kNew, 0, TermList(std::move(target)), source.name.at);
  } else if (source.kind == Kind::kArithmetic && to_variable) {
    AddComparison(Comparison::kEqual, {Arithmetic::Kind::kTerm, std::move(target), {}},
                  BuildArithmetic(source.arguments[0]), source.name.at);
  } else {
    Term value = Value(source);
    Emit(Constraint::Kind::kEqual, 0, TermList(std::move(target), std::move(value)), at);
  }
}

void RuleBuilder::NameWildcards(Term& term) {
  if (term.kind == Term::Kind::kWildcard) term = AddVariable(rule_);
  for (Term& argument : term.arguments) NameWildcards(argument);
}

}  // namespace refsynth::spec
