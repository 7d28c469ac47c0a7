// Blocks and statements.
#include <vector>

#include "languages/java/source/lowering.h"

namespace refsynth::languages::java {

void Lowering::Statement(SyntaxNode node) {
  const auto level = nesting_.Enter(Place(node));
  switch (KindOf(node)) {
    case Kind::kExpressionStatement:
      return Evaluate(node.NamedChild());
    case Kind::kBlock:
      return Block(node);
    case Kind::kLocalVariableDeclaration:
      return Declare(node);
    case Kind::kIfStatement:
      return IfChain(node);
    case Kind::kWhileStatement:
    case Kind::kForStatement:
      return For(node);
    case Kind::kDoStatement:
      return Do(node);
    case Kind::kEnhancedForStatement:
      return ForEach(node);
    case Kind::kSwitchExpression:
      return Switch(node, /*gives_value=*/false);
    case Kind::kReturnStatement:
    case Kind::kYieldStatement:
    case Kind::kThrowStatement:
    case Kind::kBreakStatement:
    case Kind::kContinueStatement:
      return Exit(node);
    case Kind::kLabeledStatement:
      return Labeled(node);
    case Kind::kAssertStatement:
      ListOf(node, &Lowering::Evaluate);
      return Apply("Steps", 1, node);
    case Kind::kSynchronizedStatement:
      return Synchronized(node);
    case Kind::kTryStatement:
    case Kind::kTryWithResourcesStatement:
      return Try(node);
    case Kind::kExplicitConstructorInvocation:
      return Chain(node);
    default:
      return node.text() == ";" ? Nothing() : LocalClass(node);
  }
}

void Lowering::Do(SyntaxNode node) {
  Statement(Child(node, Field::kBody));
  Expression(Child(node, Field::kCondition).NamedChild());
  Apply("Do", 2, node);
}

void Lowering::ForEach(SyntaxNode node) {
  Formal(node);
  Expression(Child(node, Field::kValue));
  Statement(Child(node, Field::kBody));
  Apply("ForEach", 3, node);
}

void Lowering::Exit(SyntaxNode node) {
  const SyntaxNode first = node.NamedChild();
  switch (KindOf(node)) {
    case Kind::kReturnStatement:
      (first ? returns_.with_value : returns_.without_value) = true;
      if (first) Expression(first);
      Apply(first ? "Give" : "Return", first ? 1 : 0, node);
      break;
    case Kind::kYieldStatement:
      Expression(first);
      Apply("Give", 1, node);
      break;
    case Kind::kThrowStatement:
      Expression(first);
      Apply("Throw", 1, node);
      break;
    default:
      Jump(KindOf(node) == Kind::kBreakStatement ? "Break" : "Continue", node);
  }
}

void Lowering::Labeled(SyntaxNode node) {
  tree_.AddString(Word(node.NamedChild()));
  node.NamedChild(1) ? Statement(node.NamedChild(1)) : Nothing();
  Apply("Labeled", 2, node);
}

void Lowering::Synchronized(SyntaxNode node) {
  Evaluate(node.NamedChild());
  Block(Child(node, Field::kBody));
  tree_.AddList(2);
  Apply("Steps", 1, node);
}

void Lowering::LocalClass(SyntaxNode node) {
  if (!IsClass(node)) Reject(node);
  Position();
  Class(node, FlagsOf(node), LocalPrefix());
  Apply("LocalClass", 2, node);
}

void Lowering::Nothing() {
  tree_.AddList(0);
  tree_.AddApply("Steps", 1);
}

void Lowering::Block(SyntaxNode node) {
  bool declares = false;
  for (const SyntaxNode child : node.named_children()) {
    declares |= KindOf(child) == Kind::kLocalVariableDeclaration || IsClass(child);
  }
  ListOf(node, &Lowering::Statement);
  Apply(declares ? "Block" : "Steps", 1, node);
}

void Lowering::Evaluate(SyntaxNode expression) {
  // A switch statement before an empty statement parses as an expression.
  if (KindOf(expression) == Kind::kSwitchExpression) {
    Switch(expression, /*gives_value=*/false);
    return;
  }
  Expression(expression);
  Apply("Evaluate", 1, expression);
}

// Also a resource.
void Lowering::Declare(SyntaxNode node) {
  Annotations(node);
  TypeOrVar(Child(node, Field::kType));
  Declarators(node, FlagsOf(node).is_final);
  Apply("Declare", 3, node);
}

void Lowering::Jump(std::string_view constructor, SyntaxNode node) {
  const SyntaxNode label = node.NamedChild();
  tree_.AddString(label ? Word(label) : "");
  Apply(constructor, 1, node);
}

// A loop, since `else if` chains can be longer than the nesting limit.
void Lowering::IfChain(SyntaxNode node) {
  std::vector<SyntaxNode> chain;
  for (; KindOf(node) == Kind::kIfStatement; node = Child(node, Field::kAlternative)) {
    Expression(Child(node, Field::kCondition).NamedChild());
    Statement(Child(node, Field::kConsequence));
    chain.push_back(node);
  }
  node ? Statement(node) : Nothing();
  for (; !chain.empty(); chain.pop_back()) Apply("If", 3, chain.back());
}

// Also `while`.
void Lowering::For(SyntaxNode node) {
  const uint32_t start = tree_.pending();
  for (const SyntaxNode child : node.named_children()) {
    if (!IsIn(child, Field::kInit)) continue;
    KindOf(child) == Kind::kLocalVariableDeclaration ? Declare(child) : Evaluate(child);
  }
  const SyntaxNode condition = Child(node, Field::kCondition);
  condition ? Expression(condition) : Constant("TrueLiteral");
  const uint32_t updates = tree_.pending();
  for (const SyntaxNode child : node.named_children()) {
    if (IsIn(child, Field::kUpdate)) Evaluate(child);
  }
  EndList(updates);
  tree_.AddApply("Steps", 1);
  Statement(Child(node, Field::kBody));
  Apply("Loop", 3, node);
  if (Child(node, Field::kInit)) {
    EndList(start);
    Apply("Block", 1, node);
    Apply("For", 1, node);
  }
}

void Lowering::Switch(SyntaxNode node, bool gives_value) {
  Expression(Child(node, Field::kCondition).NamedChild());
  const uint32_t mark = tree_.pending();
  for (const SyntaxNode group : Child(node, Field::kBody).named_children()) {
    for (const SyntaxNode part : group.named_children()) {
      SwitchPart(part, KindOf(group) == Kind::kSwitchRule, gives_value);
    }
  }
  EndList(mark);
  Apply(gives_value ? "SwitchValue" : "Switch", 2, node);
}

void Lowering::SwitchPart(SyntaxNode node, bool is_rule, bool gives_value) {
  if (KindOf(node) == Kind::kSwitchLabel) {
    ListOf(node, &Lowering::Expression);
    Apply("Case", 1, node);
  } else if (is_rule && gives_value && KindOf(node) == Kind::kExpressionStatement) {
    Expression(node.NamedChild());
    Apply("Give", 1, node);
  } else {
    Statement(node);
    if (is_rule) Apply("Arm", 1, node);
  }
}

void Lowering::Try(SyntaxNode node) {
  const uint32_t start = tree_.pending();
  const SyntaxNode resources = Child(node, Field::kResources);
  for (const SyntaxNode resource : resources.named_children()) {
    Child(resource, Field::kType) ? Declare(resource) : Evaluate(resource.NamedChild());
  }
  Block(Child(node, Field::kBody));
  if (resources) {
    EndList(start);
    Apply("Block", 1, node);
  }
  const uint32_t catches = tree_.pending();
  for (const SyntaxNode child : node.named_children()) {
    if (KindOf(child) == Kind::kCatchClause) Catch(child);
  }
  EndList(catches);
  const SyntaxNode finally = Child(node, Kind::kFinallyClause);
  finally ? Block(finally.NamedChild()) : Nothing();
  Apply("Try", 3, node);
}

void Lowering::Catch(SyntaxNode node) {
  const SyntaxNode parameter = Child(node, Kind::kCatchFormalParameter);
  const SyntaxNode types = Child(parameter, Kind::kCatchType);
  Annotations(parameter);
  ListOf(types, &Lowering::Type);
  Apply("Union", 1, types);
  Name(Child(parameter, Field::kName));
  Position();
  Apply("Formal", 4, parameter);
  Block(Child(node, Field::kBody));
  Apply("Catch", 2, node);
}

void Lowering::Chain(SyntaxNode node) {
  const SyntaxNode keyword = Child(node, Field::kConstructor);
  tree_.AddApply(KindOf(keyword) == Kind::kThis ? "This" : "Super", 0, Place(node, keyword));
  Optional(Child(node, Field::kObject), &Lowering::Expression);
  ListOf(Child(node, Field::kTypeArguments), &Lowering::Type);
  ListOf(Child(node, Field::kArguments), &Lowering::Expression);
  Keyword(keyword);
  Apply("Chain", 5, node);
}

}  // namespace refsynth::languages::java
