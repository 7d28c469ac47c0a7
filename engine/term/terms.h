#ifndef REFSYNTH_ENGINE_TERM_TERMS_H_
#define REFSYNTH_ENGINE_TERM_TERMS_H_

#include <array>
#include <cstdint>
#include <span>

#include "engine/term/heap.h"
#include "engine/term/symbols.h"

namespace refsynth {

// The address of a term. Equal terms are not merged, so two occurrences of `x` in the program have
// different addresses, which serve as their identities. Comparing terms ignores their addresses.
using TermId = Address;

// A term is a header word and then:
enum class TermKind : uint8_t {
  kVariable,  // its value if bound, else the list of what hangs on it
  kApply,     // its arguments
  kString,    // its symbol; a token also its facts, or its library symbol
  kInteger,   // its value
  kLabel,     // its id
  kAstId,     // the Identity of a node
  kScope,     // the fields of ScopeGraph
};

// Which source node or library declaration a term is: its address, or a flagged library symbol.
using Identity = uint32_t;
inline constexpr Identity kLibraryIdentity = 1U << 31;

namespace header {

inline constexpr uint32_t kKindMask = 7;
inline constexpr uint32_t kGround = 1U << 3;       // A cache: may be clear on a ground term.
inline constexpr uint32_t kIndexed = 1U << 4;      // Has an Identity. Such a string is a token.
inline constexpr uint32_t kSynthesized = 1U << 5;  // Part of a candidate.
inline constexpr uint32_t kArityShift = 6;
inline constexpr uint32_t kArityMask = 511;
inline constexpr uint32_t kConstructorShift = 15;

// Kinds without arguments use the arity's bits.
inline constexpr uint32_t kBound = 1U << 6;    // Variables.
inline constexpr uint32_t kHole = 1U << 7;     // Variables that only the search may bind.
inline constexpr uint32_t kLibrary = 1U << 6;  // Tokens and scopes.
inline constexpr uint32_t kWatched = 1U << 7;  // Tokens whose next word is a tag to report.

// What two applications must share to be equal.
inline constexpr uint32_t kShapeMask = ~(kGround | kIndexed | kSynthesized);

constexpr uint32_t Of(TermKind kind) { return static_cast<uint32_t>(kind); }
constexpr uint32_t OfApply(uint32_t constructor, uint32_t arity) {
  return Of(TermKind::kApply) | arity << kArityShift | constructor << kConstructorShift;
}

}  // namespace header

// A heap with the means to make and read terms. Readers expect a term that Deref returned.
class Terms : public Heap {
 public:
  // `constants` and `symbols` are a compiled spec's; the symbols must outlive this.
  Terms(std::span<const uint32_t> constants, const SymbolTable& symbols, Budget& budget)
      : Heap(constants, budget), symbols_(&symbols) {}

  SymbolTable& symbols() { return symbols_; }
  const SymbolTable& symbols() const { return symbols_; }

  TermId NewVariable(uint32_t flags = 0) { return Add({flags, 0}); }
  TermId NewAtom(TermKind kind, uint32_t payload, uint32_t flags = 0) {
    return Add({header::Of(kind) | header::kGround | flags, payload});
  }
  TermId NewToken(Symbol text, uint32_t flags = 0, uint32_t extra = 0) {
    return Add({kTokenHeader | flags, text, extra});
  }
  TermId NewWatchedToken(Symbol text, uint32_t tag) {
    return Add({kTokenHeader | header::kSynthesized | header::kWatched, text, 0, tag});
  }
  TermId NewApply(uint32_t constructor, std::span<const TermId> arguments, uint32_t flags = 0) {
    const auto arity = static_cast<uint32_t>(arguments.size());
    const TermId term = Allocate(1 + arity);
    uint32_t ground = header::kGround;
    for (uint32_t index = 0; index < arity; ++index) {
      const TermId argument = Deref(arguments[index]);
      ground &= (*this)[argument];
      SetUntrailed(term + 1 + index, argument);
    }
    SetUntrailed(term, header::OfApply(constructor, arity) | ground | flags);
    return term;
  }
  TermId NewApply(uint32_t constructor, std::initializer_list<TermId> arguments,
                  uint32_t flags = 0) {
    return NewApply(constructor, std::span(arguments.begin(), arguments.size()), flags);
  }

  // Follows bound variables.
  TermId Deref(TermId term) const {
    while (((*this)[term] & (header::kKindMask | header::kBound)) == header::kBound) {
      term = (*this)[term + 1];
    }
    return term;
  }

  TermKind Kind(TermId term) const {
    return static_cast<TermKind>((*this)[term] & header::kKindMask);
  }
  bool Has(TermId term, uint32_t flag) const { return ((*this)[term] & flag) != 0; }
  bool IsVariable(TermId term) const { return Kind(term) == TermKind::kVariable; }
  bool IsApply(TermId term) const { return Kind(term) == TermKind::kApply; }
  bool IsScope(TermId term) const { return Kind(term) == TermKind::kScope; }
  bool IsString(TermId term) const { return Kind(term) == TermKind::kString; }
  bool IsToken(TermId term) const { return IsString(term) && Has(term, header::kIndexed); }
  bool IsSourceToken(TermId term) const { return IsToken(term) && !Has(term, header::kLibrary); }
  bool IsSourceNode(TermId term) const {
    return Has(term, header::kIndexed) && IdentityOf(term) == term;
  }

  uint32_t Constructor(TermId apply) const { return (*this)[apply] >> header::kConstructorShift; }
  uint32_t Arity(TermId term) const {
    return IsApply(term) ? (*this)[term] >> header::kArityShift & header::kArityMask : 0;
  }
  TermId Argument(TermId apply, uint32_t index) const { return Deref((*this)[apply + 1 + index]); }
  uint32_t Payload(TermId atom) const { return (*this)[atom + 1]; }
  std::string_view Text(TermId string) const { return symbols_.Text(Payload(string)); }

  Identity IdentityOf(TermId indexed) const {
    return IsString(indexed) && Has(indexed, header::kLibrary)
               ? (*this)[indexed + 2] | kLibraryIdentity
               : indexed;
  }

  // Whether two terms that are no variables agree, their arguments aside.
  bool SameHead(TermId a, TermId b) const {
    if (IsApply(a)) return (((*this)[a] ^ (*this)[b]) & header::kShapeMask) == 0;
    if (IsScope(a)) return a == b;
    return Kind(a) == Kind(b) && Payload(a) == Payload(b);
  }

 private:
  static constexpr uint32_t kTokenHeader =
      header::Of(TermKind::kString) | header::kGround | header::kIndexed;

  SymbolTable symbols_;
};

// Calls visit(leaf) for the leaves of a datum, from left to right. It looks at no more than 128
// nodes, and does not enter source nodes that have several children.
template <typename Visit>
void ForEachLeaf(const Terms& terms, TermId term, Visit visit) {
  constexpr size_t kMaxNodes = 128;
  std::array<TermId, kMaxNodes> pending;
  size_t count = 0;
  pending[count++] = terms.Deref(term);
  for (size_t visited = 0; count > 0 && visited < kMaxNodes; ++visited) {
    term = pending[--count];
    const uint32_t arity = terms.Arity(term);
    if (arity == 0) visit(term);
    if ((arity > 1 && terms.Has(term, header::kIndexed)) || count + arity > kMaxNodes) continue;
    for (uint32_t index = arity; index-- > 0;) pending[count++] = terms.Argument(term, index);
  }
}

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_TERMS_H_
