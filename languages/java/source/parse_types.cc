// Types, their names and type parameters (JLS 4).
#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "languages/java/source/parser.h"

namespace refsynth::languages::java {

void Parser::TypeName() {
  const Place start = at_;
  Name();
  Apply("TypeId", 1, start);
  while (Is(".") && at_ != stop_ && tokens_.IsName(tokens_.SkipAnnotations(at_ + 1))) {
    Places annotations;
    at_ = tokens_.SkipAnnotations(at_ + 1, &annotations);
    if (!annotations.empty()) Annotations(annotations);
    Name();
    Apply(annotations.empty() ? "TypeDot" : "AnnotatedDot", annotations.empty() ? 2 : 3, start);
  }
}

Lookahead::Type Parser::ScanType(Place at) {
  std::optional<Lookahead::Type> type = tokens_.ScanType(at);
  if (type) return *std::move(type);
  at_ = tokens_.SkipAnnotations(at);
  Fail("a type");
}

void Parser::Type() { TypeWith(ScanType(at_), {}); }

// Leaves the cursor after the type. One `Annotated` has all the annotations that stand outside its
// name and its arguments.
void Parser::TypeWith(const Lookahead::Type& type, const Lookahead::Dimensions& more) {
  const auto level = Enter();
  Places annotations;
  tokens_.SkipAnnotations(type.start, &annotations);
  for (const Places* others : {&type.dimensions.annotations, &more.annotations}) {
    annotations.insert(annotations.end(), others->begin(), others->end());
  }
  if (!annotations.empty()) Annotations(annotations);
  at_ = type.element;
  ElementType(type.element != type.start);
  Wrap("ArrayOf", type.dimensions.count + more.count);
  at_ = type.end();
  if (!annotations.empty()) Apply("Annotated", 2, type.start);
}

// That of a variable, which may be `var`.
void Parser::DeclaredType(const Lookahead::Type& type, const Lookahead::Dimensions& more) {
  if (type.end() != type.start + 1 || more.count != 0 || !tokens_.Is(type.start, "var")) {
    return TypeWith(type, more);
  }
  at_ = type.end();
  Apply("Inferred", 0, type.start);
}

void Parser::ElementType(bool is_annotated) {
  const Place start = at_;
  if (Accept("void")) return Apply("VoidType", 0, start);
  if (tokens_.IsPrimitive(at_)) {
    Primitive(tokens_.Text(at_++));
    return Apply("Basic", 1, start);
  }
  const bool is_bare = is_annotated && !Is(".", 1);
  is_bare ? Name() : TypeName();
  TypeArgumentList();
  Apply(is_bare ? "Bare" : "Named", 2, start);
  while (Is(".") && tokens_.IsName(tokens_.SkipAnnotations(at_ + 1))) {
    at_ = tokens_.SkipAnnotations(at_ + 1);
    Name();
    TypeArgumentList();
    Apply("Select", 3, start);
  }
}

// Adds nothing if the word is no primitive type.
bool Parser::Primitive(std::string_view keyword) {
  using Entry = std::pair<std::string_view, std::string_view>;
  static constexpr auto kPrimitives = std::to_array<Entry>({{"int", "Int"},
                                                            {"boolean", "Boolean"},
                                                            {"char", "Char"},
                                                            {"byte", "Byte"},
                                                            {"long", "Long"},
                                                            {"short", "Short"},
                                                            {"double", "Double"},
                                                            {"float", "Float"}});
  const auto* const found = std::ranges::find(kPrimitives, keyword, &Entry::first);
  if (found == kPrimitives.end()) return false;
  Constant(found->second);
  return true;
}

// An empty list if there are none, or for `<>`.
void Parser::TypeArgumentList() {
  if (tokens_.SkipAngles(at_) == at_) return tree_.AddList(0);
  Enclosed("<", &Parser::TypeArgument, ">");
}

void Parser::TypeArgument() {
  const Place start = at_;
  Places annotations;
  const Place first = tokens_.SkipAnnotations(at_, &annotations);
  if (!tokens_.Is(first, "?")) return Type();
  if (!annotations.empty()) Annotations(annotations);
  at_ = first + 1;
  if (const bool is_upper = Accept("extends"); is_upper || Accept("super")) {
    Type();
    Apply(is_upper ? "WildcardExtends" : "WildcardSuper", 1, start);
  } else {
    Apply("Wildcard", 0, start);
  }
  if (!annotations.empty()) Apply("Annotated", 2, start);
}

// Or a single type.
void Parser::Intersection() {
  const Place start = at_;
  const uint32_t mark = tree_.pending();
  do {
    Type();
  } while (Accept("&"));
  if (tree_.pending() == mark + 1) return;
  EndList(mark);
  Apply("Intersection", 1, start);
}

// A class's parameters have the same ids as those of its compiled form.
void Parser::TypeParameters(bool of_class) {
  uint32_t count = 0;
  if (!Accept("<")) return tree_.AddList(0);
  do {
    const Place start = at_;
    Places annotations;
    at_ = tokens_.SkipAnnotations(at_, &annotations);
    Annotations(annotations);
    Name();
    tree_.AddString(class_name_ +
                    (of_class ? "#" + std::to_string(count) : "@" + std::to_string(position_)));
    Position();
    Optional(Accept("extends"), &Parser::Intersection);
    Apply("TypeParameter", 5, start);
    ++count;
  } while (Accept(","));
  Expect(">");
  tree_.AddList(count);
}

}  // namespace refsynth::languages::java
