// Blocks and statements (JLS 14).
#include <utility>
#include <vector>

#include "languages/java/source/parser.h"

namespace refsynth::languages::java {

void Parser::Block() {
  const Place start = at_;
  Expect("{");
  const uint32_t mark = tree_.pending();
  bool declares = false;
  while (!Accept("}")) {
    if (at_ == tokens_.end()) Fail("`}`");
    declares |= BlockStatement();
  }
  EndList(mark);
  Apply(declares ? "Block" : "Steps", 1, start);
}

// Adds nothing for an empty statement.
bool Parser::BlockStatement() {
  nesting_.Tick();
  if (Accept(";")) return false;
  const Flags flags = Is("synchronized") ? Flags{at_, at_} : tokens_.ScanModifiers(at_);
  if (tokens_.StartsClass(flags.end)) {
    const auto level = Enter();
    Position();
    Class(flags, LocalPrefix());
    Apply("LocalClass", 2, flags.start);
  } else if (!StartsYield() && StartsDeclaration(flags)) {
    const auto level = Enter();
    Declare(flags, /*is_resource=*/false);
    Expect(";");
  } else {
    Statement();
    return false;
  }
  return true;
}

bool Parser::StartsDeclaration(const Flags& flags) const {
  if (flags.end != flags.start) return true;
  const std::optional<Lookahead::Type> type = tokens_.ScanType(flags.end);
  return type && tokens_.IsName(type->end());
}

void Parser::Declare(Flags flags, bool is_resource) {
  const Lookahead::Type type = ScanType(flags.end);
  AddDeclaratorAnnotations(type.end(), flags);
  Annotations(flags.annotations);
  DeclaredType(type, {});
  if (is_resource) {
    Declarator(flags.is_final);
    tree_.AddList(1);
  } else {
    Declarators(flags.is_final);
  }
  Apply("Declare", 3, flags.start);
}

void Parser::Statement() {
  const auto level = Enter();
  const Place start = at_;
  if (Is("{")) return Block();
  if (Accept(";")) return Nothing();
  if (tokens_[at_].kind == TokenKind::kKeyword && KeywordStatement()) return;
  if (StartsYield()) return Exit();
  if (tokens_.IsName(at_) && tokens_.Operator(at_ + 1) == ":") {
    tree_.AddString(tokens_.Text(at_));
    at_ += 2;
    Statement();
    return Apply("Labeled", 2, start);
  }
  if (Chain()) return;
  Evaluate();
  Expect(";");
}

// Reads nothing if the keyword starts an expression.
bool Parser::KeywordStatement() {
  const Place start = at_;
  if (Is("if")) {
    IfChain();
  } else if (Is("return") || Is("throw") || Is("break") || Is("continue")) {
    Exit();
  } else if (Is("for")) {
    For();
  } else if (Is("try")) {
    Try();
  } else if (Is("switch")) {
    Switch(/*gives_value=*/false);
  } else if (Accept("while")) {
    Condition();
    Apply("Paren", 1, start + 1);
    Nothing();
    Statement();
    Apply("Loop", 3, start);
  } else if (Accept("do")) {
    Statement();
    Expect("while");
    Condition();
    Expect(";");
    Apply("Do", 2, start);
  } else if (Accept("synchronized")) {
    Condition();
    Apply("Paren", 1, start + 1);
    Wrap("Evaluate");
    Block();
    tree_.AddList(2);
    Apply("Steps", 1, start);
  } else if (Accept("assert")) {
    Separated(&Parser::Evaluate, ":");
    Expect(";");
    Apply("Steps", 1, start);
  }
  return at_ != start;
}

// `return`, `yield`, `throw`, `break` or `continue`.
void Parser::Exit() {
  const Place start = at_;
  const std::string_view keyword = tokens_.Text(at_++);
  const bool is_jump = keyword == "break" || keyword == "continue";
  const bool is_bare = keyword == "return" && Is(";");
  if (keyword == "return") (is_bare ? returns_.without_value : returns_.with_value) = true;
  if (is_jump) {
    tree_.AddString(tokens_.IsName(at_) ? tokens_.Text(at_++) : "");
  } else if (!is_bare) {
    Expression();
  }
  Expect(";");
  if (is_jump) return Apply(keyword == "break" ? "Break" : "Continue", 1, start);
  Apply(is_bare ? "Return" : keyword == "throw" ? "Throw" : "Give", is_bare ? 0 : 1, start);
}

// JLS 3.9. Outside a switch expression it is a name, as it was before Java 14.
bool Parser::StartsYield() const {
  if (switch_values_ == 0 || !Is("yield")) return false;
  const std::string_view next = tokens_.Operator(at_ + 1);
  if (next == "++" || next == "--") return !Is(";", 3);
  return next.empty() || next == "(" || next == "~" || next == "!" || next == "+" || next == "-";
}

void Parser::Evaluate() {
  Expression();
  Wrap("Evaluate");
}

void Parser::Condition() {
  Expect("(");
  Expression();
  Expect(")");
}

void Parser::Nothing() {
  tree_.AddList(0);
  tree_.AddApply("Steps", 1);
}

// A loop, since `else if` chains can be longer than the nesting limit.
void Parser::IfChain() {
  Places chain;
  bool has_else = true;
  while (has_else && Is("if")) {
    chain.push_back(at_++);
    Condition();
    Statement();
    has_else = Accept("else");
  }
  has_else ? Statement() : Nothing();
  for (; !chain.empty(); chain.pop_back()) Apply("If", 3, chain.back());
}

void Parser::For() {
  const Place start = at_++;
  Expect("(");
  if (tokens_.Is(tokens_.Find(at_, ";"), ")")) {
    Formal();
    Expect(":");
    Expression();
    Expect(")");
    Statement();
    return Apply("ForEach", 3, start);
  }
  const uint32_t mark = tree_.pending();
  const bool has_initialization = !Is(";");
  if (const Flags flags = tokens_.ScanModifiers(at_); StartsDeclaration(flags)) {
    Declare(flags, /*is_resource=*/false);
  } else {
    for (bool goes_on = has_initialization; goes_on; goes_on = Accept(",")) Evaluate();
  }
  Expect(";");
  Is(";") ? Constant("TrueLiteral") : Expression();
  Enclosed(";", &Parser::Evaluate, ")");
  tree_.AddApply("Steps", 1);
  Statement();
  Apply("Loop", 3, start);
  if (!has_initialization) return;
  EndList(mark);
  Apply("Block", 1, start);
  Wrap("For");
}

void Parser::Try() {
  const Place start = at_++;
  const uint32_t mark = tree_.pending();
  const bool has_resources = Accept("(");
  if (has_resources) {
    do {
      const Flags flags = tokens_.ScanModifiers(at_);
      StartsDeclaration(flags) ? Declare(flags, /*is_resource=*/true) : Evaluate();
    } while (Accept(";") && !Is(")"));
    Expect(")");
  }
  Block();
  if (has_resources) {
    EndList(mark);
    Apply("Block", 1, start);
  } else if (!Is("catch") && !Is("finally")) {
    Fail("`catch` or `finally`");
  }
  const uint32_t catches = tree_.pending();
  while (Is("catch")) Catch();
  EndList(catches);
  Accept("finally") ? Block() : Nothing();
  Apply("Try", 3, start);
}

void Parser::Catch() {
  const Place start = at_++;
  Expect("(");
  const Flags flags = tokens_.ScanModifiers(at_);
  Annotations(flags.annotations);
  at_ = flags.end;
  Separated(&Parser::Type, "|");
  Apply("Union", 1, flags.end);
  Name();
  Position();
  Apply("Formal", 4, flags.start);
  Expect(")");
  Block();
  Apply("Catch", 2, start);
}

// `this(..)` or `super(..)`. Reads nothing if the statement is another.
bool Parser::Chain() {
  const Place start = at_;
  const auto is_call = [this](Place at, std::string_view keyword) {
    at = tokens_.SkipAngles(at);
    return tokens_.Is(at, keyword) && tokens_.Is(at + 1, "(");
  };
  Place types = start;
  if (!is_call(start, "this") && !is_call(start, "super")) {
    do {
      types = tokens_.Find(types, ".;=");
      if (!tokens_.Is(types++, ".")) return false;
    } while (!is_call(types, "super"));
  }
  const Place keyword = tokens_.SkipAngles(types);
  at_ = keyword + 1;
  Apply(tokens_.Is(keyword, "this") ? "This" : "Super", 0, start);
  at_ = start;
  const Place outer_stop = std::exchange(stop_, types - 1);
  Optional(types != start, &Parser::Postfix);
  stop_ = outer_stop;
  if (types != start && at_++ != types - 1) Fail("`.super`");
  TypeArgumentList();
  ++at_;
  Arguments();
  Name(tokens_[keyword].range);
  Expect(";");
  Apply("Chain", 5, start);
  return true;
}

}  // namespace refsynth::languages::java
