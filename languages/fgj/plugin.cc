#include <array>
#include <memory>

#include "languages/builtin.h"
#include "languages/common/lexer.h"
#include "languages/common/nesting.h"
#include "languages/common/templates.h"

namespace refsynth::languages::fgj {
namespace {

constexpr auto kKeywords =
    std::to_array<std::string_view>({"class", "extends", "in", "let", "new", "return", "super"});
constexpr auto kSigns =
    std::to_array<std::string_view>({"{", "}", "(", ")", "<", ">", ",", ";", ":", ".", "="});
constexpr Vocabulary kVocabulary{kKeywords, kSigns};
// An ordinary name to the grammar, which the rules declare in every method.
constexpr std::string_view kThis = "this";

constexpr auto kTemplates = std::to_array<Template>({
    {"Var", "$0"},
    {"Fld", "$0.$1"},
    {"Ascribe", "($0:$1)"},
    {"TVar", "$0"},
    {"CTE2TE", "$0"},
    {"ClassT", "$0<$1>"},
});

// Each member parses the phrase that it is named after, and adds one subtree.
class Parser {
 public:
  Parser(std::string_view text, const Budget& budget)
      : lexer_(text, kVocabulary, budget), nesting_(budget) {}

  Tree Program() && {
    const bool let = lexer_.Accept("let");
    Sequence(&Parser::Class, [this] { return lexer_.At("class"); });
    if (let) {
      if (!lexer_.Accept("in")) lexer_.Fail("'class' or 'in'");
      Expression();
    }
    if (!lexer_.At(Token::Kind::kEnd)) lexer_.Fail(let ? "the end of the file" : "'class'");
    tree_.AddApply(let ? "Let" : "Program", let ? 2 : 1, lexer_.Since(0));
    return std::move(tree_);
  }

 private:
  using Phrase = void (Parser::*)();

  template <typename Condition>
  void Sequence(Phrase element, Condition continues) {
    const uint32_t start = lexer_.position();
    uint32_t count = 0;
    for (; continues(); ++count) (this->*element)();
    tree_.AddList(count, lexer_.Since(start));
  }

  void Separated(std::string_view open, Phrase element, std::string_view close) {
    const uint32_t start = lexer_.position();
    lexer_.Expect(open);
    uint32_t count = 0;
    if (!lexer_.At(close)) {
      do {
        (this->*element)();
        ++count;
      } while (lexer_.Accept(","));
    }
    lexer_.Expect(close);
    tree_.AddList(count, lexer_.Since(start));
  }

  bool AtNameBefore(std::string_view sign) const {
    if (!lexer_.At(Token::Kind::kName)) return false;
    Lexer ahead = lexer_;
    ahead.Take();
    return ahead.At(sign);
  }

  void Name() {
    const Token name = lexer_.ExpectName();
    tree_.AddName(name.text, name.range);
  }

  void Class() {
    const uint32_t start = lexer_.Take().range.start;
    Name();
    Separated("<", &Parser::TypeParameter, ">");
    lexer_.Expect("extends");
    ClassType();
    lexer_.Expect("{");
    Sequence(&Parser::Field,
             [this] { return lexer_.At(Token::Kind::kName) && !AtNameBefore("("); });
    Constructor();
    Sequence(&Parser::Method, [this] { return lexer_.At("<"); });
    if (!lexer_.Accept("}")) lexer_.Fail("a method's type parameters or '}'");
    tree_.AddApply("ClassDecl", 6, lexer_.Since(start));
  }

  void Field() {
    const uint32_t start = lexer_.position();
    Type();
    Name();
    lexer_.Expect(";");
    tree_.AddApply("FieldDecl", 2, lexer_.Since(start));
  }

  void Constructor() {
    const uint32_t start = lexer_.position();
    if (!lexer_.At(Token::Kind::kName)) lexer_.Fail("a field or the constructor");
    Name();
    Separated("(", &Parser::Parameter, ")");
    lexer_.Expect("{");
    lexer_.Expect("super");
    Separated("(", &Parser::Expression, ")");
    lexer_.Expect(";");
    Sequence(&Parser::Initializer, [this] { return lexer_.peek().text == kThis; });
    if (!lexer_.Accept("}")) lexer_.Fail("'this' or '}'");
    tree_.AddApply("CtorDecl", 4, lexer_.Since(start));
  }

  void Initializer() {
    const uint32_t start = lexer_.Take().range.start;
    lexer_.Expect(".");
    Name();
    lexer_.Expect("=");
    Expression();
    lexer_.Expect(";");
    tree_.AddApply("FieldInit", 2, lexer_.Since(start));
  }

  void Method() {
    const uint32_t start = lexer_.position();
    Separated("<", &Parser::TypeParameter, ">");
    Type();
    Name();
    Separated("(", &Parser::Parameter, ")");
    lexer_.Expect("{");
    lexer_.Expect("return");
    Expression();
    lexer_.Expect(";");
    lexer_.Expect("}");
    tree_.AddApply("MethodDecl", 5, lexer_.Since(start));
  }

  void TypeParameter() {
    const uint32_t start = lexer_.position();
    Name();
    lexer_.Expect("extends");
    ClassType();
    tree_.AddApply("TVarDecl", 2, lexer_.Since(start));
  }

  void Parameter() {
    const uint32_t start = lexer_.position();
    Type();
    Name();
    tree_.AddApply("Param", 2, lexer_.Since(start));
  }

  void Type() {
    const uint32_t start = lexer_.position();
    if (!lexer_.At(Token::Kind::kName)) lexer_.Fail("a type");
    if (AtNameBefore("<")) {
      ClassType();
      tree_.AddApply("CTE2TE", 1, lexer_.Since(start));
    } else {
      Name();
      tree_.AddApply("TVar", 1, lexer_.Since(start));
    }
  }

  void ClassType() {
    const uint32_t start = lexer_.position();
    const auto level = nesting_.Enter(lexer_.peek().range);
    Name();
    Separated("<", &Parser::Type, ">");
    tree_.AddApply("ClassT", 2, lexer_.Since(start));
  }

  // `(X) e` and `(x)` differ only in whether an expression follows.
  bool AtCast() const {
    if (!lexer_.At("(")) return false;
    Lexer ahead = lexer_;
    ahead.Take();
    if (ahead.Take().kind != Token::Kind::kName) return false;
    if (ahead.At("<")) return true;
    return ahead.Accept(")") && (ahead.At(Token::Kind::kName) || ahead.At("new") || ahead.At("("));
  }

  void Expression() {
    const uint32_t start = lexer_.position();
    const auto level = nesting_.Enter(lexer_.peek().range);
    if (AtCast()) {
      lexer_.Take();
      Type();
      lexer_.Expect(")");
      Expression();
      tree_.AddApply("Cast", 2, lexer_.Since(start));
      return;
    }
    Primary();
    while (Suffix(start)) {
    }
  }

  void Primary() {
    const uint32_t start = lexer_.position();
    if (lexer_.Accept("new")) {
      ClassType();
      Separated("(", &Parser::Expression, ")");
      tree_.AddApply("New", 2, lexer_.Since(start));
    } else if (lexer_.Accept("(")) {
      Expression();
      lexer_.Expect(")");
      tree_.AddApply("Paren", 1, lexer_.Since(start));
    } else if (lexer_.At(Token::Kind::kName)) {
      Name();
      tree_.AddApply("Var", 1, lexer_.Since(start));
    } else {
      lexer_.Fail("an expression");
    }
  }

  // Wraps the expression that began at `start`, if the text goes on with it.
  bool Suffix(uint32_t start) {
    if (lexer_.Accept(":")) {
      Type();
      tree_.AddApply("Ascribe", 2, lexer_.Since(start));
      return true;
    }
    if (!lexer_.Accept(".")) return false;
    if (lexer_.At("<")) {
      Separated("<", &Parser::Type, ">");
      Name();
      Separated("(", &Parser::Expression, ")");
      tree_.AddApply("Call", 4, lexer_.Since(start));
    } else {
      Name();
      tree_.AddApply("Fld", 2, lexer_.Since(start));
    }
    return true;
  }

  Lexer lexer_;
  Nesting nesting_;
  Tree tree_;
};

class FgjFrontEnd : public FrontEnd {
 public:
  Tree Parse(std::string_view text, const Budget& budget) const override {
    return Parser(text, budget).Program();
  }
  std::string Print(const Tree& tree, NodeId reference) const override {
    return PrintByTemplates(kTemplates, tree, reference);
  }
  bool IsName(std::string_view name) const override {
    return name != kThis && kVocabulary.IsName(name);
  }
};

}  // namespace

Plugin MakePlugin() { return {.front_end = std::make_shared<FgjFrontEnd>()}; }

}  // namespace refsynth::languages::fgj
