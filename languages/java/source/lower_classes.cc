// Classes, interfaces and their members.
#include <algorithm>
#include <string>
#include <utility>

#include "languages/java/source/lowering.h"

namespace refsynth::languages::java {
namespace {

std::string_view ClassKind(Kind kind) {
  switch (kind) {
    case Kind::kClassDeclaration:
      return "ClassKind";
    case Kind::kInterfaceDeclaration:
    case Kind::kAnnotationTypeDeclaration:
      return "InterfaceKind";
    case Kind::kEnumDeclaration:
      return "EnumKind";
    case Kind::kRecordDeclaration:
      return "RecordKind";
    default:
      return {};
  }
}

// javac makes methods with such names, and fails if the source has one of them already.
bool IsReserved(std::string_view name) {
  return name.starts_with("lambda$") || name.starts_with("access$") ||
         name == "$deserializeLambda$";
}

}  // namespace

Lowering::Flags Lowering::FlagsOf(SyntaxNode declaration) const {
  Flags flags;
  for (const SyntaxNode modifier : Child(declaration, Kind::kModifiers).children()) {
    const std::string_view word = modifier.text();
    if (word == "public") flags.visibility = "IsPublic";
    if (word == "protected") flags.visibility = "IsProtected";
    if (word == "private") flags.visibility = "IsPrivate";
    flags.is_static |= word == "static";
    flags.is_final |= word == "final";
    flags.is_abstract |= word == "abstract";
    if (word == "native") flags.trait = "Native";
  }
  return flags;
}

void Lowering::Modifiers(SyntaxNode declaration, const Flags& flags) {
  Constant(flags.visibility);
  Truth(flags.is_static);
  Truth(flags.is_final);
  Truth(flags.is_abstract);
  Notes(declaration);
  Constant(flags.trait);
  tree_.AddApply("Modifiers", 6);
}

bool Lowering::IsClass(SyntaxNode node) const { return !ClassKind(KindOf(node)).empty(); }

// The skeleton leaves `sealed` and `non-sealed` out, so they may stand just before the node.
std::string_view Lowering::Sealing(SyntaxNode declaration) const {
  const std::span<const Token> all = skeleton_.tokens();
  const size_t first = &skeleton_.TokenAt(declaration.range().start) - all.data();
  const size_t name = Tokens(Child(declaration, Field::kName)).data() - all.data();
  const auto text = [&](size_t index) { return source_.Text(all[index].range); };
  for (size_t index = std::max<size_t>(first, 1) - 1; index < name; ++index) {
    const bool is_modifier = all[index + 1].kind == TokenKind::kKeyword || text(index + 1) == "@";
    if (!is_modifier || text(index) != "sealed") continue;
    return index > 0 && text(index - 1) == "-" ? "NonSealed" : "Sealed";
  }
  return "Ordinary";
}

void Lowering::Class(SyntaxNode node, Flags flags, const std::string& prefix) {
  const auto level = nesting_.Enter(Place(node));
  const std::string_view kind = ClassKind(KindOf(node));
  const SyntaxNode name = Child(node, Field::kName);
  flags.is_static |= kind != "ClassKind";
  flags.trait = Sealing(node);
  Modifiers(node, flags);
  Constant(kind);
  Name(name);
  std::string outer = std::exchange(class_name_, prefix + std::string(Word(name)));
  tree_.AddString(class_name_);
  TypeParameters(node, /*of_class=*/true);
  Supertypes(node);
  ListOf(Child(node, Field::kParameters), &Lowering::Formal);
  const uint32_t mark = tree_.pending();
  AddMembers(Child(node, Field::kBody), kind == "InterfaceKind");
  EndList(mark);
  class_name_ = std::move(outer);
  Apply("ClassDecl", 8, node);
}

// The rules add the superclass of an enum, which has a type argument.
void Lowering::Supertypes(SyntaxNode node) {
  const auto implied = [&](std::string_view name) {
    tree_.AddString(name);
    tree_.AddApply("Implied", 1);
  };
  const uint32_t mark = tree_.pending();
  const Kind kind = KindOf(node);
  if (const SyntaxNode superclass = Child(node, Kind::kSuperclass)) {
    Type(superclass.NamedChild());
  } else if (kind != Kind::kEnumDeclaration) {
    implied(kind == Kind::kRecordDeclaration ? "java.lang.Record" : "java.lang.Object");
  }
  if (kind == Kind::kAnnotationTypeDeclaration) implied("java.lang.annotation.Annotation");
  for (const Kind clause : {Kind::kSuperInterfaces, Kind::kExtendsInterfaces}) {
    for (const SyntaxNode type : Child(node, clause).NamedChild().named_children()) Type(type);
  }
  EndList(mark);
  ListOf(Child(node, Kind::kPermits).NamedChild(), &Lowering::Type);
  tree_.AddApply("Supertypes", 2);
}

std::string Lowering::LocalPrefix() {
  // Only the top-level class is repeated, or deep nesting would make long names.
  return class_name_.substr(0, class_name_.find("$$")) + "$$" + std::to_string(NextPosition());
}

void Lowering::AnonymousBody(SyntaxNode body) {
  const auto level = nesting_.Enter(Place(body));
  std::string outer = std::exchange(class_name_, LocalPrefix());
  tree_.AddString(class_name_);
  const uint32_t mark = tree_.pending();
  AddMembers(body, /*in_interface=*/false);
  EndList(mark);
  class_name_ = std::move(outer);
  Keyword(body);
  Apply("Anonymous", 3, body);
}

void Lowering::AddMembers(SyntaxNode body, bool in_interface) {
  const Returns outer = returns_;
  for (const SyntaxNode member : body.named_children()) {
    nesting_.Tick();
    if (KindOf(member) == Kind::kEnumBodyDeclarations) {
      AddMembers(member, in_interface);
    } else {
      Member(member, in_interface);
    }
  }
  returns_ = outer;
}

void Lowering::Member(SyntaxNode node, bool in_interface) {
  Flags flags = FlagsOf(node);
  if (in_interface && flags.visibility == "IsPackage") flags.visibility = "IsPublic";
  switch (const Kind kind = KindOf(node)) {
    case Kind::kFieldDeclaration:
    case Kind::kConstantDeclaration:
      flags.is_static |= in_interface;
      flags.is_final |= in_interface;
      Modifiers(node, flags);
      Type(Child(node, Field::kType));
      Declarators(node, flags.is_final);
      Apply("FieldDecl", 3, node);
      break;
    case Kind::kMethodDeclaration:
    case Kind::kAnnotationTypeElementDeclaration:
      Method(node, flags, in_interface);
      break;
    case Kind::kConstructorDeclaration:
    case Kind::kCompactConstructorDeclaration: {
      const bool compact = kind == Kind::kCompactConstructorDeclaration;
      Modifiers(node, flags);
      Name(Child(node, Field::kName));
      if (!compact) Header(node);
      Block(Child(node, Field::kBody));
      Apply(compact ? "CompactDecl" : "ConstructorDecl", compact ? 3 : 4, node);
      break;
    }
    case Kind::kBlock:
    case Kind::kStaticInitializer:
      Truth(kind == Kind::kStaticInitializer);
      Position();
      Block(kind == Kind::kBlock ? node : node.NamedChild());
      Apply("Initializer", 3, node);
      break;
    case Kind::kEnumConstant:
      Notes(node);
      Name(Child(node, Field::kName));
      Position();
      ListOf(Child(node, Field::kArguments), &Lowering::Expression);
      Optional(Child(node, Field::kBody), &Lowering::AnonymousBody);
      Apply("EnumConstant", 5, node);
      break;
    default:
      if (!IsClass(node)) Reject(node);
      flags.is_static |= in_interface;
      Class(node, flags, class_name_ + "$");
  }
}

void Lowering::Method(SyntaxNode node, Flags flags, bool in_interface) {
  const SyntaxNode body = Child(node, Field::kBody);
  flags.is_abstract |= in_interface && !body;
  if (IsReserved(Word(Child(node, Field::kName)))) flags.trait = "Reserved";
  Modifiers(node, flags);
  Name(Child(node, Field::kName));
  Header(node);
  ArrayType(Child(node, Field::kType), Child(node, Field::kDimensions));
  if (body) {
    Block(body);
  } else if (const SyntaxNode default_value = Child(node, Field::kValue)) {
    Expression(default_value);
    Wrap("Give", 1);
  } else {
    Nothing();
  }
  Apply("MethodDecl", 5, node);
}

void Lowering::Header(SyntaxNode node) {
  TypeParameters(node, /*of_class=*/false);
  uint32_t arity = 0;
  bool variable = false;
  for (const SyntaxNode parameter : Child(node, Field::kParameters).named_children()) {
    if (KindOf(parameter) == Kind::kReceiverParameter) continue;
    Formal(parameter);
    ++arity;
    const uint32_t last = Child(parameter, Field::kType).range().end - 1;
    variable = source_.Text(skeleton_.TokenAt(last).range) == "...";
  }
  tree_.AddList(arity);
  tree_.AddInteger(static_cast<int32_t>(arity));
  Truth(variable);
  ListOf(Child(node, Kind::kThrows), &Lowering::Type);
  tree_.AddApply("Header", 5);
}

// Also the variable of an enhanced `for`.
void Lowering::Formal(SyntaxNode node) {
  const SyntaxNode name = Child(node, Field::kName);
  if (!name) Reject(node);
  Annotations(node);
  ArrayType(Child(node, Field::kType), Child(node, Field::kDimensions));
  Name(name);
  Position();
  Apply("Formal", 4, name);
}

void Lowering::Declarators(SyntaxNode declaration, bool is_final) {
  const uint32_t mark = tree_.pending();
  if (KindOf(declaration) == Kind::kResource) Declarator(declaration, is_final);
  for (const SyntaxNode child : declaration.named_children()) {
    nesting_.Tick();
    if (KindOf(child) == Kind::kVariableDeclarator) Declarator(child, is_final);
  }
  EndList(mark);
}

void Lowering::Declarator(SyntaxNode node, bool is_final) {
  const SyntaxNode value = Child(node, Field::kValue);
  Name(Child(node, Field::kName));
  Position();
  tree_.AddInteger(static_cast<int32_t>(CountBrackets(Child(node, Field::kDimensions))));
  Constant(is_final && value ? Constancy(value) : "No");
  Truth(value.text().find('=') != std::string_view::npos);
  Optional(value, &Lowering::Expression);
  Apply("Declarator", 6, node);
}

// JLS 15.29. Only the rules could tell whether a name is a constant's.
std::string_view Lowering::Constancy(SyntaxNode value) const {
  std::string_view truth = "Yes";
  for (std::vector<SyntaxNode> rest = {value}; !rest.empty();) {
    const SyntaxNode node = rest.back();
    rest.pop_back();
    switch (KindOf(node)) {
      case Kind::kCastExpression:
        rest.push_back(Child(node, Field::kValue));
        break;
      case Kind::kBinaryExpression:
      case Kind::kUnaryExpression:
      case Kind::kTernaryExpression:
      case Kind::kParenthesizedExpression:
        for (const SyntaxNode operand : node.named_children()) rest.push_back(operand);
        break;
      case Kind::kIdentifier:
      case Kind::kFieldAccess:
        truth = "Maybe";
        break;
      case Kind::kDecimalIntegerLiteral:
      case Kind::kDecimalFloatingPointLiteral:
      case Kind::kCharacterLiteral:
      case Kind::kTrue:
      case Kind::kFalse:
        break;
      default:
        return "No";
    }
  }
  return truth;
}

}  // namespace refsynth::languages::java
