#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/spec/parser.h"

namespace refsynth::spec {
namespace {

using AtomKind = syntax::Constraint::Kind;

// `-P->` or `->`.
bool AtArrow(const Scanner& in) {
  if (in.Peek() != '-') return false;
  const size_t label = in.PeekWord(1).size();
  return in.Peek(1) == '>' || (label > 0 && in.Peek(label + 1) == '-' && in.Peek(label + 2) == '>');
}

// These two tell, from what follows a name or a bracketed phrase, what that was the start of.
bool ContinuesTerm(const Scanner& in) {
  return in.At("==") || in.At("!=") || in.At("@") || AtColon(in) || AtArrow(in);
}

bool ContinuesArithmetic(const Scanner& in) {
  return in.At("#") || in.At("+") || in.At("*") || (in.At("-") && !AtArrow(in)) ||
         in.AtKeyword("div") || in.AtKeyword("mod");
}

bool AtArithmetic(const Scanner& in) {
  if (in.At("(")) {
    const std::optional<Scanner> after = in.AfterParentheses();
    return after && ContinuesArithmetic(*after);
  }
  const std::string_view first =
      absl::ascii_isdigit(in.Peek()) ? in.PeekDigits() : in.PeekVariable();
  if (first.empty()) return false;
  const Scanner after = in.After(first);
  if ((first == "min" || first == "max") && after.At("(")) return AtArithmetic(after);
  // A constructor's name may hold dashes.
  const std::string_view constructor = in.PeekCapitalized();
  return ContinuesArithmetic(after) && (constructor.empty() || in.Peek(constructor.size()) != '(');
}

bool AtGroup(const Scanner& in) {
  if (!in.At("(")) return false;
  const std::optional<Scanner> after = in.AfterParentheses();
  return !after || !(ContinuesTerm(*after) || ContinuesArithmetic(*after));
}

// A keyword may also be a variable's name, and `new` a term.
bool TakeLeadingKeyword(Scanner& in, std::string_view keyword) {
  if (!in.AtKeyword(keyword)) return false;
  const Scanner after = in.After(keyword);
  // After `query` or `new`, the words `div` and `mod` are names.
  if (ContinuesTerm(after) || (after.PeekWord().empty() && ContinuesArithmetic(after))) {
    return false;
  }
  in = after;
  return true;
}

std::unique_ptr<syntax::Message> ParseMessage(Scanner& in) {
  auto message = std::make_unique<syntax::Message>();
  in.Expect("|");
  message->at = in.position();
  if (in.TakeKeyword("warning")) {
    message->severity = Severity::kWarning;
  } else if (in.TakeKeyword("note")) {
    message->severity = Severity::kNote;
  } else if (!in.TakeKeyword("error")) {
    in.Expected("'error', 'warning' or 'note'");
  }
  if (in.At("\"")) {
    message->texts.push_back(Unescape(in.TakeString().text));
  } else if (in.At("$[")) {
    while (in.TakeTemplateText(message->texts.emplace_back())) {
      message->terms.push_back(ParseTerm(in));
      if (!in.At("]")) in.Expected("']'");
    }
  }
  if (in.Take("@")) message->position = ParseVariable(in);
  return message;
}

bool MayCarryMessage(AtomKind kind) {
  return kind == AtomKind::kFalse || kind == AtomKind::kTry || kind == AtomKind::kCall ||
         kind == AtomKind::kEqual || kind == AtomKind::kUnequal || kind == AtomKind::kCompare ||
         kind == AtomKind::kLookup || kind == AtomKind::kQuery;
}

void ParseComparison(Scanner& in, syntax::Constraint& atom) {
  constexpr auto kOperators = std::to_array<std::pair<std::string_view, Comparison>>({
      {"#=<", Comparison::kAtMost},
      {"#>=", Comparison::kAtLeast},
      {"#\\=", Comparison::kUnequal},
      {"#=", Comparison::kEqual},
      {"#<", Comparison::kLess},
      {"#>", Comparison::kGreater},
  });
  atom.kind = AtomKind::kCompare;
  atom.terms.push_back(ParseArithmetic(in));
  for (const auto& [symbol, comparison] : kOperators) {
    if (!in.Take(symbol)) continue;
    atom.id = static_cast<uint32_t>(comparison);
    atom.terms.push_back(ParseArithmetic(in));
    return;
  }
  in.Expected("one of #= #\\= #< #> #=< #>=");
}

void ParseNew(Scanner& in, syntax::Constraint& atom) {
  atom.kind = AtomKind::kNew;
  // The constraint of a test has no full stop.
  do {
    atom.terms.push_back(ParseVariable(in));
  } while (!in.PeekVariable().empty() && !in.AtKeyword("imports") && !in.AtKeyword("signature") &&
           !in.AtKeyword("rules"));
}

void ParseDeclare(Scanner& in, syntax::Constraint& atom) {
  atom.kind = AtomKind::kDeclare;
  atom.name = ParseRelationName(in);
  in.Expect("[");
  atom.terms = ParseTerms(in, "]");
  in.ExpectKeyword("in");
  atom.terms.push_back(ParseTerm(in));
}

void ParseProperty(Scanner& in, syntax::Constraint& atom) {
  atom.terms.push_back(ParseVariable(in));
  in.Expect(".");
  atom.name = in.TakeName(in.PeekIdentifier(), "a property");
  atom.kind = in.At("+=") ? AtomKind::kAddProperty : AtomKind::kSetProperty;
  if (!in.Take("+=") && !in.Take(":=")) in.Expected("':=' or '+='");
  atom.terms.push_back(ParseTerm(in));
}

void ParseScopeAndResult(Scanner& in, syntax::Query query, syntax::Constraint& atom) {
  atom.kind = AtomKind::kQuery;
  atom.query = std::make_unique<syntax::Query>(std::move(query));
  in.ExpectKeyword("in");
  atom.terms.push_back(ParseTerm(in));
  in.Expect("|->");
  atom.terms.push_back(ParseTerm(in));
}

// `r of N{x} in s |-> result` is a query under the policy of N.
void ParseResolution(Scanner& in, syntax::Name relation, syntax::Term occurrence,
                     syntax::Constraint& atom) {
  syntax::Query query;
  query.relation = relation;
  query.paths.regex = syntax::Regex{syntax::Regex::Kind::kPolicy, occurrence.name, {}};
  query.paths.order_policy = occurrence.name;
  query.filter.kind = syntax::Lambda::Kind::kOccurrence;
  query.filter.at = occurrence.name.at;
  query.filter.terms.push_back(std::move(occurrence));
  ParseScopeAndResult(in, std::move(query), atom);
}

void ParseArrow(Scanner& in, syntax::Constraint& atom) {
  if (!in.Take("->")) {
    atom.kind = AtomKind::kEdge;
    in.Expect("-");
    atom.name = in.TakeName(in.PeekIdentifier(), "a label");
    in.Expect("->");
    atom.terms.push_back(ParseTerm(in));
    return;
  }
  atom.kind = AtomKind::kDeclareOccurrence;
  atom.terms.push_back(ParseOccurrence(in));
  if (!in.TakeKeyword("with")) return;
  do {
    syntax::Constraint& with = atom.body.emplace_back();
    with.kind = AtomKind::kWith;
    with.at = in.position();
    with.name = ParseRelationName(in);
    with.terms.push_back(ParseTerm(in));
  } while (in.TakeKeyword("and"));
}

// Some terms are constraints when nothing follows them.
void ParseLoneTerm(Scanner& in, syntax::Term term, syntax::Constraint& atom) {
  using Kind = syntax::Term::Kind;
  atom.name = term.name;
  atom.terms = std::move(term.arguments);
  if (term.kind == Kind::kCall) {
    atom.kind = AtomKind::kCall;
  } else if (term.kind == Kind::kLookup) {
    atom.kind = AtomKind::kLookup;
  } else if (term.kind == Kind::kAstId && atom.terms.size() == 2) {
    atom.kind = AtomKind::kAstId;
  } else if (term.kind == Kind::kVariable && absl::ascii_islower(term.name.text[0]) &&
             in.Take("(")) {
    atom.kind = AtomKind::kCall;
    atom.terms = ParseTerms(in, ")");
  } else {
    in.Expected("'==', '!=' or an edge after this term");
  }
}

void ParseTermLed(Scanner& in, syntax::Constraint& atom) {
  if (in.AtEnd() || in.At(".") || in.At(",") || in.At("}") || in.At(")")) {
    in.Expected("a constraint");
  }
  syntax::Term term = ParseTerm(in);
  if (in.At("==") || in.At("!=")) {
    atom.kind = in.At("==") ? AtomKind::kEqual : AtomKind::kUnequal;
    in.Expect(in.At("==") ? "==" : "!=");
    atom.terms.push_back(std::move(term));
    atom.terms.push_back(ParseTerm(in));
  } else if (AtArrow(in)) {
    atom.terms.push_back(std::move(term));
    ParseArrow(in, atom);
  } else if (term.kind == syntax::Term::Kind::kVariable && in.TakeKeyword("of")) {
    ParseResolution(in, term.name, ParseOccurrence(in), atom);
  } else if (term.kind == syntax::Term::Kind::kOccurrence && in.AtKeyword("in")) {
    ParseResolution(in, {"decl", atom.at}, std::move(term), atom);
  } else {
    ParseLoneTerm(in, std::move(term), atom);
  }
}

void ParseBracketedBlock(Scanner& in, std::string_view closer, syntax::Constraint& atom) {
  atom.body = ParseBlock(in);
  if (!in.Take(closer)) in.Expected("',' or " + Quoted(closer));
}

void ParseAtom(Scanner& in, syntax::Constraint& atom) {
  if (TakeLeadingKeyword(in, "true")) {
    atom.kind = AtomKind::kGroup;
  } else if (TakeLeadingKeyword(in, "false")) {
    atom.kind = AtomKind::kFalse;
  } else if (TakeLeadingKeyword(in, "try")) {
    atom.kind = AtomKind::kTry;
    in.Expect("{");
    ParseBracketedBlock(in, "}", atom);
  } else if (TakeLeadingKeyword(in, "new")) {
    ParseNew(in, atom);
  } else if (TakeLeadingKeyword(in, "query")) {
    ParseScopeAndResult(in, ParseQuery(in), atom);
  } else if (in.Take("!")) {
    ParseDeclare(in, atom);
  } else if (in.Take("@")) {
    ParseProperty(in, atom);
  } else if (AtGroup(in)) {
    atom.kind = AtomKind::kGroup;
    in.Expect("(");
    ParseBracketedBlock(in, ")", atom);
  } else if (AtArithmetic(in)) {
    ParseComparison(in, atom);
  } else {
    ParseTermLed(in, atom);
  }
}

void ParseExistential(Scanner& in, syntax::Constraint& exists) {
  exists.kind = AtomKind::kExists;
  exists.at = in.position();
  in.Expect("{");
  while (!in.Take("}")) {
    if (in.PeekVariable().empty()) in.Expected("a variable or '}'");
    exists.terms.push_back(ParseVariable(in));
  }
}

}  // namespace

syntax::Block ParseBlock(Scanner& in) {
  const Scanner::Nesting nesting(in);
  syntax::Block block;
  do {
    while (in.At("{")) ParseExistential(in, block.emplace_back());
    syntax::Constraint& atom = block.emplace_back();
    atom.at = in.position();
    ParseAtom(in, atom);
    if (in.At("|")) {
      if (!MayCarryMessage(atom.kind)) {
        throw SyntaxError(in.position(), "this kind of constraint cannot carry a message");
      }
      atom.message = ParseMessage(in);
    }
  } while (in.Take(","));
  return block;
}

}  // namespace refsynth::spec
