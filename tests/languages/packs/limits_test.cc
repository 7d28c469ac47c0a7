#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/languages/support/tested_language.h"

namespace refsynth {
namespace {

std::string Repeat(const std::string& text, int count) {
  std::string repeated;
  for (; count > 0; --count) repeated += text;
  return repeated;
}

std::optional<ErrorKind> ParseFailure(const std::string& language, const std::string& text,
                                      const Budget& budget) {
  try {
    TestedLanguage::Get(language).front_end().Parse(text, budget);
  } catch (const Error& error) {
    return error.kind();
  }
  return std::nullopt;
}

using Samples = std::vector<std::pair<std::string, std::string>>;

Samples LongChains() {
  constexpr int kLinks = 5000;
  return {
      {"lm", "var x = 1" + Repeat(" + x", kLinks)},
      {"fgj", "let class N<> extends Object<> { N<> n; N() { super(); } } in new N<>()" +
                  Repeat(".n", kLinks)},
      {"chocopy", "1" + Repeat(" + 1", kLinks)},
      {"chocopy", "\"a\"" + Repeat("[0]", kLinks)},
      {"chocopy", Repeat("1 if True else ", kLinks) + "2"},
      {"chocopy", "x: int = 0\n" + Repeat("x = ", kLinks) + "1"},
      {"chocopy", "if True:\n  pass\n" + Repeat("elif False:\n  pass\n", kLinks)},
  };
}

TEST(FrontEndLimits, LongChainsAreNoNesting) {
  for (const auto& [language, text] : LongChains()) {
    EXPECT_THAT(TestedLanguage::Get(language).Errors(text), testing::IsEmpty())
        << text.substr(0, 40);
  }
}

TEST(FrontEndLimits, DeepNestingIsRefused) {
  const auto nested = [](const std::string& open, const std::string& core,
                         const std::string& close) {
    constexpr int kDepth = 20000;
    return Repeat(open, kDepth) + core + Repeat(close, kDepth);
  };
  const Samples samples = {
      {"lm", "var x = " + nested("(", "1", ")")},
      {"lm", nested("mod A { ", "", "}")},
      {"fgj", "let in " + nested("(A<>) ", "x", "")},
      {"fgj", "let in new " + nested("A<", "X", ">") + "()"},
      {"chocopy", nested("(", "1", ")")},
      {"chocopy", nested("not ", "True", "")},
      {"chocopy", "x: " + nested("[", "int", "]") + " = None"},
  };
  for (const auto& [language, text] : samples) {
    EXPECT_EQ(ParseFailure(language, text, Budget()), ErrorKind::kNestingLimit)
        << text.substr(0, 40);
  }
}

TEST(FrontEndLimits, ParsingStopsWhenCancelled) {
  Budget cancelled;
  cancelled.Cancel();
  for (const auto& [language, text] : LongChains()) {
    EXPECT_EQ(ParseFailure(language, text, cancelled), ErrorKind::kCancelled) << text.substr(0, 40);
  }
}

}  // namespace
}  // namespace refsynth
