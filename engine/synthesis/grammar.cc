#include "engine/synthesis/grammar.h"

namespace refsynth {

Grammar::Grammar(const Vocabulary& vocabulary, const std::vector<std::string>& references,
                 const std::vector<std::string>& qualifiers)
    : spec_(vocabulary.spec()),
      roles_(spec_.constructors.size(), Role::kNone),
      productions_(spec_.sorts.size()),
      fewest_names_(spec_.sorts.size(), kImpossible) {
  for (const std::string& name : references) Add(vocabulary, name, Role::kReference);
  for (const std::string& name : qualifiers) Add(vocabulary, name, Role::kQualifier);
  for (spec::SortId sort = 0; sort < spec_.sorts.size(); ++sort) {
    if (spec_.sorts[sort].kind == spec::Sort::Kind::kString) fewest_names_[sort] = 1;
    if (spec_.sorts[sort].kind == spec::Sort::Kind::kList) fewest_names_[sort] = 0;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (spec::SortId sort = 0; sort < spec_.sorts.size(); ++sort) {
      for (const Production& production : productions_[sort]) {
        uint32_t names = 0;
        for (const spec::SortId argument : *production.arguments) names += fewest_names_[argument];
        if (names >= fewest_names_[sort]) continue;
        fewest_names_[sort] = names;
        changed = true;
      }
    }
  }
}

void Grammar::Add(const Vocabulary& vocabulary, const std::string& name, Role role) {
  vocabulary.RequireConstructor(name);
  for (const spec::ConstructorId constructor : vocabulary.ConstructorsNamed(name)) {
    if (roles_[constructor] != Role::kNone) continue;
    roles_[constructor] = role;
    for (const auto& signature : spec_.constructors[constructor].signatures) {
      productions_[signature.result].push_back({constructor, &signature.arguments});
    }
  }
}

}  // namespace refsynth
