#include "engine/synthesis/bindings.h"

namespace refsynth {

Identity DeclarationIn(const Terms& terms, TermId value) {
  value = terms.Deref(value);
  if (terms.Kind(value) == TermKind::kAstId && (terms.Payload(value) & kLibraryIdentity) != 0) {
    return terms.Payload(value);
  }
  const TermId token = TokenOf(terms, value);
  return token != 0 && terms.IsToken(token) ? terms.IdentityOf(token) : 0;
}

bool Bindings::IsGenerated(Identity declaration) const {
  return generated_property_ != kNoFact && declaration != 0 &&
         (declaration & kLibraryIdentity) == 0 &&
         FirstFact(terms_, declaration, generated_property_) != 0;
}

Identity Bindings::DeclaredBy(TermId value) const {
  const Identity declaration = DeclarationIn(terms_, value);
  return IsGenerated(declaration) ? origin_of_(declaration) : declaration;
}

TermId Bindings::GeneratedTarget(TermId token) const {
  const TermId value = FirstFact(terms_, token, ref_property_);
  const Identity declaration = value == 0 ? 0 : DeclarationIn(terms_, value);
  return IsGenerated(declaration) ? declaration : 0;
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
  bool is_bound = Ref(token) == declaration || (!explicit_refs_ && Of(token) == declaration);
  if (is_bound) return true;
  ForEachFact(terms_, token, also_property_,
              [&](TermId value) { is_bound |= DeclaredBy(value) == declaration; });
  return is_bound;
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
  return is_built_in ? terms_.Payload(value) | kLibraryIdentity : DeclaredBy(value);
}

}  // namespace refsynth
