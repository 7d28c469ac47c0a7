// Expressions.
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "languages/java/source/lowering.h"

namespace refsynth::languages::java {
namespace {

std::string_view BinaryConstructor(std::string_view sign) {
  if (sign == "+") return "Plus";
  if (sign == "&&") return "And";
  if (sign == "||") return "Or";
  if (sign.starts_with("<<") || sign.starts_with(">>")) return "Shift";
  return sign.find_first_of("<>=") == std::string_view::npos ? "Arithmetic" : "Compare";
}

}  // namespace

// Chains of operators and calls lean left, and can be longer than the nesting limit.
void Lowering::Expression(SyntaxNode node) {
  const auto level = nesting_.Enter(Place(node));
  absl::InlinedVector<SyntaxNode, 4> chain;
  for (SyntaxNode left = LeftOperand(node); left; left = LeftOperand(node)) {
    chain.push_back(std::exchange(node, left));
  }
  const bool qualifies = !chain.empty() && Child(chain.back(), Field::kObject);
  IsThis(node) && !qualifies ? ThisValue(node) : Operand(node);
  for (; !chain.empty(); chain.pop_back()) {
    nesting_.Tick();
    AfterLeftOperand(chain.back());
  }
}

SyntaxNode Lowering::LeftOperand(SyntaxNode node) const {
  switch (KindOf(node)) {
    case Kind::kBinaryExpression:
    case Kind::kArrayAccess:
      return node.NamedChild();
    case Kind::kFieldAccess:
    case Kind::kMethodInvocation:
      return QualifiedSelf(node) ? SyntaxNode() : Child(node, Field::kObject);
    default:
      return {};
  }
}

// The `this` or `super` that follows a class name in a field access or call.
SyntaxNode Lowering::QualifiedSelf(SyntaxNode node) const {
  const SyntaxNode second = node.NamedChild(1);
  return second.text() == "this" || second.text() == "super" ? second : SyntaxNode();
}

void Lowering::AfterLeftOperand(SyntaxNode node) {
  switch (KindOf(node)) {
    case Kind::kBinaryExpression:
      Expression(Child(node, Field::kRight));
      Apply(BinaryConstructor(Child(node, Field::kOperator).text()), 2, node);
      break;
    case Kind::kArrayAccess:
      Expression(Child(node, Field::kIndex));
      Apply("Index", 2, node);
      break;
    case Kind::kFieldAccess:
      Name(Child(node, Field::kField));
      Apply("Dot", 2, node);
      break;
    default: {
      const SyntaxNode name = Child(node, Field::kName);
      const SyntaxNode types = Child(node, Field::kTypeArguments);
      if (types) {
        ListOf(types, &Lowering::Type);
        Apply("TypeArguments", 1, types);
      }
      Name(name);
      tree_.AddApply(types ? "GenericDot" : "Dot", types ? 3 : 2, Place(node, name));
      ListOf(Child(node, Field::kArguments), &Lowering::Expression);
      Apply("Call", 2, node);
    }
  }
}

// A field access or call that has no expression before it.
void Lowering::Selection(SyntaxNode node) {
  if (const SyntaxNode self = QualifiedSelf(node)) {
    TypeName(node.NamedChild());
    tree_.AddApply(self.text() == "this" ? "OuterThis" : "OuterSuper", 1, Place(node, self));
    if (self.range().end != node.range().end) AfterLeftOperand(node);
    return;
  }
  const SyntaxNode name = Child(node, Field::kName);
  Operand(name);
  ListOf(Child(node, Field::kArguments), &Lowering::Expression);
  if (Tokens(name).size() == 1) simple_calls_.emplace(Word(name), tree_[tree_.root()].arity());
  Apply("Call", 2, node);
}

// `this` or `Outer.this`.
bool Lowering::IsThis(SyntaxNode node) const {
  if (KindOf(node) != Kind::kFieldAccess) return KindOf(node) == Kind::kThis;
  const SyntaxNode self = QualifiedSelf(node);
  return self.text() == "this" && self.range().end == node.range().end;
}

void Lowering::ThisValue(SyntaxNode node) {
  const bool is_plain = KindOf(node) == Kind::kThis;
  if (!is_plain) TypeName(node.NamedChild());
  Keyword(is_plain ? node : QualifiedSelf(node));
  Apply(is_plain ? "ThisValue" : "OuterThisValue", is_plain ? 1 : 2, node);
}

void Lowering::Operand(SyntaxNode node) {
  switch (KindOf(node)) {
    case Kind::kIdentifier:
    case Kind::kTypeIdentifier:
      return DottedName(Tokens(node), "Id", "Dot");
    case Kind::kThis:
      return Apply("This", 0, node);
    case Kind::kSuper:
      return Apply("Super", 0, node);
    case Kind::kFieldAccess:
    case Kind::kMethodInvocation:
      return Selection(node);
    case Kind::kParenthesizedExpression:
      Expression(node.NamedChild());
      return Apply("Paren", 1, node);
    case Kind::kAssignmentExpression:
    case Kind::kUpdateExpression:
    case Kind::kUnaryExpression:
      return Operation(node);
    case Kind::kTernaryExpression:
      return ConditionalChain(node);
    case Kind::kCastExpression:
      return Cast(node);
    case Kind::kInstanceofExpression:
      return InstanceOf(node);
    case Kind::kObjectCreationExpression:
      return New(node);
    case Kind::kArrayCreationExpression:
      return NewArray(node);
    case Kind::kArrayInitializer:
    case Kind::kElementValueArrayInitializer:
      ListOf(node, &Lowering::Expression);
      return Apply("Elements", 1, node);
    case Kind::kAnnotation:
    case Kind::kMarkerAnnotation:
      Annotation(node);
      return Apply("Nested", 1, node);
    case Kind::kClassLiteral:
      Type(node.NamedChild());
      return Apply("ClassLiteral", 1, node);
    case Kind::kSwitchExpression:
      return Switch(node, /*gives_value=*/true);
    case Kind::kLambdaExpression:
      return Lambda(node);
    case Kind::kMethodReference:
      return MethodReference(node);
    default:
      return Literal(node);
  }
}

void Lowering::Literal(SyntaxNode node) {
  const std::string_view text = node.text();
  const auto primitive = [&](std::string_view type) {
    Constant(type);
    Apply("Literal", 1, node);
  };
  if (text == Skeleton::kSmallInt) return Apply("SmallLiteral", 0, node);
  if (text == Skeleton::kString) return Apply("TextLiteral", 0, node);
  if (text == "null") return Apply("NullLiteral", 0, node);
  if (text == "true") return Apply("TrueLiteral", 0, node);
  if (text == "false") return primitive("Boolean");
  if (text == Skeleton::kInt) return primitive("Int");
  if (text == Skeleton::kCharacter) return primitive("Char");
  if (text == Skeleton::kLong) return primitive("Long");
  if (text == Skeleton::kFloat) return primitive("Float");
  if (text == Skeleton::kDouble) return primitive("Double");
  Reject(node);
}

void Lowering::Operation(SyntaxNode node) {
  const std::string_view sign = Child(node, Field::kOperator).text();
  Expression(node.NamedChild());
  if (KindOf(node) == Kind::kUnaryExpression) {
    Apply(sign == "!" ? "Not" : "Unary", 1, node);
  } else if (sign == "=") {
    Expression(Child(node, Field::kRight));
    Apply("Assign", 2, node);
  } else {
    Optional(Child(node, Field::kRight), &Lowering::Expression);
    Apply("Update", 2, node);
  }
}

void Lowering::ConditionalChain(SyntaxNode node) {
  std::vector<SyntaxNode> chain;
  for (; KindOf(node) == Kind::kTernaryExpression; node = Child(node, Field::kAlternative)) {
    Expression(Child(node, Field::kCondition));
    Expression(Child(node, Field::kConsequence));
    chain.push_back(node);
  }
  Expression(node);
  for (; !chain.empty(); chain.pop_back()) Apply("Conditional", 3, chain.back());
}

void Lowering::Cast(SyntaxNode node) {
  uint32_t types = 0;
  for (const SyntaxNode child : node.named_children()) {
    if (!IsIn(child, Field::kType)) continue;
    Type(child);
    ++types;
  }
  if (types > 1) {
    tree_.AddList(types);
    tree_.AddApply("Intersection", 1);
  }
  Expression(Child(node, Field::kValue));
  Apply("Cast", 2, node);
}

void Lowering::InstanceOf(SyntaxNode node) {
  const SyntaxNode type = Child(node, Field::kRight);
  if (!type) Reject(node.NamedChild(1));
  Expression(Child(node, Field::kLeft));
  const SyntaxNode name = Child(node, Field::kName);
  if (!name) {
    Type(type);
    Apply("InstanceOf", 2, node);
    return;
  }
  tree_.AddList(0);
  Type(type);
  Name(name);
  Position();
  Apply("Formal", 4, name);
  Apply("Matches", 2, node);
}

void Lowering::New(SyntaxNode node) {
  const SyntaxNode type = Child(node, Field::kType);
  const bool generic = KindOf(type) == Kind::kGenericType;
  const SyntaxNode arguments = generic ? type.NamedChild(1) : SyntaxNode();
  const SyntaxNode first = *node.children();
  if (first.named()) {
    Expression(first);
    tree_.AddList(AddAnnotations(node));
    const SyntaxNode name = generic ? type.NamedChild() : type;
    Name(name);
    ListOf(arguments, &Lowering::Type);
    tree_.AddApply("Within", 4, Place(node, name));
  } else {
    AnnotatedType(node, type);
    Apply("Direct", 1, type);
  }
  Truth(generic && !arguments.NamedChild());
  ListOf(Child(node, Field::kTypeArguments), &Lowering::Type);
  ListOf(Child(node, Field::kArguments), &Lowering::Expression);
  Optional(Child(node, Kind::kClassBody), &Lowering::AnonymousBody);
  Apply("New", 5, node);
}

void Lowering::NewArray(SyntaxNode node) {
  uint32_t annotations = 0;
  uint32_t dimensions = 0;
  for (const SyntaxNode child : node.named_children()) {
    if (!IsIn(child, Field::kDimensions)) continue;
    annotations += AddAnnotations(child);
    dimensions += CountBrackets(child);
  }
  if (annotations > 0) tree_.AddList(annotations);
  AnnotatedType(node, Child(node, Field::kType));
  Wrap("ArrayOf", dimensions);
  if (annotations > 0) Apply("Annotated", 2, node);

  const uint32_t lengths = tree_.pending();
  for (const SyntaxNode child : node.named_children()) {
    if (KindOf(child) != Kind::kDimensionsExpr) continue;
    for (const SyntaxNode length : child.named_children()) {
      if (!IsAnnotation(length)) Expression(length);
    }
  }
  EndList(lengths);
  Optional(Child(node, Field::kValue), &Lowering::Expression);
  Apply("NewArray", 3, node);
}

void Lowering::Lambda(SyntaxNode node) {
  const SyntaxNode parameters = Child(node, Field::kParameters);
  if (KindOf(parameters) == Kind::kIdentifier) {
    Optional(parameters, &Lowering::LambdaParameter);
  } else {
    ListOf(parameters, &Lowering::LambdaParameter);
  }
  const SyntaxNode type = Child(parameters.NamedChild(), Field::kType);
  Truth(KindOf(parameters) == Kind::kFormalParameters && !IsVar(type));

  const SyntaxNode body = Child(node, Field::kBody);
  const Returns outer = std::exchange(returns_, {});
  const Kind kind = KindOf(body);
  if (kind == Kind::kBlock) {
    Block(body);
    const std::string_view no_value = returns_.without_value ? "GivesNothing" : "NeverReturns";
    Constant(returns_.with_value ? "GivesValue" : no_value);
  } else {
    Expression(body);
    Apply("Give", 1, body);
    const bool is_statement = kind == Kind::kMethodInvocation || kind == Kind::kUpdateExpression ||
                              kind == Kind::kAssignmentExpression ||
                              kind == Kind::kObjectCreationExpression;
    Constant(is_statement ? "GivesEither" : "GivesValue");
  }
  returns_ = outer;
  Apply("Lambda", 4, node);
}

void Lowering::LambdaParameter(SyntaxNode node) {
  if (KindOf(node) != Kind::kIdentifier) {
    Formal(node);
    return;
  }
  tree_.AddList(0);
  Constant("Inferred");
  Name(node);
  Position();
  Apply("Formal", 4, node);
}

void Lowering::MethodReference(SyntaxNode node) {
  const SyntaxNode types = Child(node, Kind::kTypeArguments);
  const SyntaxNode name = node.NamedChild(types ? 2 : 1);
  if (!name) {
    Type(node.NamedChild());
    ListOf(types, &Lowering::Type);
    Apply("ConstructorRef", 2, node);
    return;
  }
  ReferenceQualifier(node.NamedChild());
  if (types) {
    ListOf(types, &Lowering::Type);
    Apply("TypeArguments", 1, types);
  }
  Name(name);
  Apply(types ? "GenericRef" : "MethodRef", types ? 3 : 2, node);
}

// A name before `::` may be a variable's, even where tree-sitter takes it for a type's.
void Lowering::ReferenceQualifier(SyntaxNode node) {
  const Kind kind = KindOf(node);
  const bool dotted = kind == Kind::kScopedTypeIdentifier;
  if (dotted && QualifiedSelf(node)) {
    Selection(node);
  } else if (dotted || kind == Kind::kGenericType || kind == Kind::kArrayType ||
             kind == Kind::kAnnotatedType) {
    Type(node);
    Apply("TypeExpr", 1, node);
  } else if (IsThis(node)) {
    Operand(node);
  } else {
    Expression(node);
  }
}

}  // namespace refsynth::languages::java
