// The Statix grammar, by recursive descent without backtracking. Each function reads one phrase
// from the scanner or throws SyntaxError.
#ifndef REFSYNTH_ENGINE_SPEC_PARSER_H_
#define REFSYNTH_ENGINE_SPEC_PARSER_H_

#include <string_view>
#include <vector>

#include "engine/spec/scanner.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// parse_module.cc
syntax::Module ParseModule(Scanner& in);
syntax::Sort ParseSort(Scanner& in);
// Whether a declaration or a rule comes next. Nothing else ends the declaration before it.
bool AtItem(const Scanner& in);

// parse_constraint.cc
syntax::Block ParseBlock(Scanner& in);

// parse_query.cc
// What stands between `query` and `in`.
syntax::Query ParseQuery(Scanner& in);
// What follows `resolve` and a namespace.
syntax::Paths ParsePolicy(Scanner& in);

// parse_term.cc
syntax::Term ParseTerm(Scanner& in);
// Terms with commas between them, and then `closer`.
std::vector<syntax::Term> ParseTerms(Scanner& in, std::string_view closer);
// A variable or `_`.
syntax::Term ParseVariable(Scanner& in);
syntax::Term ParseOccurrence(Scanner& in);
syntax::Term ParseArithmetic(Scanner& in);
syntax::Name ParseRelationName(Scanner& in);
// Whether an ascription's or a declaration's colon comes next.
bool AtColon(const Scanner& in);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_PARSER_H_
