// Shorthands for building the terms of a compiled spec.
#ifndef REFSYNTH_ENGINE_SPEC_TERMS_H_
#define REFSYNTH_ENGINE_SPEC_TERMS_H_

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/spec/spec.h"

namespace refsynth::spec {

// Unlike an initializer list, this moves the terms.
template <typename... Terms>
std::vector<Term> TermList(Terms... terms) {
  std::vector<Term> list;
  list.reserve(sizeof...(terms));
  (list.push_back(std::move(terms)), ...);
  return list;
}

inline Term VariableTerm(uint32_t number) { return {Term::Kind::kVariable, number, {}, {}}; }

inline Term ApplyTerm(ConstructorId constructor, std::vector<Term> arguments = {}) {
  return {Term::Kind::kApply, constructor, {}, std::move(arguments)};
}

inline Term ConsTerm(Term head, Term tail) {
  return ApplyTerm(kCons, TermList(std::move(head), std::move(tail)));
}

inline Term AddVariable(Rule& rule, std::string_view name = {}) {
  rule.variables.emplace_back(name);
  return VariableTerm(static_cast<uint32_t>(rule.variables.size() - 1));
}

inline Constraint& AddConstraint(Rule& rule, Constraint::Kind kind, uint32_t id,
                                 std::vector<Term> terms, Place place) {
  Constraint& constraint = rule.body.emplace_back();
  constraint.kind = kind;
  constraint.id = id;
  constraint.terms = std::move(terms);
  constraint.place = place;
  return constraint;
}

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_TERMS_H_
