// Switches (JLS 14.11, 15.28) and patterns (JLS 14.30).
#include <utility>

#include "languages/java/source/parser.h"

namespace refsynth::languages::java {

void Parser::Switch(bool gives_value) {
  const Place start = at_++;
  Condition();
  Expect("{");
  switch_values_ += gives_value ? 1 : 0;
  const uint32_t mark = tree_.pending();
  while (!Accept("}")) {
    Case();
    if (AcceptOperator("->")) {
      Arm(gives_value);
      continue;
    }
    Expect(":");
    while (!Is("case") && !Is("default") && !Is("}")) BlockStatement();
  }
  switch_values_ -= gives_value ? 1 : 0;
  EndList(mark);
  Apply(gives_value ? "SwitchValue" : "Switch", 2, start);
}

// `case null, default` is `default`, as `null` names nothing.
void Parser::Case() {
  const Place start = at_;
  if (Is("case") && Is("null", 1) && Is(",", 2) && Is("default", 3)) at_ += 3;
  if (Accept("default")) {
    tree_.AddList(0);
    return Apply("Case", 1, start);
  }
  Expect("case");
  Place arrow = tokens_.Find(at_, "-:");
  while (tokens_.Is(arrow, "-") && tokens_.Operator(arrow) != "->")
    arrow = tokens_.Find(arrow + 1, "-:");
  const Place outer_stop = std::exchange(stop_, arrow);
  if (StartsPattern()) {
    Separated(&Parser::Pattern);
    Optional(Accept("when"), &Parser::Expression);
    Apply("PatternCase", 2, start);
  } else {
    Separated(&Parser::Expression);
    Apply("Case", 1, start);
  }
  stop_ = outer_stop;
}

void Parser::Arm(bool gives_value) {
  const Place start = at_;
  if (Is("{") || Is("throw")) {
    Statement();
    return Wrap("Arm");
  }
  gives_value ? Expression() : Evaluate();
  Expect(";");
  Apply(gives_value ? "Give" : "Arm", 1, start);
}

bool Parser::StartsPattern() const {
  const std::optional<Lookahead::Type> type = tokens_.ScanType(tokens_.ScanModifiers(at_).end);
  return type && (tokens_.IsName(type->end()) || tokens_.Is(type->end(), "("));
}

void Parser::Pattern() {
  const auto level = Enter();
  const Place start = at_;
  if (Accept("_")) return Apply("AnyPattern", 0, start);
  if (!tokens_.Is(ScanType(tokens_.ScanModifiers(at_).end).end(), "(")) {
    Formal();
    return Apply("TypePattern", 1, start);
  }
  Type();
  Enclosed("(", &Parser::Pattern, ")");
  Apply("RecordPattern", 2, start);
}

// After the keyword. The operand has been added, and began at `start`.
void Parser::InstanceOf(Place start) {
  if (!StartsPattern()) {
    Type();
    Apply("InstanceOf", 2, start);
  } else if (tokens_.Is(ScanType(tokens_.ScanModifiers(at_).end).end(), "(")) {
    Pattern();
    Apply("Destructures", 2, start);
  } else {
    Formal();
    Apply("Matches", 2, start);
  }
}

}  // namespace refsynth::languages::java
