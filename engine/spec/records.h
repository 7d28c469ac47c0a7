// Records: constructors whose arguments have names. They are an extension of Statix, and gone once
// a rule is checked, so they cost nothing when it runs.
//
//   Line : {from : Place, to : Place} -> Shape     Point : {x : int, y : int} -> Place
//   Line(from.x = 0, to, ..)     is     Line(Point(0, _), to)
#ifndef REFSYNTH_ENGINE_SPEC_RECORDS_H_
#define REFSYNTH_ENGINE_SPEC_RECORDS_H_

#include "engine/spec/signature.h"
#include "engine/spec/sources.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// Puts the arguments of `term` in the order of the record's declaration, with a wildcard for each
// that `..` leaves out. Reports a fault, and then still gives the term all its arguments.
void PutFieldsInOrder(syntax::Term& term, const Signature::Operator& record,
                      const Signature& signature, Sources& sources);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_RECORDS_H_
