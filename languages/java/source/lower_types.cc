// Types, their names and type parameters.
#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "languages/java/source/lowering.h"

namespace refsynth::languages::java {
namespace {

SyntaxNode LastNamedChild(SyntaxNode node) {
  SyntaxNode last;
  for (const SyntaxNode child : node.named_children()) last = child;
  return last;
}

}  // namespace

// Only an annotation parts a name into several identifiers.
void Lowering::TypeName(SyntaxNode node) {
  const auto level = nesting_.Enter(Place(node));
  if (KindOf(node) != Kind::kScopedTypeIdentifier)
    return DottedName(Tokens(node), "TypeId", "TypeDot");
  TypeName(node.NamedChild());
  const uint32_t annotations = AddAnnotations(node);
  if (annotations > 0) tree_.AddList(annotations);
  const std::span<const Token> tokens = Tokens(LastNamedChild(node));
  for (size_t index = 0; index < tokens.size(); index += 2) {
    const bool annotated = index == 0 && annotations > 0;
    Name(tokens[index].range);
    tree_.AddApply(annotated ? "AnnotatedDot" : "TypeDot", annotated ? 3 : 2,
                   {Place(node).start, source_.Original(tokens[index].range).end});
  }
}

void Lowering::Type(SyntaxNode node) {
  const auto level = nesting_.Enter(Place(node));
  switch (KindOf(node)) {
    case Kind::kVoidType:
      Apply("VoidType", 0, node);
      break;
    case Kind::kIntegralType:
    case Kind::kFloatingPointType:
    case Kind::kBooleanType:
      Primitive(node.text());
      Apply("Basic", 1, node);
      break;
    case Kind::kGenericType:
      NamedType(node.NamedChild(), node.NamedChild(1), node);
      break;
    case Kind::kArrayType:
      ArrayType(Child(node, Field::kElement), Child(node, Field::kDimensions));
      break;
    case Kind::kAnnotatedType:
      AnnotatedType(node, LastNamedChild(node));
      break;
    case Kind::kWildcard:
      Wildcard(node);
      break;
    default:
      NamedType(node, {}, node);
  }
}

bool Lowering::HasTypeArguments(SyntaxNode name) const {
  while (KindOf(name) == Kind::kScopedTypeIdentifier) name = name.NamedChild();
  return KindOf(name) == Kind::kGenericType;
}

void Lowering::NamedType(SyntaxNode name, SyntaxNode arguments, SyntaxNode whole) {
  if (!HasTypeArguments(name)) {
    TypeName(name);
    ListOf(arguments, &Lowering::Type);
    Apply("Named", 2, whole);
    return;
  }
  const uint32_t annotations = AddAnnotations(name);
  if (annotations > 0) tree_.AddList(annotations);
  Type(name.NamedChild());
  const std::span<const Token> tokens = Tokens(LastNamedChild(name));
  for (size_t index = 0; index < tokens.size(); index += 2) {
    Name(tokens[index].range);
    ListOf(index + 1 == tokens.size() ? arguments : SyntaxNode(), &Lowering::Type);
    Apply("Select", 3, whole);
  }
  if (annotations > 0) Apply("Annotated", 2, whole);
}

void Lowering::AnnotatedType(SyntaxNode parent, SyntaxNode type) {
  const uint32_t annotations = AddAnnotations(parent);
  if (annotations == 0) {
    Type(type);
    return;
  }
  tree_.AddList(annotations);
  const bool generic = KindOf(type) == Kind::kGenericType;
  const SyntaxNode name = generic ? type.NamedChild() : type;
  if (KindOf(name) == Kind::kTypeIdentifier && Tokens(name).size() == 1) {
    Name(name);
    ListOf(generic ? type.NamedChild(1) : SyntaxNode(), &Lowering::Type);
    Apply("Bare", 2, type);
  } else {
    Type(type);
  }
  Apply("Annotated", 2, parent);
}

bool Lowering::IsVar(SyntaxNode type) const {
  return KindOf(type) == Kind::kTypeIdentifier && Word(type) == "var" && Tokens(type).size() == 1;
}

void Lowering::TypeOrVar(SyntaxNode node) {
  if (IsVar(node)) {
    Apply("Inferred", 0, node);
  } else {
    Type(node);
  }
}

// Adds nothing if the word is no primitive type.
bool Lowering::Primitive(std::string_view keyword) {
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

void Lowering::ArrayType(SyntaxNode element, SyntaxNode dimensions) {
  const uint32_t annotations = AddAnnotations(dimensions);
  if (annotations > 0) tree_.AddList(annotations);
  TypeOrVar(element);
  Wrap("ArrayOf", CountBrackets(dimensions));
  if (annotations > 0) Apply("Annotated", 2, dimensions);
}

uint32_t Lowering::CountBrackets(SyntaxNode dimensions) {
  uint32_t count = 0;
  for (const SyntaxNode child : dimensions.children()) count += child.text() == "[" ? 1 : 0;
  return count;
}

void Lowering::Wrap(std::string_view constructor, uint32_t times) {
  for (; times > 0; --times) tree_.AddApply(constructor, 1, tree_[tree_.root()].range);
}

void Lowering::Wildcard(SyntaxNode node) {
  const uint32_t annotations = AddAnnotations(node);
  if (annotations > 0) tree_.AddList(annotations);
  const SyntaxNode bound = LastNamedChild(node);
  if (!bound || IsAnnotation(bound)) {
    Apply("Wildcard", 0, node);
  } else {
    Type(bound);
    Apply(Child(node, Kind::kSuper) ? "WildcardSuper" : "WildcardExtends", 1, node);
  }
  if (annotations > 0) Apply("Annotated", 2, node);
}

// A class's parameters have the same ids as those of its compiled form.
void Lowering::TypeParameters(SyntaxNode parent, bool of_class) {
  uint32_t count = 0;
  for (const SyntaxNode parameter : Child(parent, Kind::kTypeParameters).named_children()) {
    tree_.AddList(AddAnnotations(parameter));
    Name(Child(parameter, Kind::kTypeIdentifier));
    tree_.AddString(class_name_ +
                    (of_class ? "#" + std::to_string(count) : "@" + std::to_string(position_)));
    Position();
    const SyntaxNode bound = Child(parameter, Kind::kTypeBound);
    ListOf(bound, &Lowering::Type);
    if (bound.NamedChild(1)) {
      Apply("Intersection", 1, bound);
      tree_.AddList(1);
    }
    Apply("TypeParameter", 5, parameter);
    ++count;
  }
  tree_.AddList(count);
}

}  // namespace refsynth::languages::java
