#include "engine/program/ignored_slots.h"

#include <algorithm>
#include <vector>

namespace refsynth {
namespace {

using TermForm = spec::Term::Kind;

std::vector<const spec::Term*> SubtermsOf(const spec::Rule& rule) {
  std::vector<const spec::Term*> all;
  for (const spec::Term& term : rule.head) all.push_back(&term);
  for (const spec::Constraint& constraint : rule.body) {
    for (const spec::Term& term : constraint.terms) all.push_back(&term);
  }
  for (size_t next = 0; next < all.size(); ++next) {
    for (const spec::Term& argument : all[next]->arguments) all.push_back(&argument);
  }
  return all;
}

}  // namespace

Slots FindIgnoredSlots(const spec::Spec& spec) {
  Slots ignored;
  Slots named;
  for (const spec::Predicate& predicate : spec.predicates) {
    for (const spec::Rule& rule : predicate.rules) {
      const std::vector<const spec::Term*> terms = SubtermsOf(rule);
      std::vector<uint32_t> occurrences(rule.variables.size());
      for (const spec::Term* term : terms) {
        if (term->kind == TermForm::kVariable || term->kind == TermForm::kAs)
          ++occurrences[term->id];
      }
      for (const spec::Term* term : terms) {
        for (uint32_t at = 0; term->kind == TermForm::kApply && at < term->arguments.size(); ++at) {
          const spec::Term& argument = term->arguments[at];
          const bool is_unused =
              argument.kind == TermForm::kWildcard ||
              (argument.kind == TermForm::kVariable && occurrences[argument.id] == 1);
          (is_unused ? ignored : named).emplace(term->id, at);
        }
      }
    }
  }
  std::erase_if(ignored, [&](const auto& slot) { return named.contains(slot); });
  return ignored;
}

}  // namespace refsynth
