// Operators, casts and lambdas (JLS 15.14 to 15.27). Chains of operators and calls can be longer
// than the nesting limit, so they are read by loops.
#include <utility>

#include "languages/java/source/parser.h"

namespace refsynth::languages::java {
namespace {

constexpr int kRelationalLevel = 7;

struct Infix {
  // Higher binds more tightly; 0 if it is no binary operator.
  int level = 0;
  std::string_view constructor;
};

Infix InfixOf(std::string_view sign) {
  if (sign == "+") return {9, "Plus"};
  if (sign == "-") return {9, "Arithmetic"};
  if (sign == "==" || sign == "!=") return {6, "Compare"};
  if (sign == "&&") return {2, "And"};
  if (sign == "||") return {1, "Or"};
  if (sign == "<" || sign == ">" || sign == "<=" || sign == ">=")
    return {kRelationalLevel, "Compare"};
  if (sign == "*" || sign == "/" || sign == "%") return {10, "Arithmetic"};
  if (sign == "<<" || sign == ">>" || sign == ">>>") return {8, "Shift"};
  if (sign == "&") return {5, "Arithmetic"};
  if (sign == "^") return {4, "Arithmetic"};
  return sign == "|" ? Infix{3, "Arithmetic"} : Infix{};
}

}  // namespace

void Parser::Expression() {
  const auto level = Enter();
  if (StartsLambda()) return Lambda();
  const Place start = at_;
  Conditional();
  // The comparisons have been read, so this is an assignment.
  const std::string_view sign = tokens_.Operator(at_);
  if (!sign.ends_with('=')) return;
  at_ += sign.size();
  Expression();
  if (sign != "=") tree_.AddList(1);
  Apply(sign == "=" ? "Assign" : "Update", 2, start);
}

void Parser::Conditional() {
  Places chain;
  for (Place start = at_;; start = at_) {
    !chain.empty() && StartsLambda() ? Lambda() : Binary(1);
    if (!Accept("?")) break;
    chain.push_back(start);
    Expression();
    Expect(":");
  }
  for (; !chain.empty(); chain.pop_back()) Apply("Conditional", 3, chain.back());
}

void Parser::Binary(int lowest_level) {
  const Place start = at_;
  Unary();
  for (;;) {
    nesting_.Tick();
    if (lowest_level <= kRelationalLevel && Accept("instanceof")) {
      InstanceOf(start);
      continue;
    }
    const std::string_view sign = tokens_.Operator(at_);
    const auto [level, constructor] = InfixOf(sign);
    if (level < lowest_level) return;
    at_ += sign.size();
    Binary(level + 1);
    Apply(constructor, 2, start);
  }
}

void Parser::Unary() {
  const Place start = at_;
  const std::string_view sign = tokens_.Operator(at_);
  const bool updates = sign == "++" || sign == "--";
  if (updates || sign == "!" || sign == "-" || sign == "+" || sign == "~") {
    const auto level = Enter();
    at_ += sign.size();
    Unary();
    if (updates) tree_.AddList(0);
    return Apply(updates ? "Update" : sign == "!" ? "Not" : "Unary", updates ? 2 : 1, start);
  }
  if (sign == "(" && Cast()) return;
  Postfix();
  while (AcceptOperator("++") || AcceptOperator("--")) {
    tree_.AddList(0);
    Apply("Update", 2, start);
  }
}

// Reads nothing if the parenthesis starts no cast. `(a) - b` is a subtraction (JLS 15.16).
bool Parser::Cast() {
  const Place start = at_;
  std::optional<Lookahead::Type> type = tokens_.ScanType(at_ + 1);
  while (type && tokens_.Operator(type->end()) == "&") type = tokens_.ScanType(type->end() + 1);
  if (!type || !tokens_.Is(type->end(), ")")) return false;
  const Place operand = type->end() + 1;
  const std::string_view sign = tokens_.Operator(operand);
  const bool starts_operand =
      sign.empty() ? !tokens_.Is(operand, "instanceof") : sign == "(" || sign == "!" || sign == "~";
  if (!starts_operand && !tokens_.IsPrimitive(type->element)) return false;
  const auto level = Enter();
  ++at_;
  Intersection();
  Expect(")");
  StartsLambda() ? Lambda() : Unary();
  Apply("Cast", 2, start);
  return true;
}

void Parser::Postfix() {
  const Place start = at_;
  Primary();
  while (at_ != stop_) {
    nesting_.Tick();
    if (Accept(".")) {
      Is("new") ? InnerNew(start) : Selection(start);
    } else if (Accept("[")) {
      Expression();
      Expect("]");
      Apply("Index", 2, start);
    } else if (AcceptOperator("::")) {
      MemberName(start, "MethodRef", "GenericRef");
    } else {
      break;
    }
  }
}

bool Parser::StartsLambda() const {
  if (!tokens_.IsName(at_) && !Is("(")) return false;
  const Place arrow = tokens_.Skip(at_);
  return arrow != stop_ && tokens_.Is(arrow, "-") && tokens_.Operator(arrow) == "->";
}

void Parser::Lambda() {
  const Place start = at_;
  const Place first = tokens_.ScanModifiers(at_ + 1).end;
  const bool is_inferred =
      !Is("(") ||
      (tokens_.IsName(first) && (tokens_.Is(first + 1, ",") || tokens_.Is(first + 1, ")"))) ||
      (tokens_.Is(first, "var") && tokens_.IsName(first + 1));
  Is("(") ? Enclosed("(", &Parser::LambdaParameter, ")") : Optional(true, &Parser::LambdaParameter);
  Truth(!is_inferred);
  at_ += 2;
  const Returns outer = std::exchange(returns_, {});
  if (Is("{")) {
    Block();
    const std::string_view no_value = returns_.without_value ? "GivesNothing" : "NeverReturns";
    Constant(returns_.with_value ? "GivesValue" : no_value);
  } else {
    Expression();
    const std::string_view kind = tree_.Text(tree_.root());
    const bool is_statement =
        kind == "Call" || kind == "Update" || kind == "Assign" || kind == "New";
    Wrap("Give");
    Constant(is_statement ? "GivesEither" : "GivesValue");
  }
  returns_ = outer;
  Apply("Lambda", 4, start);
}

void Parser::LambdaParameter() {
  if (!Is(",", 1) && !Is(")", 1) && !Is("-", 1)) return Formal();
  tree_.AddList(0);
  Constant("Inferred");
  Name();
  Position();
  Apply("Formal", 4, at_ - 1);
}

}  // namespace refsynth::languages::java
