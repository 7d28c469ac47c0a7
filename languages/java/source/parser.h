// From tokens to the terms of rules/syntax.stx, by recursive descent. Each function that is named
// after a sort or a construct reads it at the cursor and adds one term.
//
// A term's arguments are not always in the order of the text. The parser then looks ahead for where
// the parts start, and reads them in the term's order.
#ifndef REFSYNTH_LANGUAGES_JAVA_SOURCE_PARSER_H_
#define REFSYNTH_LANGUAGES_JAVA_SOURCE_PARSER_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "engine/term/budget.h"
#include "engine/term/tree.h"
#include "languages/common/nesting.h"
#include "languages/java/source/javadoc.h"
#include "languages/java/source/lookahead.h"

namespace refsynth::languages::java {

class Parser {
 public:
  Parser(const Unescaped& source, const Budget& budget)
      : source_(source), tokens_(source, budget), budget_(budget), nesting_(budget) {}

  // Throws Error(kSyntax) at the first fault.
  Tree File() &&;
  // As FrontEnd::ParseOutline.
  std::optional<Tree> Outline() &&;

 private:
  using Flags = Lookahead::Modifiers;
  using Step = void (Parser::*)();
  // Which kinds of `return` the current lambda has.
  struct Returns {
    bool with_value = false;
    bool without_value = false;
  };

  // parser.cc: what all parts use.
  bool Is(std::string_view text, Place ahead = 0) const { return tokens_.Is(at_ + ahead, text); }
  bool Accept(std::string_view text);
  bool AcceptOperator(std::string_view sign);
  void Expect(std::string_view text);
  [[noreturn]] void Fail(std::string_view expected) const;
  Nesting::Level Enter() { return nesting_.Enter(source_.Original(tokens_[at_].range)); }
  // Reads at another place, and comes back.
  template <typename Read>
  void ReadAt(Place place, Read read) {
    const Place before = std::exchange(at_, place);
    std::invoke(read, this);
    at_ = before;
  }

  // The term reaches from `start` to the last token that was read.
  void Apply(std::string_view constructor, uint32_t arity, Place start);
  void Constant(std::string_view constructor) { tree_.AddApply(constructor, 0); }
  void Truth(bool value) { Constant(value ? "Yes" : "No"); }
  void Wrap(std::string_view constructor, uint32_t times = 1);
  int32_t NextPosition() { return position_ += 2; }
  void Position() { tree_.AddInteger(NextPosition()); }
  void Name();
  // Any token as a name, so that a keyword or a bracket can be locked.
  void Name(Range word);
  // Makes a list of the terms added since `tree_.pending()` was `mark`.
  void EndList(uint32_t mark) { tree_.AddList(tree_.pending() - mark); }
  // Each of these adds one list.
  void Separated(Step item, std::string_view separator = ",");
  void Enclosed(std::string_view open, Step item, std::string_view close);
  void Optional(bool is_there, Step item);

  // parse_files.cc
  std::string Dotted(Place name) const;
  void Segments();
  Places SkipImports();
  void TopLevels(const std::string& package);
  void CompactClass(Place brace);
  void Import();
  void Module(Place keyword);
  void ModuleTypes(Place keyword);

  // parse_outline.cc
  void Body();
  bool MayHoldClass(Place first, Place end) const;

  // parse_types.cc
  void TypeName();
  void Type();
  Lookahead::Type ScanType(Place at);
  // `more` are the brackets after a name or after a method's parameters.
  void TypeWith(const Lookahead::Type& type, const Lookahead::Dimensions& more);
  void DeclaredType(const Lookahead::Type& type, const Lookahead::Dimensions& more);
  void ElementType(bool is_annotated);
  bool Primitive(std::string_view keyword);
  void TypeArgumentList();
  void TypeArgument();
  void Intersection();
  void TypeParameters(bool of_class);

  // parse_notes.cc
  void Annotations(const Places& places);
  void Annotation();
  void Element();
  void ElementValue();
  // `parameters` is the parenthesis of a method, or 0.
  void Notes(const Flags& flags, Place parameters = 0);
  void Docs(Place declaration);
  void Doc(const DocReference& reference);
  void DocTypeName(std::span<const Range> words);

  // parse_classes.cc
  void Modifiers(const Flags& flags, Place parameters = 0);
  // `prefix` and the simple name make the binary name.
  void Class(Flags flags, const std::string& prefix);
  void Supertypes(std::string_view keyword);
  void Members(std::string_view keyword);
  void EnumConstant();
  void AnonymousBody();
  std::string LocalPrefix();

  // parse_members.cc
  void Member(bool in_interface);
  void Constructor(const Flags& flags, Place name);
  void Method(Flags flags, const Lookahead::Type& result, bool in_interface);
  void Header(Place type_parameters);
  Place SkipReceiver(Place parameters) const;
  void Formal();
  void AddDeclaratorAnnotations(Place name, Flags& flags) const;
  void Declarator(bool is_final);
  void Declarators(bool is_final);
  void Initializer();

  // parse_statements.cc
  void Block();
  // Gives whether it declares something.
  bool BlockStatement();
  bool StartsDeclaration(const Flags& flags) const;
  void Declare(Flags flags, bool is_resource);
  void Statement();
  bool KeywordStatement();
  void Exit();
  bool StartsYield() const;
  void Evaluate();
  void Condition();
  void IfChain();
  void For();
  void Try();
  void Catch();
  bool Chain();
  void Nothing();

  // parse_patterns.cc
  void Switch(bool gives_value);
  void Case();
  void Arm(bool gives_value);
  bool StartsPattern() const;
  void Pattern();
  void InstanceOf(Place start);

  // parse_expressions.cc
  void Expression();
  void Conditional();
  void Binary(int lowest_level);
  void Unary();
  bool Cast();
  void Postfix();
  bool StartsLambda() const;
  void Lambda();
  void LambdaParameter();

  // parse_primaries.cc
  void Primary();
  bool TypeExpression();
  void NamedPrimary();
  void Self(Place start);
  void Literal();
  void MemberName(Place start, std::string_view plain, std::string_view generic);
  void Selection(Place start);
  void Arguments() { Enclosed("(", &Parser::Expression, ")"); }
  void New();
  void InnerNew(Place start);
  void FinishNew(Place start, Place type_arguments);
  void NewArray(Place start, const Lookahead::Type& type);
  void Elements(Step element);

  const Unescaped& source_;
  const Lookahead tokens_;
  const Budget& budget_;
  Nesting nesting_;
  Tree tree_;
  Place at_ = 0;
  // An expression ends before this token: the `->` of a case, or the dot of `outer.super(..)`.
  Place stop_ = 0;
  int32_t position_ = 0;
  // The binary name of the innermost class.
  std::string class_name_;
  Returns returns_;
  // How many switch expressions stand around the cursor.
  uint32_t switch_values_ = 0;
  bool is_outline_ = false;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_SOURCE_PARSER_H_
