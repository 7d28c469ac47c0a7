#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_GRAMMAR_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_GRAMMAR_H_

#include <cstdint>
#include <vector>

#include "languages/common/syntax_tree.h"

namespace refsynth::languages::java {

// The named nodes and the fields of tree-sitter-java that the lowering tells apart. Each is listed
// in grammar.cc too, in the same order.
// clang-format off
enum class Kind : uint8_t {
  kAnnotatedType, kAnnotation, kAnnotationArgumentList, kAnnotationTypeDeclaration,
  kAnnotationTypeElementDeclaration, kArgumentList, kArrayAccess, kArrayCreationExpression,
  kArrayInitializer, kArrayType, kAssertStatement, kAssignmentExpression, kAsterisk,
  kBinaryExpression, kBlock, kBooleanType, kBreakStatement, kCastExpression, kCatchClause,
  kCatchFormalParameter, kCatchType, kCharacterLiteral, kClassBody, kClassDeclaration,
  kClassLiteral, kCompactConstructorDeclaration, kConstantDeclaration, kConstructorBody,
  kConstructorDeclaration, kContinueStatement, kDecimalFloatingPointLiteral,
  kDecimalIntegerLiteral, kDimensions, kDimensionsExpr, kDoStatement,
  kElementValueArrayInitializer, kElementValuePair, kEnhancedForStatement, kEnumBodyDeclarations,
  kEnumConstant, kEnumDeclaration, kExplicitConstructorInvocation, kExpressionStatement,
  kExtendsInterfaces, kFalse, kFieldAccess, kFieldDeclaration, kFinallyClause, kFloatingPointType,
  kForStatement, kFormalParameter, kFormalParameters, kGenericType, kIdentifier, kIfStatement,
  kImportDeclaration, kInferredParameters, kInstanceofExpression, kIntegralType,
  kInterfaceDeclaration, kLabeledStatement, kLambdaExpression, kLocalVariableDeclaration,
  kMarkerAnnotation, kMethodDeclaration, kMethodInvocation, kMethodReference, kModifiers,
  kModuleDeclaration, kNullLiteral, kObjectCreationExpression, kPackageDeclaration,
  kParenthesizedExpression, kPermits, kProvidesModuleDirective, kReceiverParameter,
  kRecordDeclaration, kResource, kReturnStatement, kScopedTypeIdentifier,
  kStaticInitializer, kSuper, kSuperInterfaces, kSuperclass, kSwitchExpression, kSwitchLabel,
  kSwitchRule, kSynchronizedStatement, kTernaryExpression, kThis, kThrowStatement, kThrows, kTrue,
  kTryStatement, kTryWithResourcesStatement, kTypeArguments, kTypeBound, kTypeIdentifier,
  kTypeList, kTypeParameters, kUnaryExpression, kUpdateExpression, kUsesModuleDirective,
  kVariableDeclarator, kVoidType, kWhileStatement, kWildcard, kYieldStatement, kOther,
};
enum class Field : uint8_t {
  kAlternative, kArguments, kArray, kBody, kCondition, kConsequence, kConstructor, kDimensions,
  kElement, kField, kIndex, kInit, kKey, kLeft, kName, kObject, kOperand, kOperator, kParameters,
  kResources, kRight, kType, kTypeArguments, kUpdate, kValue,
};
// clang-format on

class JavaGrammar {
 public:
  static const JavaGrammar& Get();

  const Grammar& grammar() const { return grammar_; }
  Kind KindOf(SyntaxNode node) const { return kinds_[node.kind()]; }
  SyntaxField Id(Field field) const { return fields_[static_cast<size_t>(field)]; }

 private:
  JavaGrammar();

  Grammar grammar_;
  std::vector<Kind> kinds_;
  std::vector<SyntaxField> fields_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_GRAMMAR_H_
