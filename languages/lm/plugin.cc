#include <array>
#include <memory>

#include "languages/builtin.h"
#include "languages/common/lexer.h"
#include "languages/common/nesting.h"
#include "languages/common/templates.h"

namespace refsynth::languages::lm {
namespace {

constexpr auto kKeywords = std::to_array<std::string_view>({"mod", "var", "import"});
constexpr auto kSigns = std::to_array<std::string_view>({"::*", "{", "}", "(", ")", "=", "+", "."});
constexpr Vocabulary kVocabulary{kKeywords, kSigns, /*underscore_is_letter=*/true};

constexpr auto kTemplates = std::to_array<Template>({{"Name", "$0"}, {"Qualified", "$0.$1"}});

class Parser {
 public:
  Parser(std::string_view text, const Budget& budget)
      : lexer_(text, kVocabulary, budget), nesting_(budget) {}

  Tree Program() && {
    Members();
    if (!lexer_.At(Token::Kind::kEnd)) lexer_.Fail("'mod', 'var' or 'import'");
    tree_.AddApply("Program", 1, lexer_.Since(0));
    return std::move(tree_);
  }

 private:
  void Members() {
    const uint32_t start = lexer_.position();
    uint32_t count = 0;
    while (Member()) ++count;
    tree_.AddList(count, lexer_.Since(start));
  }

  bool Member() {
    const uint32_t start = lexer_.position();
    if (lexer_.Accept("mod")) {
      const auto level = nesting_.Enter(lexer_.Since(start));
      Name();
      lexer_.Expect("{");
      Members();
      if (!lexer_.Accept("}")) lexer_.Fail("'mod', 'var', 'import' or '}'");
      tree_.AddApply("Module", 2, lexer_.Since(start));
    } else if (lexer_.Accept("var")) {
      Name();
      lexer_.Expect("=");
      Sum();
      tree_.AddApply("Variable", 2, lexer_.Since(start));
    } else if (lexer_.Accept("import")) {
      Path();
      lexer_.Expect("::*");
      tree_.AddApply("Import", 1, lexer_.Since(start));
    } else {
      return false;
    }
    return true;
  }

  void Sum() {
    const uint32_t start = lexer_.position();
    Operand();
    while (lexer_.Accept("+")) {
      Operand();
      tree_.AddApply("Add", 2, lexer_.Since(start));
    }
  }

  void Operand() {
    const uint32_t start = lexer_.position();
    if (lexer_.At(Token::Kind::kInteger)) {
      const Token number = lexer_.Take();
      tree_.AddString(number.text, number.range);
      tree_.AddApply("Number", 1, number.range);
    } else if (lexer_.At(Token::Kind::kName)) {
      Path();
      tree_.AddApply("Use", 1, lexer_.Since(start));
    } else if (lexer_.Accept("(")) {
      const auto level = nesting_.Enter(lexer_.Since(start));
      Sum();
      lexer_.Expect(")");
    } else {
      lexer_.Fail("an expression");
    }
  }

  void Path() {
    const uint32_t start = lexer_.position();
    Name();
    tree_.AddApply("Name", 1, lexer_.Since(start));
    while (lexer_.Accept(".")) {
      Name();
      tree_.AddApply("Qualified", 2, lexer_.Since(start));
    }
  }

  void Name() {
    const Token name = lexer_.ExpectName();
    tree_.AddName(name.text, name.range);
  }

  Lexer lexer_;
  Nesting nesting_;
  Tree tree_;
};

class LmFrontEnd : public FrontEnd {
 public:
  Tree Parse(std::string_view text, const Budget& budget) const override {
    return Parser(text, budget).Program();
  }
  std::string Print(const Tree& tree, NodeId reference) const override {
    return PrintByTemplates(kTemplates, tree, reference);
  }
  bool IsName(std::string_view name) const override { return kVocabulary.IsName(name); }
};

}  // namespace

Plugin MakePlugin() { return {.front_end = std::make_shared<LmFrontEnd>()}; }

}  // namespace refsynth::languages::lm
