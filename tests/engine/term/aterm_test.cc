#include "engine/term/aterm.h"

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

namespace refsynth {
namespace {

std::string Reprint(const std::string& text) {
  const Tree tree = ParseATerm(text, Budget());
  return PrintATerm(tree, tree.root());
}

// "OFFSET: MESSAGE"
std::string FaultOf(const std::string& text) {
  try {
    return "parsed as " + Reprint(text);
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kBadTerm);
    return std::to_string(error.span().value_or(Span()).start) + ": " + error.what();
  }
}

TEST(ATerm, PrintsWhatItParsed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {" F ( 1 , -2147483648 ,\r\n[ ] , ( ) ) ", "F(1,-2147483648,[],())"},
      {"[(Leaf, Exp-Plhdr())]", "[(Leaf(),Exp-Plhdr())]"},
      {R"(A("x"{Note("}"), B{C}}, D{}){E})", R"(A("x",D()))"},
      {R"("\"\\\n\t\'\033é")", R"("\"\\\n\t'\033é")"},
      {"\"two\nlines\"", R"("two\nlines")"},
      {"\xEF\xBB\xBF[]", "[]"},
  };
  for (const auto& [text, printed] : cases) EXPECT_EQ(Reprint(text), printed);
}

TEST(ATerm, LocatesFaults) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "0: expected a term, but the text ends"},
      {"F(1,)", "4: expected a term, but found ')'"},
      {"[1)", "2: expected ',' or ']', but found ')'"},
      {"F(1", "3: expected ',' or ')', but the text ends"},
      {"A() B()", "4: expected the end of the text, but found 'B'"},
      {"F(\"x\\", "2: this string is never closed"},
      {R"("\q")", "1: unknown escape in a string"},
      {R"("\400")", "1: unknown escape in a string"},
      {"A{B", "1: this annotation is never closed"},
      {"2147483648", "0: this integer does not fit in 32 bits"},
      {"1.5", "0: real numbers are not supported"},
      {"-x", "1: expected a digit, but found 'x'"},
      {"\x1B", "0: expected a term, but found the byte 27"},
  };
  for (const auto& [text, fault] : cases) EXPECT_EQ(FaultOf(text), fault);
}

TEST(ATerm, RangesCoverQuotesAndBracketsButNoAnnotations) {
  const std::string text = R"( Var( "x" {A}, [12] ) )";
  const Tree tree = ParseATerm(text, Budget());
  std::vector<std::string> slices;
  for (NodeId id = 0; id < tree.size(); ++id) {
    slices.push_back(text.substr(tree[id].range.start, tree[id].range.end - tree[id].range.start));
  }
  EXPECT_EQ(slices, (std::vector<std::string>{"\"x\"", "12", "[12]", R"(Var( "x" {A}, [12] ))"}));
  EXPECT_EQ(tree[0].kind, NodeKind::kName);
  EXPECT_EQ(PrintATerm(tree, 2), "[12]");
}

TEST(ATerm, EveryByteSurvivesQuoting) {
  std::string bytes;
  for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
  EXPECT_EQ(ParseATerm(QuoteATerm(bytes), Budget()).Text(0), bytes);
}

TEST(ATerm, TakesDeepAndLongTerms) {
  constexpr size_t kSize = 300000;
  const std::string deep = std::string(kSize, '[') + std::string(kSize, ']');
  EXPECT_TRUE(Reprint(deep) == deep);
  std::string list = "[0";
  for (size_t index = 0; index < kSize; ++index) list += ",1";
  list += "]";
  EXPECT_TRUE(Reprint(list) == list);
}

TEST(ATerm, StopsWhenCancelled) {
  Budget budget;
  budget.Cancel();
  try {
    ParseATerm("A()", budget);
    ADD_FAILURE() << "the text was parsed";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kCancelled);
  }
}

}  // namespace
}  // namespace refsynth
