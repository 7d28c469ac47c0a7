#include "service/convert/node_text.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/term/aterm.h"
#include "service/convert/text.h"
#include "service/failure.h"

namespace refsynth::service {
namespace {

class NodeTextTest : public testing::Test {
 protected:
  NodeRanges RangesOf(const std::string& aterm) {
    v1::Term term;
    WriteTerm(ParseATerm(aterm, budget_), term);
    return {term, 0, text_, budget_};
  }

  // Each is "NODE=TERM".
  std::vector<std::string> Replacements(const std::string& aterm, const std::vector<Edit>& edits) {
    const NodeRanges ranges = RangesOf(aterm);
    std::vector<std::string> shown;
    for (const auto& [node, term] : ranges.Replacements(text_, edits, budget_)) {
      shown.push_back(std::to_string(node) + "=" + PrintATerm(term, term.root()));
    }
    return shown;
  }

  Budget budget_;
  std::string text_;
};

TEST_F(NodeTextTest, MapsEveryNodeToItsTextAndBack) {
  const std::string aterm = R"(F([],[A(),-12],("q\"é\n",G("")),()))";
  const NodeRanges ranges = RangesOf(aterm);
  EXPECT_EQ(text_, aterm);
  const Tree tree = ParseATerm(aterm, budget_);
  for (NodeId node = 0; node < tree.size(); ++node) {
    EXPECT_EQ(ranges.RangeOf(node), tree[node].range) << node;
    EXPECT_EQ(ranges.NodeAt(tree[node].range), node);
  }
}

TEST_F(NodeTextTest, TakesAnyDepth) {
  const std::string aterm = std::string(200'000, '[') + std::string(200'000, ']');
  RangesOf(aterm);
  EXPECT_TRUE(text_ == aterm);
}

TEST_F(NodeTextTest, TurnsEditsIntoTheSmallestSubterms) {
  EXPECT_THAT(
      Replacements(
          R"(F(N("a"),N("b")))",
          {{{0, 2, 2}, "Q("}, {{0, 4, 7}, R"("x")"}, {{0, 8, 8}, ")"}, {{0, 11, 14}, R"("y")"}}),
      testing::ElementsAre(R"(1=Q(N("x")))", R"(2="y")"));
}

TEST_F(NodeTextTest, ReplacesTheRootIfEditsFitNoSmallerSubterms) {
  EXPECT_THAT(Replacements("[1,2]", {{{0, 1, 1}, "P("}, {{0, 4, 4}, ")"}}),
              testing::ElementsAre("2=[P(1,2)]"));
}

TEST_F(NodeTextTest, NamesTheNodeThatIsWrong) {
  const auto faulty_node = [&](v1::NodeKind kind, const char* text, uint32_t arity) -> int {
    v1::Term term;
    term.add_nodes()->set_kind(v1::NODE_KIND_INTEGER);
    v1::Node& root = *term.add_nodes();
    root.set_kind(kind);
    root.set_text(text);
    root.set_arity(arity);
    try {
      std::string ignored;
      NodeRanges(term, 0, ignored, budget_).size();
    } catch (const Failure& failure) {
      return static_cast<int>(failure.detail().span().node());
    }
    return -1;
  };
  EXPECT_EQ(faulty_node(v1::NODE_KIND_CONSTRUCTOR, "F", 1), -1);
  EXPECT_EQ(faulty_node(v1::NODE_KIND_CONSTRUCTOR, "F", 0), 0);
  EXPECT_EQ(faulty_node(v1::NODE_KIND_CONSTRUCTOR, "F", 2), 1);
  EXPECT_EQ(faulty_node(v1::NODE_KIND_CONSTRUCTOR, "F(1),G", 1), 1);
  EXPECT_EQ(faulty_node(v1::NODE_KIND_STRING, "F", 1), 1);
  EXPECT_EQ(faulty_node(v1::NODE_KIND_UNSPECIFIED, "", 0), 1);
}

TEST(TextTest, KeepsStringsValid) {
  EXPECT_EQ(ValidUtf8("caf\xE9 é \xED\xA0\x80"), "caf\uFFFD é \uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(Abbreviate("aéé", 5), "aéé");
  EXPECT_EQ(Abbreviate("aéé", 4), "aé...");
  EXPECT_EQ(Abbreviate("a😀b", 3), "a...");
}

}  // namespace
}  // namespace refsynth::service
