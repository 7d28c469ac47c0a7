#ifndef REFSYNTH_ENGINE_SYNTHESIS_BINDINGS_H_
#define REFSYNTH_ENGINE_SYNTHESIS_BINDINGS_H_

#include <cstdint>

#include "engine/term/terms.h"

namespace refsynth {

// The declaration token that a property's value stands for, or 0.
Identity DeclarationIn(const Terms& terms, TermId value);

// Reads from the solver's facts which declaration a name token is bound to.
//
// With explicit refs that is the `ref` property alone. A spec that was not written for this may
// set none for some names and point others elsewhere, so there a name is bound to the declaration
// in the answer of the query that it keyed, and `ref` picks among several or names an alias's
// original.
class Bindings {
 public:
  Bindings(const Terms& terms, uint32_t ref_property, bool explicit_refs)
      : terms_(terms), ref_property_(ref_property), explicit_refs_(explicit_refs) {}

  bool IsReference(TermId token) const;
  // 0 if unknown, or not known yet.
  Identity Of(TermId token) const;
  bool IsBoundTo(TermId token, Identity declaration) const;
  // Whether more solving could still bind the token.
  bool IsUndecided(TermId token) const;

 private:
  Identity Ref(TermId token) const;

  const Terms& terms_;
  uint32_t ref_property_;
  bool explicit_refs_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SYNTHESIS_BINDINGS_H_
