#ifndef REFSYNTH_ENGINE_SYNTHESIS_BINDINGS_H_
#define REFSYNTH_ENGINE_SYNTHESIS_BINDINGS_H_

#include <cstdint>
#include <functional>
#include <utility>

#include "engine/solver/facts.h"
#include "engine/term/terms.h"

namespace refsynth {

// The declaration token that a property's value stands for, or 0.
Identity DeclarationIn(const Terms& terms, TermId value);

// Reads from the solver's facts which declaration a name token is bound to.
//
// With `explicit_refs`, the token's `ref` property says so. Other specs may not set `ref` on every
// name, or may point it at something else. For them, a name is bound to the declaration that the
// query for that name found. `ref` then decides only if the query found several or none, or to lead
// from an alias to its original.
class Bindings {
 public:
  Bindings(const Terms& terms, uint32_t ref_property, bool explicit_refs)
      : terms_(terms), ref_property_(ref_property), explicit_refs_(explicit_refs) {}

  // A token is also bound to each value of the property `also`. A name that has the property
  // `generated` stands for the declaration that `origin_of` gives.
  void Extend(uint32_t also, uint32_t generated, std::function<TermId(TermId)> origin_of) {
    also_property_ = also;
    generated_property_ = generated;
    origin_of_ = std::move(origin_of);
  }

  // The declaration that a property's value stands for, or 0.
  Identity DeclaredBy(TermId value) const;
  // The generated name that the token refers to, or 0.
  TermId GeneratedTarget(TermId token) const;
  bool IsReference(TermId token) const;
  // 0 if unknown, or not known yet.
  Identity Of(TermId token) const;
  bool IsBoundTo(TermId token, Identity declaration) const;
  // Whether more solving could still bind the token.
  bool IsUndecided(TermId token) const;

 private:
  bool IsGenerated(Identity declaration) const;
  Identity Ref(TermId token) const;
  Identity DeclarationOf(TermId token, TermId value) const;

  const Terms& terms_;
  uint32_t ref_property_;
  bool explicit_refs_;
  uint32_t also_property_ = kNoFact;
  uint32_t generated_property_ = kNoFact;
  std::function<TermId(TermId)> origin_of_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_BINDINGS_H_
