// A Statix specification after checking and desugaring: plain, immutable data with numbers in
// place of names. `compile.h` makes one.
#ifndef REFSYNTH_ENGINE_SPEC_SPEC_H_
#define REFSYNTH_ENGINE_SPEC_SPEC_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace refsynth::spec {

// Each is an index into the like-named vector of Spec.
using SortId = uint32_t;
using ConstructorId = uint32_t;
using LabelId = uint32_t;  // Edge labels and relations alike.
using PredicateId = uint32_t;
using PropertyId = uint32_t;
using QueryId = uint32_t;

// Where something is written. Lines and columns count from 1, columns in characters.
struct Place {
  uint32_t file = 0;
  uint32_t line = 0;
  uint32_t column = 0;
};

// Aliases are resolved, and equal sorts have one id.
struct Sort {
  enum class Kind : uint8_t {
    kUnknown,
    kNamed,
    kList,
    kTuple,
    kInt,
    kString,
    kScope,
    kPath,
    kLabel,
    kOccurrence,
    kAstId,
  };
  Kind kind = Kind::kUnknown;
  std::string name;  // As a user would write it, such as "list(Exp)".
  std::vector<SortId> elements;
};

// Every compound term is an application. There is one Constructor for each (name, arity).
//  - Tuples have the name "". Every arity up to 8 and every arity that the spec uses is present,
//    that of a relation's columns or inputs included.
//  - An occurrence `N{a b @p}` has the name "N{}", and its position as the last argument.
struct Constructor {
  std::string name;
  uint32_t arity = 0;
  // Empty for built-ins, tuples and occurrences. Several when unrelated modules declare the name.
  struct Signature {
    std::vector<SortId> arguments;
    SortId result = 0;
  };
  std::vector<Signature> signatures;
};

inline constexpr ConstructorId kNil = 0;
inline constexpr ConstructorId kCons = 1;
inline constexpr ConstructorId kPathEmpty = 2;
inline constexpr ConstructorId kPathStep = 3;
inline constexpr ConstructorId kNoPosition = 4;  // The position of `N{a @-}`.
inline constexpr ConstructorId kUnit = 5;        // The tuple of arity n <= 8 is kUnit + n.
inline constexpr uint32_t kMaxArity = 511;
inline constexpr uint32_t kMaxConstructors = 1U << 17;

struct Label {
  std::string name;
  bool is_relation = false;
  // A datum is the tuple of its columns, or the bare term for one column. Lambdas see the first
  // `inputs` columns in the same way.
  uint32_t columns = 0;
  uint32_t inputs = 0;
};

// The compiler bounds a term's depth, lists included, so code may recurse over it.
struct Term {
  enum class Kind : uint8_t {
    kVariable,  // `id` numbers the variables of the enclosing rule.
    kWildcard,  // Matches anything in a head; a fresh variable in a body.
    kInteger,   // `id` holds the value's bits.
    kString,
    kApply,  // `id` is a ConstructorId.
    kAs,     // Heads only: variable `id` names what the one argument matches.
  };
  Kind kind = Kind::kWildcard;
  uint32_t id = 0;
  std::string text;
  std::vector<Term> arguments;
  // Written in the `resolve` constraint of a test, so it has an AST index of its own.
  bool indexed = false;
};

struct Arithmetic {
  enum class Kind : uint8_t { kTerm, kAdd, kSubtract, kMultiply, kDivide, kModulo, kMin, kMax };
  Kind kind = Kind::kTerm;
  Term term;  // A variable or an integer.
  std::vector<Arithmetic> operands;
};

enum class Comparison : uint8_t { kEqual, kUnequal, kLess, kGreater, kAtMost, kAtLeast };

enum class Severity : uint8_t { kError, kWarning, kNote };

struct Message {
  Severity severity = Severity::kError;
  // texts[0] terms[0] texts[1] ... texts[n]; both are empty for a message without text.
  std::vector<std::string> texts;
  std::vector<Term> terms;
  std::optional<Term> position;
};

// No term in a constraint computes: functional calls, `new`, `astId` and arithmetic have become
// sibling constraints. `x == f(y)` is the single call `f(y, x)`.
struct Constraint {
  enum class Kind : uint8_t {
    kFalse,
    kEqual,        // terms: left, right
    kUnequal,      // terms: left, right
    kArithmetic,   // sides, comparison
    kNew,          // terms: variable
    kEdge,         // id: label; terms: source, target
    kDeclare,      // id: relation; terms: scope, datum
    kCall,         // id: predicate; terms: arguments, a functional result last
    kTry,          // id: lifted predicate; terms: the outer variables that it mentions
    kQuery,        // id: query; terms: scope, result, the filter's then the comparison's captures
    kAstId,        // terms: term, index
    kSetProperty,  // id: property; terms: target as written (not its astId), value
    kAddProperty,  // the same, for +=
  };
  Kind kind = Kind::kFalse;
  uint32_t id = 0;
  std::vector<Term> terms;
  std::vector<Arithmetic> sides;
  Comparison comparison = Comparison::kEqual;
  std::optional<Message> message;
  Place place;
};

struct Rule {
  // One pattern for each input. A functional result is a last, plain variable that occurs nowhere
  // else in the head.
  std::vector<Term> head;
  // Conjunctions and existentials are flattened. The order is the text's, except that a constraint
  // made for a computing term stands before the constraint that uses it.
  std::vector<Constraint> body;
  // By number; "" for those that the compiler made.
  std::vector<std::string> variables;
  Place place;
};

// The bodies of `try` and of lambdas are lifted to predicates with one rule. Its parameters are the
// captured outer variables, as distinct plain variables, then the datum (a filter) or the nearer
// and the farther datum (a comparison). A lambda's top-level equalities are folded into the datum
// patterns where possible, so `{ y :- y == x }` has the head `(x, y@x)` and no body.
struct Predicate {
  std::string name;
  std::string module;
  bool lifted = false;
  bool functional = false;
  std::vector<SortId> parameters;  // A functional result last.
  // For each parameter, the labels and relations that a call may add to it, sorted.
  std::vector<std::vector<LabelId>> extends;
  // Most specific first.
  std::vector<Rule> rules;
  Place place;
};

struct Regex {
  enum class Kind : uint8_t { kNothing, kEmptyPath, kLabel, kConcat, kOr, kAnd, kNot, kStar };
  Kind kind = Kind::kNothing;
  LabelId label = 0;
  std::vector<Regex> operands;
};

// `$` in a label order.
inline constexpr LabelId kEndOfPath = UINT32_MAX;

struct Lambda {
  // kTrue also stands for a lambda without a body whose patterns are distinct variables.
  enum class Kind : uint8_t { kTrue, kFalse, kPredicate };
  Kind kind = Kind::kTrue;
  PredicateId predicate = 0;
  uint32_t captures = 0;
};

struct Query {
  enum class Projection : uint8_t { kPathAndDatum, kScopeAndDatum, kDatum };
  std::optional<LabelId> relation;  // None for `query ()`.
  Regex regex;
  // Pairs (nearer, farther), transitively closed and without cycles.
  std::vector<std::pair<LabelId, LabelId>> order;
  Lambda filter;
  Lambda comparison;
  Projection projection = Projection::kPathAndDatum;
  Place place;
};

struct Spec {
  std::vector<std::string> files;
  std::vector<Sort> sorts;
  std::vector<Constructor> constructors;
  std::vector<Label> labels;
  std::vector<std::string> properties;
  std::vector<Predicate> predicates;
  std::vector<Query> queries;
  // The named predicates that the root module sees, its own first.
  std::vector<PredicateId> exported;
  // For a `.stxtest`: a predicate with one rule, whose body is the `resolve` constraint and whose
  // parameters are the variables of its outermost existential.
  std::optional<PredicateId> test;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_SPEC_H_
