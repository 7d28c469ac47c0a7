#ifndef REFSYNTH_ENGINE_PROGRAM_LANGUAGE_PARTS_H_
#define REFSYNTH_ENGINE_PROGRAM_LANGUAGE_PARTS_H_

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/program/ignored_slots.h"
#include "engine/program/rewrite_rule.h"
#include "engine/refactor/language.h"
#include "engine/solver/code.h"
#include "engine/synthesis/derive.h"
#include "engine/synthesis/grammar.h"
#include "engine/synthesis/lead_rules.h"

namespace refsynth {

// The ids of the properties through which a spec informs the refactorings, or kNoFact.
struct PropertyIds {
  PropertyIds(const spec::Spec& spec, const Manifest& manifest);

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
  uint32_t instance;
  uint32_t site;
  uint32_t signature;
  uint32_t is_virtual;
  uint32_t direct;
  uint32_t manner;
  uint32_t invokes;
  uint32_t use;
  uint32_t about;
  uint32_t owner;
  uint32_t is_class;
  uint32_t supertype;
  uint32_t is_abstract;
  uint32_t state;
  uint32_t copyable;
  uint32_t stands_for;
  uint32_t looked_up;
  uint32_t hook;
  uint32_t also;
  uint32_t generated;
  uint32_t pinned;
  uint32_t pins_members;
  uint32_t kind;
  uint32_t confined;
  uint32_t may_mean;
  uint32_t missing;
  uint32_t lacks;
  uint32_t held_for;
  uint32_t given;
};

struct EntryPoints {
  EntryPoints(const spec::Spec& spec, const Manifest& manifest);

  std::optional<spec::PredicateId> program;
  std::optional<spec::PredicateId> project;
  std::optional<spec::PredicateId> group;
  std::optional<spec::PredicateId> file;
  std::optional<spec::PredicateId> proposal;
  std::optional<spec::PredicateId> explanation;
  spec::SortId file_sort = 0;
};

struct Language::Parts {
  Parts(std::shared_ptr<const spec::Spec> spec, const Manifest& manifest,
        std::shared_ptr<const FrontEnd> parser);

  // A name that the rules spell out can matter in a body that does not mention it.
  bool SpellsAny(const std::set<std::string, std::less<>>& names) const;

  EntryPoints entry_points;
  PropertyIds properties;
  Code code;
  DerivedConstructors constructors;
  Grammar grammar;
  LeadRules lead_rules;
  std::vector<RewriteRule> rewrite_rules;
  bool explicit_refs;
  // Empty with explicit refs, where the spec marks such names itself.
  Slots ignored_slots;
  std::set<std::string, std::less<>> always_checked_constructors;
  std::set<spec::PredicateId> always_checked_predicates;
  std::set<spec::PredicateId> inheritance_predicates;
  // By predicate. Empty if none is lazy.
  std::vector<bool> is_lazy;
  std::set<std::string, std::less<>> text_constructors;
  std::shared_ptr<const FrontEnd> front_end;
  // The strings of the rules that a name could be compared with.
  std::set<std::string, std::less<>> compared_strings;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_LANGUAGE_PARTS_H_
