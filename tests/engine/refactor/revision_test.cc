#include "engine/text/revision.h"

#include <gtest/gtest.h>

#include <random>

namespace refsynth {
namespace {

Revision RandomRevision(size_t length, std::mt19937& random) {
  std::vector<Replacement> replacements;
  for (uint32_t start = random() % 4; start <= length; start += random() % 5) {
    const uint32_t end = std::min<uint32_t>(start + random() % 3, length);
    replacements.push_back(
        {{start, end}, std::string(random() % 4, static_cast<char>('A' + random() % 26))});
    start = end + (start == end ? 1 : 0);
  }
  return Revision(replacements);
}

TEST(RevisionTest, RevisionsComposeToOneWithTheSameEffect) {
  std::mt19937 random(11);
  const std::string original = "abcdefghijklmnopqrstuvwxyz";
  for (int round = 0; round < 300; ++round) {
    Revision all;
    std::string text = original;
    for (int step = 0; step < 4; ++step) {
      const Revision next = RandomRevision(text.size(), random);
      text = next.ApplyTo(text);
      all = all.Then(next, text);
      ASSERT_EQ(all.ApplyTo(original), text);
    }
  }
}

TEST(RevisionTest, UntouchedTextMapsForwardAndBack) {
  std::mt19937 random(12);
  const std::string original = "abcdefghijklmnopqrstuvwxyz";
  for (int round = 0; round < 300; ++round) {
    const Revision revision = RandomRevision(original.size(), random);
    const std::string text = revision.ApplyTo(original);
    for (uint32_t at = 0; at < original.size(); ++at) {
      const auto now = static_cast<uint32_t>(text.find(original[at]));
      if (now == UINT32_MAX) continue;
      ASSERT_EQ(revision.Forward({at, at + 1}), (Range{now, now + 1}));
      ASSERT_EQ(revision.Backward({now, now + 1}), (Range{at, at + 1}));
    }
  }
}

TEST(RevisionTest, ATokenSurvivesItsOwnReplacementButNotALargerOne) {
  const Revision revision({{{0, 0}, "this."}, {{0, 1}, "yy"}, {{4, 7}, ""}});
  EXPECT_EQ(revision.ApplyTo("x + a.b"), "this.yy + ");
  EXPECT_EQ(revision.Forward({0, 1}), (Range{5, 7}));
  EXPECT_EQ(revision.Forward({4, 5}), std::nullopt);
}

}  // namespace
}  // namespace refsynth
