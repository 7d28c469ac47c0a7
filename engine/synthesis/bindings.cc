#include "engine/synthesis/bindings.h"

#include "engine/solver/facts.h"

namespace refsynth {

Identity DeclarationIn(const Terms& terms, TermId value) {
  value = terms.Deref(value);
  if (terms.Kind(value) == TermKind::kAstId && (terms.Payload(value) & kLibraryIdentity) != 0) {
    return terms.Payload(value);
  }
  const TermId token = TokenOf(terms, value);
  return token != 0 && terms.IsToken(token) ? terms.IdentityOf(token) : 0;
}

bool Bindings::IsReference(TermId token) const {
  if (FirstFact(terms_, token, ref_property_) != 0) return true;
  // A declaration may look its own name up, to find what it overrides or clashes with. It refers
  // only to what it finds in another relation.
  bool refers = false;
  ForEachFact(terms_, token, kFoundInFact, [&](TermId found_in) {
    bool is_own = false;
    ForEachFact(terms_, token, kDeclaredInFact, [&](TermId declared_in) {
      is_own |= terms_.Payload(declared_in) == terms_.Payload(found_in);
    });
    refers |= !is_own;
  });
  return refers;
}

Identity Bindings::Of(TermId token) const {
  const Identity ref = Ref(token);
  if (explicit_refs_) return ref;
  Identity keyed = 0;
  bool any = false;
  bool several = false;
  ForEachFact(terms_, token, kKeyedFact, [&](TermId key) {
    const Identity declaration = DeclarationOf(token, key);
    several |= any && declaration != keyed;
    any = true;
    keyed = declaration;
  });
  return several || keyed == 0 ? ref : keyed;
}

bool Bindings::IsBoundTo(TermId token, Identity declaration) const {
  return Ref(token) == declaration || (!explicit_refs_ && Of(token) == declaration);
}

bool Bindings::IsUndecided(TermId token) const {
  const TermId ref = FirstFact(terms_, token, ref_property_);
  if (ref == 0) return explicit_refs_ || Of(token) == 0;
  const TermId value = TokenOf(terms_, ref);
  return value != 0 && terms_.IsVariable(value);
}

Identity Bindings::Ref(TermId token) const {
  const TermId value = FirstFact(terms_, token, ref_property_);
  return value == 0 ? 0 : DeclarationOf(token, value);
}

// A name that the spec itself declares is taken for a library's, whose symbol is that name.
Identity Bindings::DeclarationOf(TermId token, TermId value) const {
  const bool is_built_in =
      terms_.IsString(value) && !terms_.IsToken(value) && terms_.SameHead(token, value);
  return is_built_in ? terms_.Payload(value) | kLibraryIdentity : DeclarationIn(terms_, value);
}

}  // namespace refsynth
