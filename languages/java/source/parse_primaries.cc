// Literals, names, member access and `new` (JLS 15.8 to 15.13).
#include <charconv>
#include <utility>

#include "absl/strings/ascii.h"
#include "languages/java/source/parser.h"

namespace refsynth::languages::java {
namespace {

// Empty for an int that fits every numeric type.
std::string_view TypeOfNumber(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  const char suffix = absl::ascii_tolower(static_cast<unsigned char>(text.back()));
  if (suffix == 'l') return "Long";
  if (text.find_first_of(hexadecimal ? "pP" : ".eEfFdD") != std::string_view::npos) {
    return suffix == 'f' ? "Float" : "Double";
  }
  if (hexadecimal) text.remove_prefix(2);
  int8_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, hexadecimal ? 16 : 10);
  return error == std::errc() && end == text.end() ? "" : "Int";
}

}  // namespace

void Parser::Primary() {
  const Place start = at_;
  if (TypeExpression()) return;
  if (tokens_.IsName(at_)) return NamedPrimary();
  if (Is("this") || Is("super")) return Self(start);
  if (Is("new")) return New();
  if (Is("switch")) return Switch(/*gives_value=*/true);
  if (!Is("(")) return Literal();
  Condition();
  Apply("Paren", 1, start);
}

// A type before `.class` or `::`. Reads nothing for a name before `::m`, which may be a variable's.
bool Parser::TypeExpression() {
  const Place start = at_;
  const std::optional<Lookahead::Type> type = tokens_.ScanType(at_);
  if (!type) return false;
  if (tokens_.Is(type->end(), ".") && tokens_.Is(type->end() + 1, "class")) {
    TypeWith(*type, {});
    at_ += 2;
    Apply("ClassLiteral", 1, start);
  } else if (tokens_.Is(type->end(), ":") && tokens_.Operator(type->end()) == "::") {
    const bool constructs = tokens_.Is(tokens_.SkipAngles(type->end() + 2), "new");
    if (!constructs && type->end() == tokens_.SkipName(start)) return false;
    TypeWith(*type, {});
    if (constructs) {
      at_ += 2;
      TypeArgumentList();
      ++at_;
    }
    Apply(constructs ? "ConstructorRef" : "TypeExpr", constructs ? 2 : 1, start);
  }
  return at_ != start;
}

void Parser::NamedPrimary() {
  const Place start = at_;
  const Place dot = tokens_.SkipName(at_);
  if (tokens_.Is(dot, ".") && dot != stop_ &&
      (tokens_.Is(dot + 1, "this") || tokens_.Is(dot + 1, "super"))) {
    TypeName();
    ++at_;
    return Self(start);
  }
  Name();
  Apply("Id", 1, start);
  if (!Is("(")) return;
  Arguments();
  Apply("Call", 2, start);
}

// At `this` or `super`. If a class's name stands before it, that has been added.
void Parser::Self(Place start) {
  const uint32_t names = at_ == start ? 0 : 1;
  const Place keyword = at_++;
  const bool qualifies =
      (Is(".") && !Is("new", 1) && at_ != stop_) || tokens_.Operator(at_) == "::";
  if (tokens_.Is(keyword, "super")) {
    if (!qualifies) Fail("`.` or `::`");
    return Apply(names == 0 ? "Super" : "OuterSuper", names, start);
  }
  if (qualifies) return Apply(names == 0 ? "This" : "OuterThis", names, start);
  Name(tokens_[keyword].range);
  Apply(names == 0 ? "ThisValue" : "OuterThisValue", names + 1, start);
}

void Parser::Literal() {
  const Place start = at_;
  const TokenKind kind = tokens_[at_].kind;
  std::string_view type = kind == TokenKind::kCharacter ? "Char" : Is("false") ? "Boolean" : "";
  std::string_view constructor = kind == TokenKind::kString ? "TextLiteral"
                                 : Is("null")               ? "NullLiteral"
                                 : Is("true")               ? "TrueLiteral"
                                                            : "";
  if (kind == TokenKind::kNumber) {
    type = TypeOfNumber(tokens_.Text(at_));
    constructor = "SmallLiteral";
  }
  if (type.empty() && constructor.empty()) Fail("an expression");
  ++at_;
  if (type.empty()) return Apply(constructor, 0, start);
  Constant(type);
  Apply("Literal", 1, start);
}

// After a dot or `::`: a name, with any type arguments before it.
void Parser::MemberName(Place start, std::string_view plain, std::string_view generic) {
  const Place types = at_;
  const bool is_generic = Is("<");
  if (is_generic) {
    TypeArgumentList();
    Apply("TypeArguments", 1, types);
  }
  Name();
  Apply(is_generic ? generic : plain, is_generic ? 3 : 2, start);
}

// After the dot: a field, or a call.
void Parser::Selection(Place start) {
  const bool is_generic = Is("<");
  MemberName(start, "Dot", "GenericDot");
  if (!is_generic && !Is("(")) return;
  Arguments();
  Apply("Call", 2, start);
}

void Parser::New() {
  const Place start = at_++;
  const Lookahead::Type type = ScanType(tokens_.SkipAngles(at_));
  if (type.dimensions.count != 0 || tokens_.Is(tokens_.SkipAnnotations(type.end()), "[")) {
    if (type.start != at_) Fail("a type");
    return NewArray(start, type);
  }
  TypeWith(type, {});
  Apply("Direct", 1, type.element);
  FinishNew(start, start + 1);
}

// At the `new` of `outer.new`.
void Parser::InnerNew(Place start) {
  const Place type_arguments = at_ + 1;
  Places annotations;
  at_ = tokens_.SkipAnnotations(tokens_.SkipAngles(type_arguments), &annotations);
  Annotations(annotations);
  const Place name = at_;
  Name();
  TypeArgumentList();
  ReadAt(name + 1, [&](Parser*) { Apply("Within", 4, start); });
  FinishNew(start, type_arguments);
}

void Parser::FinishNew(Place start, Place type_arguments) {
  Truth(tokens_.Is(at_ - 2, "<") && tokens_.Is(at_ - 1, ">"));
  ReadAt(type_arguments, &Parser::TypeArgumentList);
  Arguments();
  Optional(Is("{"), &Parser::AnonymousBody);
  Apply("New", 5, start);
}

void Parser::NewArray(Place start, const Lookahead::Type& type) {
  Lookahead::Dimensions more{.end = type.end()};
  Places lengths;
  while (tokens_.Is(tokens_.SkipAnnotations(more.end), "[")) {
    const Place bracket = tokens_.SkipAnnotations(more.end, &more.annotations);
    if (!tokens_.Is(bracket + 1, "]")) lengths.push_back(bracket + 1);
    more.end = tokens_.Skip(bracket);
    ++more.count;
  }
  TypeWith(type, more);
  for (const Place length : lengths) {
    at_ = length;
    Expression();
    Expect("]");
  }
  tree_.AddList(lengths.size());
  at_ = more.end;
  if (lengths.empty() && !Is("{")) Fail("`{`");
  Optional(lengths.empty(), &Parser::Initializer);
  Apply("NewArray", 3, start);
}

void Parser::Elements(Step element) {
  const auto level = Enter();
  const Place start = at_++;
  const uint32_t mark = tree_.pending();
  if (!Accept(",")) {
    for (bool goes_on = true; goes_on && !Is("}"); goes_on = Accept(",")) (this->*element)();
  }
  Expect("}");
  EndList(mark);
  Apply("Elements", 1, start);
}

}  // namespace refsynth::languages::java
