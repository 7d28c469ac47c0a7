#include "tests/engine/spec/support.h"

#include <array>
#include <span>

namespace refsynth::spec {
namespace {

class RulePrinter {
 public:
  RulePrinter(const Spec& spec, const Rule& rule) : spec_(spec), rule_(rule) {}

  std::string Print() const {
    std::string out = "(" + Print(rule_.head) + ")";
    for (const Constraint& constraint : rule_.body) {
      out += (&constraint == rule_.body.data() ? " :- " : ", ") + Print(constraint);
      if (constraint.message) out += Print(*constraint.message);
    }
    return out;
  }

 private:
  std::string Print(std::span<const Term> terms) const {
    std::string out;
    for (const Term& term : terms) out += (out.empty() ? "" : ", ") + Print(term);
    return out;
  }

  std::string Print(const Term& term) const {
    const std::string mark = term.indexed ? "^" : "";
    if (term.kind == Term::Kind::kWildcard) return "_";
    if (term.kind == Term::Kind::kInteger) return mark + std::to_string(term.id);
    if (term.kind == Term::Kind::kString) return mark + "'" + term.text + "'";
    if (term.kind == Term::Kind::kApply) {
      if (term.id == kNil) return mark + "[]";
      if (term.id == kCons) {
        return mark + "[" + Print(term.arguments[0]) + "|" + Print(term.arguments[1]) + "]";
      }
      return mark + spec_.constructors[term.id].name + "(" + Print(term.arguments) + ")";
    }
    const std::string& name = rule_.variables.at(term.id);
    return (name.empty() ? "_" + std::to_string(term.id) : name) +
           (term.kind == Term::Kind::kAs ? "@" + Print(term.arguments) : "");
  }

  std::string Print(const Arithmetic& sum) const {
    constexpr std::array kNames = {"", " + ", " - ", " * ", " div ", " mod ", " min ", " max "};
    if (sum.kind == Arithmetic::Kind::kTerm) return Print(sum.term);
    return "(" + Print(sum.operands[0]) + kNames.at(static_cast<size_t>(sum.kind)) +
           Print(sum.operands[1]) + ")";
  }

  std::string Print(const Message& message) const {
    constexpr std::array kNames = {" | error", " | warning", " | note"};
    std::string out = kNames.at(static_cast<size_t>(message.severity));
    for (size_t index = 0; index < message.texts.size(); ++index) {
      out +=
          (index == 0 ? " " : "<" + Print(message.terms[index - 1]) + ">") + message.texts[index];
    }
    return message.position ? out + " @" + Print(*message.position) : out;
  }

  std::string PrintLifted(PredicateId id) const {
    return "{" + RulePrinter(spec_, spec_.predicates[id].rules.at(0)).Print() + "}";
  }

  std::string Print(const Lambda& lambda) const {
    if (lambda.kind == Lambda::Kind::kPredicate) return PrintLifted(lambda.predicate);
    return lambda.kind == Lambda::Kind::kTrue ? "true" : "false";
  }

  std::string Print(const Constraint& constraint) const {
    using Kind = Constraint::Kind;
    constexpr std::array kComparisons = {" #= ", " #\\= ", " #< ", " #> ", " #=< ", " #>= "};
    const std::string terms = "(" + Print(constraint.terms) + ")";
    const auto infix = [&](const std::string& symbol) {
      return Print(constraint.terms.at(0)) + symbol + Print(constraint.terms.at(1));
    };
    switch (constraint.kind) {
      case Kind::kFalse:
        return "false";
      case Kind::kEqual:
        return infix(" == ");
      case Kind::kUnequal:
        return infix(" != ");
      case Kind::kArithmetic:
        return Print(constraint.sides[0]) +
               kComparisons.at(static_cast<size_t>(constraint.comparison)) +
               Print(constraint.sides[1]);
      case Kind::kNew:
        return "new " + Print(constraint.terms);
      case Kind::kEdge:
        return infix(" -" + spec_.labels[constraint.id].name + "-> ");
      case Kind::kDeclare:
        return "!" + spec_.labels[constraint.id].name + terms;
      case Kind::kCall:
        return spec_.predicates[constraint.id].name + terms;
      case Kind::kTry:
        return "try " + PrintLifted(constraint.id) + terms;
      case Kind::kQuery: {
        const Query& query = spec_.queries[constraint.id];
        return "query " + (query.relation ? spec_.labels[*query.relation].name : "()") + " " +
               Print(query.filter) + " " + Print(query.comparison) + " " + terms;
      }
      case Kind::kAstId:
        return "astId" + terms;
      case Kind::kSetProperty:
        return infix("." + spec_.properties[constraint.id] + " := ");
      case Kind::kAddProperty:
        return infix("." + spec_.properties[constraint.id] + " += ");
    }
    return "";
  }

  const Spec& spec_;
  const Rule& rule_;
};

}  // namespace

std::string WithSignature(const std::string& rules) {
  return R"(module test
signature
  sorts T  Name = string
  constructors A : T  B : T  W : T -> T  Pair : T * T -> T
  sorts Line Point
  constructors Point : {x : int, y : int} -> Point  Line : {from : Point, to : Point, t : T} -> Line
  relations r : int  v : Name -> T  w : Name * T  typeOf : occurrence -> T  one : -> T
  namespaces N : Name
  name-resolution labels P I  resolve N filter P* min $ < P
rules
  c : T  f : T -> T  g : T * int -> T
)" + rules;
}

Compilation CompileTexts(const std::vector<std::string>& texts) {
  const ModuleLoader loader = [&](const std::string& name) -> std::optional<ModuleText> {
    for (const std::string& text : texts) {
      if (DeclaredModuleName(text) == name) return ModuleText{name, text};
    }
    return std::nullopt;
  };
  return CompileText({DeclaredModuleName(texts[0]).value_or("test"), texts[0]}, loader);
}

std::string PrintRules(const Compilation& compilation, const std::string& name) {
  if (!compilation.spec) return Format(compilation.problems.at(0));
  std::string out;
  for (const Predicate& predicate : compilation.spec->predicates) {
    if (predicate.name != name) continue;
    for (const Rule& rule : predicate.rules) {
      out += (out.empty() ? "" : " ") + name + RulePrinter(*compilation.spec, rule).Print() + ".";
    }
  }
  return out;
}

}  // namespace refsynth::spec
