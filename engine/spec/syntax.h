// The syntax tree of a Statix module. Names point into the module's text. The parser builds the
// tree, and the checker fills in the fields that are marked "resolved".
#ifndef REFSYNTH_ENGINE_SPEC_SYNTAX_H_
#define REFSYNTH_ENGINE_SPEC_SYNTAX_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/spec/sources.h"
#include "engine/spec/spec.h"

namespace refsynth::spec::syntax {

struct Name {
  std::string_view text;
  Position at = 0;
};

struct Sort {
  // kNamed, kList, kTuple or a built-in sort.
  spec::Sort::Kind kind = spec::Sort::Kind::kNamed;
  Name name;
  std::vector<Sort> elements;
};

struct Term {
  enum class Kind : uint8_t {
    kVariable,  // resolved `id`: index into Rule::variables
    kWildcard,
    kInteger,      // `id`: the value
    kString,       // `name`: the text between the quotes, escapes included
    kConstructor,  // resolved `id`: constructor
    kTuple,
    kList,
    kListWithTail,  // arguments: elements, tail
    kOccurrence,    // arguments: the namespace's, position; resolved `id`: constructor
    kNoPosition,
    kAs,          // like kVariable, with one argument
    kAscription,  // one argument, and `sort`
    kCall,        // resolved `id`: predicate
    kLookup,      // `?r[..] in s`; arguments: inputs, scope; resolved `id`: relation
    kNew,
    kAstId,
    kArithmetic,  // `#(a)`
    kOperator,    // Only inside arithmetic; `id`: an Arithmetic::Kind
    // These stand among a record's arguments, until the checker puts those in order.
    kField,      // `name = t`; one argument
    kFieldPath,  // `name.a = t`; one argument: what follows the dot
    kOthers,     // `..`
  };
  Kind kind = Kind::kWildcard;
  uint32_t id = 0;
  uint32_t depth = 1;
  // Its position is that of the whole term.
  Name name;
  std::vector<Term> arguments;
  std::unique_ptr<Sort> sort;
};

inline const Term& WithoutAscriptions(const Term& term) {
  const Term* inner = &term;
  while (inner->kind == Term::Kind::kAscription) inner = &inner->arguments.front();
  return *inner;
}

struct Message {
  Position at = 0;
  Severity severity = Severity::kError;
  std::vector<std::string> texts;
  std::vector<Term> terms;
  std::optional<Term> position;
};

struct Regex {
  enum class Kind : uint8_t {
    kNothing,
    kEmptyPath,
    kLabel,
    kPolicy,  // `name`: a namespace
    kConcat,
    kOr,
    kAnd,
    kNot,
    kStar,
    kPlus,
    kOptional,
  };
  Kind kind = Kind::kNothing;
  Name name;
  std::vector<Regex> operands;
};

// Which paths a query or a namespace's policy takes, and which it prefers.
struct Paths {
  std::optional<Regex> regex;
  std::vector<std::pair<Name, Name>> order;  // "$" is the end of the path.
  std::optional<Name> order_policy;          // A namespace, in place of `order`.
};

struct Constraint;
// A conjunction. An existential is an element, and reaches to the end of its block.
using Block = std::vector<Constraint>;

struct Lambda {
  enum class Kind : uint8_t {
    kTrue,
    kFalse,
    kRule,        // terms: patterns
    kEqual,       // terms: what the datum must equal
    kOccurrence,  // terms: the same, but for its position
  };
  Kind kind = Kind::kTrue;
  Position at = 0;
  std::vector<Term> terms;
  Block body;
};

struct Query {
  std::optional<Name> relation;
  Paths paths;
  // Those written in `resolveMatch[..]` and `resolveLt[..]`, where only the namespace matters.
  std::vector<Term> policy_occurrences;
  Lambda filter;
  Lambda comparison;
  spec::Query::Projection projection = spec::Query::Projection::kPathAndDatum;
};

struct Constraint {
  enum class Kind : uint8_t {
    kFalse,
    kExists,  // terms: variables
    kGroup,   // body
    kTry,     // body
    kCall,    // terms: arguments; resolved `id`: predicate
    kEqual,
    kUnequal,
    kCompare,            // terms: left, right; `id`: a Comparison
    kNew,                // terms: variables
    kEdge,               // terms: source, target; resolved `id`: label
    kDeclare,            // terms: columns, scope; resolved `id`: relation
    kDeclareOccurrence,  // terms: scope, occurrence; body: a kWith for each `with`
    kWith,               // terms: value; resolved `id`: relation
    kLookup,             // as the term
    kQuery,              // terms: scope, result; resolved `id`: query
    kAstId,
    kSetProperty,  // terms: target, value; resolved `id`: property
    kAddProperty,
  };
  Kind kind = Kind::kFalse;
  uint32_t id = 0;
  Position at = 0;
  Name name;
  std::vector<Term> terms;
  Block body;
  std::unique_ptr<Message> message;
  std::unique_ptr<Query> query;
};

struct Variable {
  Name name;  // Starts with '$' if the parser made it.
  // How many lambdas and `try`s stand around its declaration.
  uint32_t level = 0;
  // kUnknown unless inference found a sort that the spec names somewhere.
  SortId sort = 0;
  // Whether, as the position of an occurrence, it stands for its AST index and not for itself.
  bool needs_index = false;
};

struct Rule {
  Name name;
  std::vector<Term> inputs;
  std::optional<Term> result;
  Block body;
  // Resolved.
  PredicateId predicate = 0;
  std::vector<Variable> variables;
};

// A constructor, predicate, relation or namespace, or a sort with its definition as the result.
struct Declaration {
  Name name;
  std::vector<Sort> inputs;
  std::optional<Sort> result;
  // For a record, the name of each input.
  std::vector<Name> fields;
};

struct Lift {
  enum class Kind : uint8_t { kSame, kList, kTuple };
  Kind kind = Kind::kSame;
  Position at = 0;
  std::vector<Lift> elements;
};

struct Maps {
  Name name;
  Name mapped_name;
  std::vector<Lift> inputs;
  std::optional<Lift> result;
  // Resolved.
  PredicateId predicate = 0;
  PredicateId mapped = 0;
};

struct Policy {
  Name name;
  Paths paths;
};

struct Module {
  Name name;  // Empty for a test.
  std::vector<Name> imports;
  std::vector<Declaration> sorts;
  std::vector<Declaration> constructors;
  std::vector<Declaration> predicates;
  std::vector<Declaration> relations;
  std::vector<Declaration> namespaces;
  std::vector<Name> labels;
  std::vector<Maps> maps;
  std::vector<Policy> policies;
  std::vector<Rule> rules;
  // The `resolve` constraint of a test, as a rule without a head.
  std::optional<Rule> test;
};

}  // namespace refsynth::spec::syntax

#endif  // REFSYNTH_ENGINE_SPEC_SYNTAX_H_
