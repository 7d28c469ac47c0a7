// Fields, methods, constructors and variables (JLS 8.3 to 8.8, 9.3 to 9.6).
#include <algorithm>
#include <vector>

#include "languages/java/source/constancy.h"
#include "languages/java/source/parser.h"

namespace refsynth::languages::java {
namespace {

// javac makes methods with such names, and fails if the source has one of them already.
bool IsReserved(std::string_view name) {
  return name.starts_with("lambda$") || name.starts_with("access$") ||
         name == "$deserializeLambda$";
}

}  // namespace

void Parser::Member(bool in_interface) {
  Flags flags = tokens_.ScanModifiers(at_);
  at_ = flags.end;
  if (in_interface && flags.visibility == "IsPackage") flags.visibility = "IsPublic";
  if (tokens_.StartsClass(at_)) {
    flags.is_static |= in_interface;
    return Class(flags, class_name_ + "$");
  }
  if (Is("{")) {
    Truth(flags.is_static);
    Position();
    Body();
    return Apply("Initializer", 3, flags.start);
  }
  if (at_ == tokens_.end()) Fail("`}`");
  // Annotations after the type parameters are the declaration's too.
  const Place first = tokens_.SkipAnnotations(tokens_.SkipAngles(at_), &flags.annotations);
  if (tokens_.IsName(first) && (tokens_.Is(first + 1, "(") || tokens_.Is(first + 1, "{"))) {
    return Constructor(flags, first);
  }
  const Lookahead::Type type = ScanType(first);
  if (first != at_ || tokens_.Is(type.end() + 1, "(")) return Method(flags, type, in_interface);
  flags.is_static |= in_interface;
  flags.is_final |= in_interface;
  AddDeclaratorAnnotations(type.end(), flags);
  Modifiers(flags);
  TypeWith(type, {});
  Declarators(flags.is_final);
  Expect(";");
  Apply("FieldDecl", 3, flags.start);
}

void Parser::Constructor(const Flags& flags, Place name) {
  const bool is_compact = tokens_.Is(name + 1, "{");
  Modifiers(flags, is_compact ? 0 : name + 1);
  at_ = name;
  Name();
  if (!is_compact) Header(flags.end);
  Body();
  Apply(is_compact ? "CompactDecl" : "ConstructorDecl", is_compact ? 3 : 4, flags.start);
}

void Parser::Method(Flags flags, const Lookahead::Type& result, bool in_interface) {
  const Place parameters = result.end() + 1;
  const Lookahead::Dimensions brackets = tokens_.ScanDimensions(tokens_.Skip(parameters));
  const Place body = tokens_.Find(brackets.end, "{;");
  flags.is_abstract |=
      in_interface && (tokens_.Is(body, ";") || tokens_.Is(brackets.end, "default"));
  if (IsReserved(tokens_.Text(result.end()))) flags.trait = "Reserved";
  Modifiers(flags, parameters);
  at_ = result.end();
  Name();
  Header(flags.end);
  ReadAt(result.start, [&](Parser*) { TypeWith(result, brackets); });
  if (Is("{")) {
    Body();
  } else if (Accept("default")) {
    ElementValue();
    Wrap("Give");
    Expect(";");
  } else {
    Expect(";");
    Nothing();
  }
  Apply("MethodDecl", 5, flags.start);
}

// From the parameters to the end of `throws`.
void Parser::Header(Place type_parameters) {
  ReadAt(type_parameters, [this](Parser*) { TypeParameters(/*of_class=*/false); });
  Expect("(");
  at_ = SkipReceiver(at_ - 1);
  uint32_t arity = 0;
  bool is_variable = false;
  for (bool goes_on = !Is(")"); goes_on; goes_on = Accept(",")) {
    Formal();
    is_variable = tokens_.Is(at_ - 2, "...");
    ++arity;
  }
  Expect(")");
  tree_.AddList(arity);
  tree_.AddInteger(static_cast<int32_t>(arity));
  Truth(is_variable);
  at_ = tokens_.ScanDimensions(at_).end;
  Accept("throws") ? Separated(&Parser::Type) : tree_.AddList(0);
  tree_.AddApply("Header", 5);
}

// Gives the place of the first parameter that is a variable.
Place Parser::SkipReceiver(Place parameters) const {
  const std::optional<Lookahead::Type> type = tokens_.ScanType(parameters + 1);
  if (!type) return parameters + 1;
  const Place name = tokens_.SkipName(type->end());
  const Place keyword = name != type->end() && tokens_.Is(name, ".") ? name + 1 : type->end();
  if (!tokens_.Is(keyword, "this")) return parameters + 1;
  return keyword + (tokens_.Is(keyword + 1, ",") ? 2 : 1);
}

// Also a pattern's variable, and that of an enhanced `for`.
void Parser::Formal() {
  const Flags flags = tokens_.ScanModifiers(at_);
  const Lookahead::Type type = ScanType(flags.end);
  const Lookahead::Dimensions brackets = tokens_.ScanDimensions(type.end() + 1);
  Annotations(flags.annotations);
  DeclaredType(type, brackets);
  Name();
  Position();
  Apply("Formal", 4, at_ - 1);
  at_ = brackets.end;
}

// Those in `int a @A [], b @B []`, for which a Declarator has no place.
void Parser::AddDeclaratorAnnotations(Place name, Flags& flags) const {
  for (;; ++name) {
    if (tokens_.IsName(name)) {
      const Places more = tokens_.ScanDimensions(name + 1).annotations;
      flags.annotations.insert(flags.annotations.end(), more.begin(), more.end());
    }
    for (name = tokens_.Find(name, ",;<"); tokens_.Is(name, "<");) {
      name = tokens_.Find(std::max(tokens_.SkipAngles(name), name + 1), ",;<");
    }
    if (!tokens_.Is(name, ",")) return;
  }
}

void Parser::Declarators(bool is_final) {
  const uint32_t mark = tree_.pending();
  do {
    Declarator(is_final);
  } while (Accept(","));
  EndList(mark);
}

void Parser::Declarator(bool is_final) {
  const Place start = at_;
  Name();
  Position();
  const Lookahead::Dimensions brackets = tokens_.ScanDimensions(at_);
  tree_.AddInteger(static_cast<int32_t>(brackets.count));
  at_ = brackets.end;
  // Both are known only after the value.
  const NodeId constant = tree_.size();
  const NodeId assigns = constant + 1;
  Truth(false);
  Truth(false);
  const bool has_value = Accept("=");
  Place value = at_;
  Optional(has_value, &Parser::Initializer);
  if (has_value && is_final) tree_.Relabel(constant, ConstancyOf(tree_, tree_.root() - 1));
  while (value < at_ && !tokens_.Is(value, "=")) ++value;
  if (value < at_) tree_.Relabel(assigns, "Yes");
  Apply("Declarator", 6, start);
}

void Parser::Initializer() { Is("{") ? Elements(&Parser::Initializer) : Expression(); }

}  // namespace refsynth::languages::java
