#include <algorithm>
#include <charconv>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/spec/bounds.h"
#include "engine/spec/parser.h"

namespace refsynth::spec {
namespace {

using TermKind = syntax::Term::Kind;

syntax::Term MakeTerm(TermKind kind, syntax::Name name, std::vector<syntax::Term> arguments = {}) {
  const bool list = kind == TermKind::kList || kind == TermKind::kListWithTail;
  if (!list && arguments.size() > kMaxArity) {
    throw SyntaxError(name.at, "this term has more than " + Counted(kMaxArity, "argument"));
  }
  uint32_t depth = 1;
  for (uint32_t index = 0; index < arguments.size(); ++index) {
    depth = std::max(depth, arguments[index].depth + 1 + (list ? index : 0));
  }
  if (depth > kMaxTermDepth) {
    throw SyntaxError(name.at, "this term is more than " + std::to_string(kMaxTermDepth) +
                                   " levels deep, counting each list element as a level");
  }
  return {kind, 0, depth, name, std::move(arguments), nullptr};
}

syntax::Term Wrap(TermKind kind, syntax::Name name, syntax::Term argument) {
  std::vector<syntax::Term> arguments;
  arguments.push_back(std::move(argument));
  return MakeTerm(kind, name, std::move(arguments));
}

syntax::Term ParseInteger(Scanner& in) {
  syntax::Term term = MakeTerm(TermKind::kInteger, in.TakeName(in.PeekDigits(), "an integer"));
  int32_t value = 0;
  if (std::from_chars(term.name.text.begin(), term.name.text.end(), value).ec != std::errc()) {
    throw SyntaxError(term.name.at, "this integer does not fit in 32 bits");
  }
  term.id = static_cast<uint32_t>(value);
  return term;
}

syntax::Term ParseList(Scanner& in) {
  const syntax::Name start = in.TakeName("[", "a list");
  std::vector<syntax::Term> elements;
  if (!in.At("]") && !in.At("|")) {
    do {
      elements.push_back(ParseTerm(in));
    } while (in.Take(","));
  }
  const bool tail = in.Take("|");
  if (tail) elements.push_back(ParseTerm(in));
  if (!in.Take("]")) in.Expected(tail ? "']'" : "',', '|' or ']'");
  return MakeTerm(tail ? TermKind::kListWithTail : TermKind::kList, start, std::move(elements));
}

syntax::Term ParseTupleOrGroup(Scanner& in) {
  const syntax::Name start = in.TakeName("(", "a tuple");
  std::vector<syntax::Term> elements = ParseTerms(in, ")");
  if (elements.size() == 1) return std::move(elements[0]);
  return MakeTerm(TermKind::kTuple, start, std::move(elements));
}

syntax::Term ParseApplication(Scanner& in, TermKind kind, std::string_view peeked) {
  const syntax::Name name = in.TakeName(peeked, "a name");
  in.Expect("(");
  return MakeTerm(kind, name, ParseTerms(in, ")"));
}

bool AtField(const Scanner& in) {
  const std::string_view word = in.PeekWord();
  if (word.empty()) return false;
  if (in.Peek(word.size()) == '.') return !in.PeekWord(word.size() + 1).empty();
  const Scanner next = in.After(word);
  return next.At("=") && !next.At("==");
}

// As a whole field does, the end of a path may stand for the variable of its name.
syntax::Term ParseField(Scanner& in) {
  const Scanner::Nesting nesting(in);
  const syntax::Name name = in.TakeName(in.PeekWord(), "a field");
  if (in.Take(".")) return Wrap(TermKind::kFieldPath, name, ParseField(in));
  if (!in.Take("=")) return MakeTerm(TermKind::kVariable, name);
  return Wrap(TermKind::kField, name, ParseTerm(in));
}

// The checker knows whether the constructor is a record, so fields are taken anywhere.
syntax::Term ParseConstruction(Scanner& in, std::string_view peeked) {
  const syntax::Name name = in.TakeName(peeked, "a name");
  in.Expect("(");
  std::vector<syntax::Term> arguments;
  for (bool more = !in.At(")"); more; more = in.Take(",")) {
    if (in.At("..")) {
      arguments.push_back(MakeTerm(TermKind::kOthers, in.TakeName("..", "'..'")));
      if (!in.At(")")) in.Expected("')' after '..'");
    } else {
      arguments.push_back(AtField(in) ? ParseField(in) : ParseTerm(in));
    }
  }
  if (!in.Take(")")) in.Expected("',' or ')'");
  return MakeTerm(TermKind::kConstructor, name, std::move(arguments));
}

syntax::Term ParseLookup(Scanner& in) {
  const Position at = in.position();
  in.Expect("?");
  const syntax::Name relation{ParseRelationName(in).text, at};
  in.Expect("[");
  std::vector<syntax::Term> arguments = ParseTerms(in, "]");
  in.ExpectKeyword("in");
  arguments.push_back(ParseTerm(in));
  return MakeTerm(TermKind::kLookup, relation, std::move(arguments));
}

syntax::Term ParseArithmeticTerm(Scanner& in) {
  const syntax::Name start = in.TakeName("#(", "arithmetic");
  syntax::Term term = Wrap(TermKind::kArithmetic, start, ParseArithmetic(in));
  in.Expect(")");
  return term;
}

syntax::Term ParseNamedTerm(Scanner& in) {
  for (const std::string_view path : {"_PathEmpty", "_PathStep"}) {
    if (in.AtKeyword(path)) return ParseApplication(in, TermKind::kConstructor, path);
  }
  const std::string_view word = in.PeekWord();
  const char after = in.Peek(word.size());
  if (const std::string_view name = in.PeekCapitalized(); !name.empty()) {
    if (in.Peek(name.size()) == '(') return ParseConstruction(in, name);
    if (after == '{') return ParseOccurrence(in);
  } else if (word == "astId" && in.After(word).At("(")) {
    return ParseApplication(in, TermKind::kAstId, word);
  } else if (word == "new" && after != '\'') {
    return MakeTerm(TermKind::kNew, in.TakeName(word, "a term"));
  } else if (!word.empty() && after == '(') {
    if (in.PeekIdentifier().empty()) in.Expected("a term");
    return ParseApplication(in, TermKind::kCall, word);
  }
  if (in.Peek() == '-' && absl::ascii_isdigit(in.Peek(1))) {
    throw SyntaxError(in.position(), "an integer has no sign; write #(0 - 1) for minus one");
  }
  if (in.PeekVariable().empty()) in.Expected("a term");
  return ParseVariable(in);
}

syntax::Term ParsePrimaryTerm(Scanner& in) {
  if (in.At("\"")) return MakeTerm(TermKind::kString, in.TakeString());
  if (in.At("[")) return ParseList(in);
  if (in.At("(")) return ParseTupleOrGroup(in);
  if (in.At("?")) return ParseLookup(in);
  if (in.At("#(")) return ParseArithmeticTerm(in);
  return absl::ascii_isdigit(in.Peek()) ? ParseInteger(in) : ParseNamedTerm(in);
}

// `@x}` and `@-}` end an occurrence; any other `@` in it belongs to an as-pattern.
bool AtOccurrencePosition(const Scanner& in) {
  Scanner ahead = in;
  return ahead.Take("@") && (ahead.At("-") || ahead.After(ahead.PeekVariable()).At("}"));
}

syntax::Term ParseAsPattern(Scanner& in, bool in_occurrence) {
  const Scanner::Nesting nesting(in);
  syntax::Term term = ParsePrimaryTerm(in);
  const bool named = term.kind == TermKind::kVariable;
  if (!named && term.kind != TermKind::kWildcard) return term;
  if (!in.At("@") || (in_occurrence && AtOccurrencePosition(in))) return term;
  in.Expect("@");
  syntax::Term pattern = ParseAsPattern(in, in_occurrence);
  if (!named) return pattern;
  return Wrap(TermKind::kAs, term.name, std::move(pattern));
}

syntax::Term ParseAscribed(Scanner& in, bool in_occurrence) {
  syntax::Term term = ParseAsPattern(in, in_occurrence);
  while (AtColon(in)) {
    in.Expect(":");
    const syntax::Name name = term.name;
    term = Wrap(TermKind::kAscription, name, std::move(term));
    term.sort = std::make_unique<syntax::Sort>(ParseSort(in));
  }
  return term;
}

syntax::Term MakeOperator(Arithmetic::Kind kind, syntax::Term left, syntax::Term right) {
  const syntax::Name name = left.name;
  std::vector<syntax::Term> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  syntax::Term term = MakeTerm(TermKind::kOperator, name, std::move(operands));
  term.id = static_cast<uint32_t>(kind);
  return term;
}

syntax::Term ParseFactor(Scanner& in) {
  const Scanner::Nesting nesting(in);
  if (in.Take("(")) {
    syntax::Term inner = ParseArithmetic(in);
    in.Expect(")");
    return inner;
  }
  if (absl::ascii_isdigit(in.Peek())) return ParseInteger(in);
  const std::string_view word = in.PeekVariable();
  if (word.empty()) in.Expected("an integer, a variable or '('");
  if ((word != "min" && word != "max") || !in.After(word).At("(")) return ParseVariable(in);
  in.Expect(word);
  in.Expect("(");
  syntax::Term left = ParseArithmetic(in);
  in.Expect(",");
  syntax::Term right = ParseArithmetic(in);
  in.Expect(")");
  return MakeOperator(word == "min" ? Arithmetic::Kind::kMin : Arithmetic::Kind::kMax,
                      std::move(left), std::move(right));
}

syntax::Term ParseProduct(Scanner& in) {
  syntax::Term left = ParseFactor(in);
  while (true) {
    Arithmetic::Kind kind = Arithmetic::Kind::kMultiply;
    if (in.TakeKeyword("div")) {
      kind = Arithmetic::Kind::kDivide;
    } else if (in.TakeKeyword("mod")) {
      kind = Arithmetic::Kind::kModulo;
    } else if (!in.Take("*")) {
      return left;
    }
    left = MakeOperator(kind, std::move(left), ParseFactor(in));
  }
}

}  // namespace

bool AtColon(const Scanner& in) { return in.At(":") && !in.At(":-") && !in.At(":="); }

syntax::Term ParseTerm(Scanner& in) { return ParseAscribed(in, false); }

std::vector<syntax::Term> ParseTerms(Scanner& in, std::string_view closer) {
  constexpr size_t kUsualCount = 4;
  std::vector<syntax::Term> terms;
  if (in.Take(closer)) return terms;
  terms.reserve(kUsualCount);
  do {
    terms.push_back(ParseTerm(in));
  } while (in.Take(","));
  if (!in.Take(closer)) in.Expected("',' or " + Quoted(closer));
  return terms;
}

syntax::Term ParseVariable(Scanner& in) {
  const syntax::Name name = in.TakeName(in.PeekVariable(), "a variable");
  return MakeTerm(name.text == "_" ? TermKind::kWildcard : TermKind::kVariable, name);
}

syntax::Term ParseOccurrence(Scanner& in) {
  if (!absl::ascii_isupper(in.Peek())) in.Expected("an occurrence such as Var{x}");
  const syntax::Name name = in.TakeName(in.PeekWord(), "a namespace");
  in.Expect("{");
  std::vector<syntax::Term> arguments;
  while (!in.At("}") && !in.At("@")) arguments.push_back(ParseAscribed(in, true));
  const bool positioned = in.Take("@") && !in.Take("-");
  arguments.push_back(positioned ? ParseVariable(in) : MakeTerm(TermKind::kNoPosition, name));
  in.Expect("}");
  return MakeTerm(TermKind::kOccurrence, name, std::move(arguments));
}

syntax::Term ParseArithmetic(Scanner& in) {
  syntax::Term left = ParseProduct(in);
  while (in.At("+") || in.At("-")) {
    const bool add = in.At("+");
    in.Expect(add ? "+" : "-");
    left = MakeOperator(add ? Arithmetic::Kind::kAdd : Arithmetic::Kind::kSubtract, std::move(left),
                        ParseProduct(in));
  }
  return left;
}

syntax::Name ParseRelationName(Scanner& in) {
  return in.TakeName(in.PeekIdentifier(), "a relation");
}

}  // namespace refsynth::spec
