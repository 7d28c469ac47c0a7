// A spec lowered for the solver: frames of numbered slots, dispatch tables and query automata.
#ifndef REFSYNTH_ENGINE_SOLVER_CODE_H_
#define REFSYNTH_ENGINE_SOLVER_CODE_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/graph/automaton.h"
#include "engine/graph/vocabulary.h"
#include "engine/spec/spec.h"
#include "engine/term/terms.h"

namespace refsynth {

// A term of a rule, to be matched or built. The goals of a body start in a fixed order, so the
// first occurrence of each variable is known: it writes the variable's slot, and the others read
// it.
struct Pattern {
  enum class Kind : uint8_t { kFirst, kSlot, kWildcard, kAtom, kApply, kFirstAs, kSlotAs };
  Kind kind = Kind::kWildcard;
  uint32_t arity = 0;
  uint32_t value = 0;     // The slot, or an application's header.
  uint32_t children = 0;  // Index into Code::patterns.
  TermId constant = 0;    // The term itself, if it is ground.
};

// Says that a goal or rule may still add edges or data with these labels to a scope. Queries that
// need them wait until the hold is released.
struct Hold {
  uint32_t index = 0;  // Of a goal's term, or of a rule's slot.
  LabelSetId labels = 0;
  uint32_t count = 1;
};

struct Goal {
  spec::Constraint::Kind kind = spec::Constraint::Kind::kFalse;
  // An equality whose second term is tried as a pattern first, which builds nothing.
  bool destructures = false;
  // A call that only checks: it has no result, extends no argument, and asks queries.
  bool postponable = false;
  // Whether failing or staying unsolved makes the program ill-typed.
  bool is_error = true;
  bool has_message = false;
  uint32_t id = 0;
  // Code::patterns[terms..]: the goal's terms, then its message's terms and position.
  uint32_t terms = 0;
  uint32_t term_count = 0;
  uint32_t message_term_count = 0;
  std::vector<Hold> holds;
  const spec::Constraint* source = nullptr;
};

struct CompiledRule {
  uint32_t head = 0;  // Index into Code::patterns.
  uint32_t slot_count = 0;
  uint32_t first_goal = 0;
  uint32_t end_goal = 0;
  // The body is one equality between known terms, as for most rules that give a result.
  bool only_equates = false;
  // The slots that get a new scope or variable when the rule is entered. The scopes are made this
  // early because the body's holds on them start then.
  std::vector<uint32_t> new_scopes;
  std::vector<uint32_t> new_variables;
  std::vector<Hold> holds;
};

struct CompiledPredicate {
  using Rules = std::vector<const CompiledRule*>;

  uint32_t arity = 0;
  std::vector<CompiledRule> rules;
  // The argument whose constructor narrows down the rules.
  std::optional<uint32_t> position;
  // No other argument matters, so the call waits as long as that one is unknown.
  bool waits_for_position = false;
  uint32_t first_constructor = 0;
  std::vector<uint16_t> choice_by_constructor;
  // The lists of rules to try. choices[0] has every rule, and choices[1] has the rules to try for a
  // constructor that no rule names.
  std::vector<Rules> choices;
};

struct CompiledQuery {
  const spec::Query* source = nullptr;
  Automaton automaton;
  // If the filter accepts only data with one key, that key is found by following `key_path` into
  // either `key_constant` or the capture number `key_capture`.
  TermId key_constant = 0;
  std::optional<uint32_t> key_capture;
  std::vector<uint32_t> key_path;
  // Lambdas see only the input columns of a relation. Where those are some but not all of its
  // columns, they are packed with this tuple constructor.
  spec::ConstructorId inputs_tuple = 0;
  // Its lambdas are patterns alone, and so cannot tell two equal names apart.
  bool has_plain_lambdas = false;
  // One datum shadows another only if their leftmost leaves are equal.
  bool shadows_by_first_leaf = false;
};

// Immutable once made.
struct Code {
  // Properties that `observed` rejects are dropped, as no constraint can read them.
  Code(std::shared_ptr<const spec::Spec> source,
       const std::function<bool(const std::string& property)>& observed);

  std::shared_ptr<const spec::Spec> spec;
  Vocabulary vocabulary;
  SymbolTable symbols;
  // The first words of every job's heap: the ground terms of the rules.
  std::vector<uint32_t> constants;
  std::vector<Pattern> patterns;
  // The goal at a predicate's id is a plain call of it.
  std::vector<Goal> goals;
  std::vector<CompiledPredicate> predicates;
  std::vector<CompiledQuery> queries;
  uint32_t max_slots = 0;
  uint32_t max_terms = 0;
  TermId nil = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_CODE_H_
