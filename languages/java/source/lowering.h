// From tree-sitter's syntax tree to the terms of rules/syntax.stx. Each function that is named
// after a sort adds one term of that sort.
#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_LOWERING_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_LOWERING_H_

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/tree.h"
#include "languages/common/nesting.h"
#include "languages/common/syntax_tree.h"
#include "languages/java/source/grammar.h"
#include "languages/java/source/javadoc.h"
#include "languages/java/source/skeleton.h"
#include "languages/java/source/unescaped.h"

namespace refsynth::languages::java {

class Lowering {
 public:
  Lowering(const Unescaped& source, const Skeleton& skeleton, const Budget& budget)
      : source_(source), skeleton_(skeleton), budget_(budget), nesting_(budget) {}

  Tree File(SyntaxNode root) &&;

 private:
  struct Flags {
    std::string_view visibility = "IsPackage";
    bool is_static = false;
    bool is_final = false;
    bool is_abstract = false;
    std::string_view trait = "Ordinary";
  };
  // Which kinds of `return` the current lambda has.
  struct Returns {
    bool with_value = false;
    bool without_value = false;
  };

  // lowering.cc: what all parts use.
  Kind KindOf(SyntaxNode node) const { return grammar_.KindOf(node); }
  SyntaxNode Child(SyntaxNode node, Field field) const { return node.Child(grammar_.Id(field)); }
  bool IsIn(SyntaxNode child, Field field) const { return child.field() == grammar_.Id(field); }
  SyntaxNode Child(SyntaxNode node, Kind kind) const;
  bool IsAnnotation(SyntaxNode node) const;
  Range Place(SyntaxNode node) const { return skeleton_.Original(node.range()); }
  Range Place(SyntaxNode first, SyntaxNode last) const;
  // The node's first word as it is spelled in the file.
  std::string_view Word(SyntaxNode node) const;
  [[noreturn]] void Reject(SyntaxNode node) const;

  void Apply(std::string_view constructor, uint32_t arity, SyntaxNode node);
  void Constant(std::string_view constructor) { tree_.AddApply(constructor, 0); }
  void Truth(bool value) { Constant(value ? "Yes" : "No"); }
  int32_t NextPosition() { return position_ += 2; }
  void Position() { tree_.AddInteger(NextPosition()); }
  void Name(SyntaxNode node);
  void Name(Range word);
  // A keyword or a bracket that can be locked: the node's first token, as a name.
  void Keyword(SyntaxNode node);
  // The words and dots of an identifier, which may be a dotted name.
  std::span<const Token> Tokens(SyntaxNode node) const;
  // Applies `first` to the first word, and `next` to that and each further word.
  void DottedName(std::span<const Token> tokens, std::string_view first, std::string_view next);
  // Makes a list of the terms added since `tree_.pending()` was `mark`.
  void EndList(uint32_t mark) { tree_.AddList(tree_.pending() - mark); }
  // A list with what `lower` adds for each named child.
  void ListOf(SyntaxNode parent, void (Lowering::*lower)(SyntaxNode));
  // A list with what `lower` adds for the node, if there is one.
  void Optional(SyntaxNode node, void (Lowering::*lower)(SyntaxNode));

  // lower_files.cc
  std::string Dotted(SyntaxNode name) const;
  void Segments(SyntaxNode package);
  void Import(SyntaxNode node);
  std::string_view Sealing(SyntaxNode declaration) const;
  void Module(SyntaxNode module);
  void ModuleTypes(SyntaxNode module);

  // lower_types.cc
  void TypeName(SyntaxNode node);
  void Type(SyntaxNode node);
  void NamedType(SyntaxNode name, SyntaxNode arguments, SyntaxNode whole);
  bool HasTypeArguments(SyntaxNode name) const;
  // A type after the annotations among the children of `parent`.
  void AnnotatedType(SyntaxNode parent, SyntaxNode type);
  bool IsVar(SyntaxNode type) const;
  void TypeOrVar(SyntaxNode node);
  bool Primitive(std::string_view keyword);
  void ArrayType(SyntaxNode element, SyntaxNode dimensions);
  static uint32_t CountBrackets(SyntaxNode dimensions);
  void Wrap(std::string_view constructor, uint32_t times);
  void Wildcard(SyntaxNode node);
  void TypeParameters(SyntaxNode parent, bool of_class);

  // lower_notes.cc
  uint32_t AddAnnotations(SyntaxNode parent);
  void Annotations(SyntaxNode declaration);
  void Annotation(SyntaxNode node);
  void Notes(SyntaxNode declaration);
  void Doc(const DocReference& reference);
  void DocTypeName(std::span<const Range> words);

  // lower_classes.cc
  Flags FlagsOf(SyntaxNode declaration) const;
  void Modifiers(SyntaxNode declaration, const Flags& flags);
  bool IsClass(SyntaxNode node) const;
  // `prefix` and the simple name make the binary name.
  void Class(SyntaxNode node, Flags flags, const std::string& prefix);
  void Supertypes(SyntaxNode node);
  void AnonymousBody(SyntaxNode body);
  std::string LocalPrefix();
  void AddMembers(SyntaxNode body, bool in_interface);
  void Member(SyntaxNode node, bool in_interface);
  void Method(SyntaxNode node, Flags flags, bool in_interface);
  void Header(SyntaxNode node);
  void Formal(SyntaxNode node);
  void Declarators(SyntaxNode declaration, bool is_final);
  void Declarator(SyntaxNode node, bool is_final);
  std::string_view Constancy(SyntaxNode value) const;

  // lower_statements.cc
  void Statement(SyntaxNode node);
  void Do(SyntaxNode node);
  void ForEach(SyntaxNode node);
  // `return`, `yield`, `throw`, `break` or `continue`.
  void Exit(SyntaxNode node);
  void Labeled(SyntaxNode node);
  void Synchronized(SyntaxNode node);
  void LocalClass(SyntaxNode node);
  void Block(SyntaxNode node);
  void Evaluate(SyntaxNode expression);
  void Declare(SyntaxNode node);
  void IfChain(SyntaxNode node);
  void For(SyntaxNode node);
  void Switch(SyntaxNode node, bool gives_value);
  void SwitchPart(SyntaxNode node, bool is_rule, bool gives_value);
  void Try(SyntaxNode node);
  void Catch(SyntaxNode node);
  void Chain(SyntaxNode node);
  void Jump(std::string_view constructor, SyntaxNode node);
  void Nothing();

  // lower_expressions.cc
  void Expression(SyntaxNode node);
  SyntaxNode LeftOperand(SyntaxNode node) const;
  SyntaxNode QualifiedSelf(SyntaxNode node) const;
  void AfterLeftOperand(SyntaxNode node);
  bool IsThis(SyntaxNode node) const;
  void ThisValue(SyntaxNode node);
  void Operand(SyntaxNode node);
  void Selection(SyntaxNode node);
  void Literal(SyntaxNode node);
  void Operation(SyntaxNode node);
  void ConditionalChain(SyntaxNode node);
  void Cast(SyntaxNode node);
  void InstanceOf(SyntaxNode node);
  void New(SyntaxNode node);
  void NewArray(SyntaxNode node);
  void Lambda(SyntaxNode node);
  void LambdaParameter(SyntaxNode node);
  void MethodReference(SyntaxNode node);
  void ReferenceQualifier(SyntaxNode node);

  const JavaGrammar& grammar_ = JavaGrammar::Get();
  const Unescaped& source_;
  const Skeleton& skeleton_;
  const Budget& budget_;
  Nesting nesting_;
  Tree tree_;
  int32_t position_ = 0;
  // The binary name of the innermost class.
  std::string class_name_;
  Returns returns_;
  // The names that are called without a qualifier, each with a number of arguments.
  std::set<std::pair<std::string_view, uint32_t>> simple_calls_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_LOWERING_H_
