// Any text either gives a located error, or compiles to a spec that keeps the promises of spec.h.
// A zero byte in the input separates modules; the first is the root.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "engine/graph/automaton.h"
#include "engine/spec/compile.h"
#include "engine/term/error.h"

namespace refsynth::spec {
namespace {

void Demand(bool promise) {
  if (!promise) std::abort();
}

// Returns how often `term` names `variable`.
size_t ValidateTerm(const Spec& spec, const Rule& rule, const Term& term, bool in_head,
                    uint32_t variable = 0) {
  const bool named = term.kind == Term::Kind::kVariable || term.kind == Term::Kind::kAs;
  size_t arity = 0;
  if (term.kind == Term::Kind::kApply) arity = spec.constructors.at(term.id).arity;
  if (term.kind == Term::Kind::kAs) arity = 1;
  Demand(term.arguments.size() == arity);
  Demand(in_head || term.kind != Term::Kind::kAs);
  Demand(!named || term.id < rule.variables.size());
  size_t mentions = named && term.id == variable ? 1 : 0;
  for (const Term& argument : term.arguments) {
    mentions += ValidateTerm(spec, rule, argument, in_head, variable);
  }
  return mentions;
}

size_t CountCaptures(const Spec& spec, const Lambda& lambda, size_t data) {
  if (lambda.kind != Lambda::Kind::kPredicate) return 0;
  const Predicate& lifted = spec.predicates.at(lambda.predicate);
  Demand(lifted.lifted && lifted.parameters.size() == lambda.captures + data);
  return lambda.captures;
}

size_t ExpectedTerms(const Spec& spec, const Constraint& constraint) {
  using Kind = Constraint::Kind;
  switch (constraint.kind) {
    case Kind::kFalse:
    case Kind::kArithmetic:
      return 0;
    case Kind::kNew:
      Demand(constraint.terms.at(0).kind == Term::Kind::kVariable);
      return 1;
    case Kind::kCall:
    case Kind::kTry:
      Demand(spec.predicates.at(constraint.id).lifted == (constraint.kind == Kind::kTry));
      return spec.predicates[constraint.id].parameters.size();
    case Kind::kQuery: {
      const Query& query = spec.queries.at(constraint.id);
      return 2 + CountCaptures(spec, query.filter, 1) + CountCaptures(spec, query.comparison, 2);
    }
    case Kind::kEdge:
    case Kind::kDeclare:
      Demand(spec.labels.at(constraint.id).is_relation == (constraint.kind == Kind::kDeclare));
      return 2;
    default:
      return 2;
  }
}

void ValidateRule(const Spec& spec, const Predicate& predicate, const Rule& rule) {
  Demand(rule.head.size() == predicate.parameters.size());
  size_t mentions = 0;
  for (const Term& pattern : rule.head) {
    mentions += ValidateTerm(spec, rule, pattern, true, rule.head.back().id);
  }
  Demand(!predicate.functional ||
         (rule.head.back().kind == Term::Kind::kVariable && mentions == 1));
  for (const Constraint& constraint : rule.body) {
    Demand(constraint.terms.size() == ExpectedTerms(spec, constraint));
    for (const Term& term : constraint.terms) ValidateTerm(spec, rule, term, false);
    if (!constraint.message) continue;
    const Message& message = *constraint.message;
    Demand(message.terms.size() + 1 == std::max<size_t>(message.texts.size(), 1));
    for (const Term& term : message.terms) ValidateTerm(spec, rule, term, false);
  }
}

void ValidateSpec(const Spec& spec) {
  for (const Predicate& predicate : spec.predicates) {
    Demand(predicate.extends.size() == predicate.parameters.size());
    for (const Rule& rule : predicate.rules) ValidateRule(spec, predicate, rule);
  }
  for (const Query& query : spec.queries) {
    try {
      Demand(!BuildAutomaton(spec, query).states.empty());
    } catch (const Error& error) {
      Demand(error.kind() == ErrorKind::kBadSpec);
    }
  }
}

void CompileAndValidate(const std::string& input) {
  const std::vector<std::string> texts = absl::StrSplit(input, '\0');
  const ModuleLoader loader = [&](const std::string& name) -> std::optional<ModuleText> {
    for (const std::string& text : texts) {
      if (DeclaredModuleName(text) == name) return ModuleText{name, text};
    }
    return std::nullopt;
  };
  const Compilation compilation = CompileText({"root", texts[0]}, loader);
  for (const Problem& problem : compilation.problems) {
    Demand(problem.line > 0 && problem.column > 0 && Format(problem).ends_with("^\n"));
  }
  const bool failed =
      !compilation.problems.empty() && compilation.problems[0].severity == Severity::kError;
  Demand(failed == (compilation.spec == nullptr));
  if (!failed) ValidateSpec(*compilation.spec);
}

}  // namespace
}  // namespace refsynth::spec

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  refsynth::spec::CompileAndValidate(std::string(data, data + size));
  return 0;
}
