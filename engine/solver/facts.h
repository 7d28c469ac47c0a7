// A fact is something that the solver has learnt about a source token, and is stored with that
// token. Its kind is either the id of an AST property or one of the constants below.
#ifndef REFSYNTH_ENGINE_SOLVER_FACTS_H_
#define REFSYNTH_ENGINE_SOLVER_FACTS_H_

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "engine/spec/spec.h"
#include "engine/term/terms.h"

namespace refsynth {

// For a token that a query looked up: the name under which an answer was declared.
inline constexpr uint32_t kKeyedFact = UINT32_MAX;
// For a token that is declared: the scope in which it is declared, and the datum that declares it.
inline constexpr uint32_t kHomeFact = UINT32_MAX - 1;
inline constexpr uint32_t kDatumFact = UINT32_MAX - 2;
// Stands for a property that the spec never sets.
inline constexpr uint32_t kNoFact = UINT32_MAX - 3;
// Beside keyed facts: the relations that declare a token, and those in which it found another.
inline constexpr uint32_t kDeclaredInFact = UINT32_MAX - 4;
inline constexpr uint32_t kFoundInFact = UINT32_MAX - 5;

// The id of a property, or kNoFact.
inline uint32_t FindProperty(const spec::Spec& spec, std::string_view name) {
  const auto found = std::find(spec.properties.begin(), spec.properties.end(), name);
  return found == spec.properties.end() ? kNoFact : found - spec.properties.begin();
}

inline void AddFact(Terms& terms, TermId token, uint32_t kind, TermId value) {
  terms.Set(token + 2, terms.Add({terms[token + 2], kind, value}));
}

// Calls visit(value), newest first.
template <typename Visit>
void ForEachFact(const Terms& terms, TermId token, uint32_t kind, Visit visit) {
  for (Address fact = terms[token + 2]; fact != 0; fact = terms[fact]) {
    if (terms[fact + 1] == kind) visit(terms.Deref(terms[fact + 2]));
  }
}

// The oldest value, which is the one that `:=` keeps; or 0.
inline TermId FirstFact(const Terms& terms, TermId token, uint32_t kind) {
  TermId first = 0;
  ForEachFact(terms, token, kind, [&](TermId value) { first = value; });
  return first;
}

// A piece of syntax such as `Name("ns", "a")` is one name in parts. This finds the one that starts
// with `first`, in the term itself or in one of its columns; or gives 0.
inline TermId CompoundNameAround(const Terms& terms, TermId term, TermId first) {
  const auto is_it = [&](TermId node) {
    bool fits = terms.Arity(node) > 1 && terms.Argument(node, 0) == first &&
                terms.Has(node, header::kIndexed);
    for (uint32_t index = 1; fits && index < terms.Arity(node); ++index) {
      fits = terms.IsSourceToken(terms.Argument(node, index));
    }
    return fits;
  };
  term = terms.Deref(term);
  if (is_it(term)) return term;
  for (uint32_t index = 0; index < terms.Arity(term); ++index) {
    if (is_it(terms.Argument(term, index))) return terms.Argument(term, index);
  }
  return 0;
}

// The token "x" for the terms `"x"` and `Id("x")`, and for the AST index of either. Returns 0 if
// the term has no such token, and a free variable if it meets one before the token.
inline TermId TokenOf(const Terms& terms, TermId term) {
  term = terms.Deref(term);
  if (terms.Kind(term) == TermKind::kAstId) {
    if ((terms.Payload(term) & kLibraryIdentity) != 0) return 0;
    term = terms.Payload(term);
  }
  while (terms.Arity(term) == 1) term = terms.Argument(term, 0);
  return terms.IsToken(term) || terms.IsVariable(term) ? term : 0;
}

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_FACTS_H_
