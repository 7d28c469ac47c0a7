#include <array>
#include <utility>

#include "engine/spec/bounds.h"
#include "engine/spec/parser.h"

namespace refsynth::spec {
namespace {

// Reads the regex and the label order of a query or a policy.
class PathParser {
 public:
  // `occurrences` is null in a policy, which cannot refer to another.
  PathParser(Scanner& in, std::vector<syntax::Term>* occurrences)
      : in_(in), occurrences_(occurrences) {}

  syntax::Regex ParseFilter() {
    if (!TakeBracket("pathMatch")) return ParseChoice();
    syntax::Regex regex = ParseChoice();
    in_.Expect("]");
    return regex;
  }

  void ParseOrder(syntax::Paths& paths) {
    if (TakeBracket("resolveLt")) {
      paths.order_policy = ParsePolicyReference();
      return;
    }
    const bool bracketed = TakeBracket("pathLt");
    if (in_.At("$") || AtLabel()) {
      do {
        const syntax::Name nearer = ParseOrderedLabel();
        in_.Expect("<");
        paths.order.emplace_back(nearer, ParseOrderedLabel());
      } while (in_.Take(","));
    }
    if (bracketed) in_.Expect("]");
  }

 private:
  using Kind = syntax::Regex::Kind;

  bool TakeBracket(std::string_view word) {
    return in_.AtKeyword(word) && in_.After(word).At("[") && in_.Take(word) && in_.Take("[");
  }

  bool AtLabel() const {
    return !in_.PeekIdentifier().empty() && (occurrences_ != nullptr || !AtItem(in_));
  }

  syntax::Name ParseOrderedLabel() {
    return in_.TakeName(in_.At("$") ? "$" : in_.PeekIdentifier(), "a label or '$'");
  }

  syntax::Name ParsePolicyReference() {
    if (occurrences_ == nullptr) {
      throw SyntaxError(in_.position(), "a policy cannot refer to another policy");
    }
    occurrences_->push_back(ParseOccurrence(in_));
    in_.Expect("]");
    return occurrences_->back().name;
  }

  syntax::Regex Make(Kind kind, syntax::Name name, std::vector<syntax::Regex> operands = {}) {
    if (++size_ > kMaxRegexSize) throw SyntaxError(in_.position(), "this regex is too large");
    return {kind, name, std::move(operands)};
  }

  syntax::Regex Join(Kind kind, std::vector<syntax::Regex> operands) {
    if (operands.size() == 1) return std::move(operands[0]);
    const syntax::Name name = operands[0].name;
    return Make(kind, name, std::move(operands));
  }

  syntax::Regex Apply(Kind kind, syntax::Regex operand) {
    syntax::Regex regex = Make(kind, operand.name);
    regex.operands.push_back(std::move(operand));
    return regex;
  }

  syntax::Regex ParseChoice() {
    std::vector<syntax::Regex> operands;
    do {
      operands.push_back(ParseIntersection());
    } while (in_.Take("|"));
    return Join(Kind::kOr, std::move(operands));
  }

  syntax::Regex ParseIntersection() {
    std::vector<syntax::Regex> operands;
    do {
      operands.push_back(ParseSequence());
    } while (in_.Take("&"));
    return Join(Kind::kAnd, std::move(operands));
  }

  syntax::Regex ParseSequence() {
    std::vector<syntax::Regex> operands;
    do {
      operands.push_back(ParseRepetition());
    } while (in_.At("(") || in_.At("~") || in_.At("0") || in_.AtKeyword("resolveMatch") ||
             AtLabel());
    return Join(Kind::kConcat, std::move(operands));
  }

  syntax::Regex ParseRepetition() {
    const Scanner::Nesting nesting(in_);
    if (in_.Take("~")) return Apply(Kind::kNot, ParseRepetition());
    syntax::Regex regex = ParsePrimary();
    while (true) {
      if (in_.Take("*")) {
        regex = Apply(Kind::kStar, std::move(regex));
      } else if (in_.Take("+")) {
        regex = Apply(Kind::kPlus, std::move(regex));
      } else if (in_.Take("?")) {
        regex = Apply(Kind::kOptional, std::move(regex));
      } else {
        return regex;
      }
    }
  }

  syntax::Regex ParsePrimary() {
    if (in_.Take("(")) {
      syntax::Regex regex = ParseChoice();
      in_.Expect(")");
      return regex;
    }
    if (in_.At("0")) return Make(Kind::kNothing, in_.TakeName("0", "a regex"));
    if (TakeBracket("resolveMatch")) return Make(Kind::kPolicy, ParsePolicyReference());
    const syntax::Name name = in_.TakeName(in_.PeekIdentifier(), "a label, 'e', '0', '~' or '('");
    return Make(name.text == "e" ? Kind::kEmptyPath : Kind::kLabel, name);
  }

  Scanner& in_;
  std::vector<syntax::Term>* occurrences_;
  uint32_t size_ = 0;
};

// A predicate `p` as a lambda is `{ d :- p(d) }`.
void CallWithData(syntax::Name predicate, size_t arity, syntax::Lambda& lambda) {
  constexpr auto kNames = std::to_array<std::string_view>({"$1", "$2"});
  syntax::Constraint& call = lambda.body.emplace_back();
  call.kind = syntax::Constraint::Kind::kCall;
  call.at = predicate.at;
  call.name = predicate;
  for (size_t index = 0; index < arity; ++index) {
    for (std::vector<syntax::Term>* terms : {&lambda.terms, &call.terms}) {
      syntax::Term& datum = terms->emplace_back();
      datum.kind = syntax::Term::Kind::kVariable;
      datum.name = {kNames.at(index), predicate.at};
    }
  }
}

void ParseLambdaRule(Scanner& in, syntax::Lambda& lambda) {
  if (!in.At(":-") && !in.At("}")) {
    do {
      lambda.terms.push_back(ParseTerm(in));
    } while (in.Take(","));
  }
  if (in.Take(":-")) lambda.body = ParseBlock(in);
  if (!in.Take("}")) in.Expected(lambda.body.empty() ? "',', ':-' or '}'" : "',' or '}'");
}

syntax::Lambda ParseLambda(Scanner& in, size_t arity) {
  using Kind = syntax::Lambda::Kind;
  syntax::Lambda lambda{Kind::kRule, in.position(), {}, {}};
  if (in.TakeKeyword("true")) {
    lambda.kind = Kind::kTrue;
  } else if (in.TakeKeyword("false")) {
    lambda.kind = Kind::kFalse;
  } else if (in.Take("{")) {
    ParseLambdaRule(in, lambda);
  } else if (in.TakeKeyword("occurrenceMatch")) {
    lambda.kind = Kind::kOccurrence;
    in.Expect("[");
    lambda.terms.push_back(ParseOccurrence(in));
    in.Expect("]");
  } else {
    const syntax::Name name =
        in.TakeName(in.PeekIdentifier(), "'true', 'false', '{' or a predicate");
    if (name.text == "eq" && in.Take("(")) {
      lambda.kind = Kind::kEqual;
      lambda.terms.push_back(ParseTerm(in));
      in.Expect(")");
    } else {
      CallWithData(name, arity, lambda);
    }
  }
  return lambda;
}

Query::Projection ParseProjection(Scanner& in) {
  if (in.Take("*")) return Query::Projection::kPathAndDatum;
  if (in.Take("$")) return Query::Projection::kDatum;
  if (!in.TakeKeyword("dst")) in.Expected("'*', '$' or 'dst, $'");
  in.Expect(",");
  in.Expect("$");
  return Query::Projection::kScopeAndDatum;
}

}  // namespace

syntax::Query ParseQuery(Scanner& in) {
  syntax::Query query;
  if (in.Take("(")) {
    in.Expect(")");
  } else {
    query.relation = ParseRelationName(in);
  }
  PathParser paths(in, &query.policy_occurrences);
  if (in.TakeKeyword("filter")) {
    query.paths.regex = paths.ParseFilter();
    if (in.TakeKeyword("and")) query.filter = ParseLambda(in, 1);
  }
  if (in.TakeKeyword("min")) {
    paths.ParseOrder(query.paths);
    if (in.TakeKeyword("and")) query.comparison = ParseLambda(in, 2);
  }
  if (in.TakeKeyword("project")) query.projection = ParseProjection(in);
  return query;
}

syntax::Paths ParsePolicy(Scanner& in) {
  syntax::Paths policy;
  PathParser paths(in, nullptr);
  if (in.TakeKeyword("filter")) policy.regex = paths.ParseFilter();
  if (in.TakeKeyword("min")) paths.ParseOrder(policy);
  return policy;
}

}  // namespace refsynth::spec
