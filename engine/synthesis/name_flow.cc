#include "engine/synthesis/name_flow.h"

namespace refsynth {
namespace {

bool NamesVariable(const spec::Term& term) {
  return term.kind == spec::Term::Kind::kVariable || term.kind == spec::Term::Kind::kAs;
}

uint8_t UsesIn(const spec::Term& term, const std::vector<uint8_t>& variables) {
  uint8_t uses = NamesVariable(term) ? variables[term.id] : 0;
  for (const spec::Term& argument : term.arguments) uses |= UsesIn(argument, variables);
  return uses;
}

void Spread(const spec::Term& term, uint8_t uses, std::vector<uint8_t>& variables) {
  if (NamesVariable(term)) variables[term.id] |= uses;
  for (const spec::Term& argument : term.arguments) Spread(argument, uses, variables);
}

}  // namespace

NameFlow::NameFlow(const spec::Spec& spec) : spec_(spec), results_(spec.predicates.size()) {
  for (const spec::Predicate& predicate : spec.predicates) {
    parameters_.emplace_back(predicate.parameters.size());
  }
  for (const spec::Constructor& constructor : spec.constructors) {
    arguments_.emplace_back(constructor.arity);
  }
  while (changed_) {
    changed_ = false;
    for (spec::PredicateId id = 0; id < spec.predicates.size(); ++id) {
      for (const spec::Rule& rule : spec.predicates[id].rules) {
        const std::vector<Uses> variables = Trace(id, rule);
        for (size_t index = 0; index < rule.head.size(); ++index) {
          Add(parameters_[id][index], UsesIn(rule.head[index], variables));
        }
      }
    }
  }
  for (spec::PredicateId id = 0; id < spec.predicates.size(); ++id) {
    for (const spec::Rule& rule : spec.predicates[id].rules) {
      const std::vector<Uses> variables = Trace(id, rule);
      for (const spec::Term& pattern : rule.head) NoteArguments(pattern, variables, results_[id]);
    }
  }
}

bool NameFlow::IsOnlyLookedUp(spec::ConstructorId constructor, uint32_t argument) const {
  return (arguments_[constructor][argument] & (kLookedUp | kDeclared)) == kLookedUp;
}

std::vector<NameFlow::Uses> NameFlow::Trace(spec::PredicateId predicate, const spec::Rule& rule) {
  std::vector<Uses> variables(rule.variables.size());
  if (spec_.predicates[predicate].functional) Spread(rule.head.back(), kReturned, variables);
  for (std::vector<Uses> before; before != variables;) {
    before = variables;
    for (const spec::Constraint& constraint : rule.body) TraceConstraint(constraint, variables);
  }
  for (const spec::Constraint& call : rule.body) {
    if (call.kind != spec::Constraint::Kind::kCall || !spec_.predicates[call.id].functional)
      continue;
    const Uses uses = UsesIn(call.terms.back(), variables);
    Add(results_[call.id], uses == kReturned ? results_[predicate] : uses & ~kReturned);
  }
  return variables;
}

void NameFlow::TraceConstraint(const spec::Constraint& constraint, std::vector<Uses>& variables) {
  using Kind = spec::Constraint::Kind;
  const std::vector<spec::Term>& terms = constraint.terms;
  if (constraint.kind == Kind::kEqual) {
    // Only from a whole to its parts; siblings in a term have nothing to do with each other.
    for (size_t side = 0; side < 2; ++side) {
      if (NamesVariable(terms[side])) Spread(terms[1 - side], variables[terms[side].id], variables);
    }
  } else if (constraint.kind == Kind::kQuery) {
    for (uint32_t index = 0; index < spec_.queries[constraint.id].filter.captures; ++index) {
      Spread(terms[2 + index], kLookedUp, variables);
    }
  } else if (constraint.kind == Kind::kDeclare && spec_.labels[constraint.id].inputs > 0) {
    const spec::Term* key = &terms[1];
    while (!key->arguments.empty()) key = key->arguments.data();
    Spread(*key, kDeclared, variables);
  } else if (constraint.kind == Kind::kCall) {
    const bool functional = spec_.predicates[constraint.id].functional;
    for (size_t index = 0; index + (functional ? 1 : 0) < terms.size(); ++index) {
      const Uses uses = parameters_[constraint.id][index];
      const Uses passed_on = (uses & kReturned) != 0 ? UsesIn(terms.back(), variables) : 0;
      Spread(terms[index], (uses & ~kReturned) | passed_on, variables);
    }
  }
}

void NameFlow::NoteArguments(const spec::Term& pattern, const std::vector<Uses>& variables,
                             Uses result) {
  for (size_t index = 0; index < pattern.arguments.size(); ++index) {
    NoteArguments(pattern.arguments[index], variables, result);
    if (pattern.kind != spec::Term::Kind::kApply) continue;
    // A rule that only converts syntax leaves the use to its callers.
    const Uses uses = UsesIn(pattern.arguments[index], variables);
    arguments_[pattern.id][index] |= uses == kReturned ? result : uses;
  }
}

void NameFlow::Add(Uses& uses, Uses more) {
  changed_ |= (more & ~uses) != 0;
  uses |= more;
}

}  // namespace refsynth
