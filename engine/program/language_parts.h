#ifndef REFSYNTH_ENGINE_PROGRAM_LANGUAGE_PARTS_H_
#define REFSYNTH_ENGINE_PROGRAM_LANGUAGE_PARTS_H_

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/program/rewrite_rule.h"
#include "engine/refactor/language.h"
#include "engine/solver/code.h"
#include "engine/synthesis/derive.h"
#include "engine/synthesis/grammar.h"

namespace refsynth {

// The ids of the properties through which a spec informs the refactorings, or kNoFact.
struct PropertyIds {
  explicit PropertyIds(const spec::Spec& spec);

  uint32_t ref;
  uint32_t other;
  uint32_t soft;
  uint32_t receiver;
  uint32_t overrides;
  uint32_t joins;
  uint32_t duplicate;
  uint32_t overloaded;
  uint32_t droppable;
  uint32_t names_file;
};

struct EntryPoints {
  EntryPoints(const spec::Spec& spec, const Manifest& manifest);

  std::optional<spec::PredicateId> program;
  std::optional<spec::PredicateId> project;
  std::optional<spec::PredicateId> file;
  spec::SortId file_sort = 0;
};

struct Language::Parts {
  Parts(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
        std::shared_ptr<const FrontEnd> parser);

  EntryPoints entry_points;
  PropertyIds properties;
  Code code;
  DerivedConstructors constructors;
  Grammar grammar;
  std::vector<RewriteRule> rewrite_rules;
  bool explicit_refs;
  std::set<std::string, std::less<>> always_checked_constructors;
  std::set<spec::PredicateId> always_checked_predicates;
  std::shared_ptr<const FrontEnd> front_end;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_LANGUAGE_PARTS_H_
