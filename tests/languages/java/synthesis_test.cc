#include <gmock/gmock.h>

#include "tests/languages/java/java.h"

namespace refsynth {
namespace {

using ::testing::ElementsAre;
using ::testing::IsSupersetOf;
using ::testing::UnorderedElementsAre;

TEST(JavaSynthesis, ProposesEachKindOfQualifier) {
  const auto candidates = Java().Candidates(
      "class A { int x[[@x]]; } class B extends A { B b; class C { int y = [[->x]]; } int z = "
      "[[->x]]; }",
      {.max_names = 3});
  EXPECT_THAT(candidates[0],
              IsSupersetOf({"x", "b.x", "b.b.x", "B.this.x", "B.super.x", "((A) b).x"}));
  EXPECT_THAT(candidates[1], IsSupersetOf({"x", "this.x", "super.x", "((A) this).x"}));
}

TEST(JavaSynthesis, ProposesNothingIllegal) {
  EXPECT_THAT(Java().Candidates("package p; class A { static final int K[[@k]] = 1; A a; "
                                "{ switch (0) { case [[->k]]: } } }",
                                {.max_names = 3})[0],
              ElementsAre("K", "A.K", "p.A.K"));
  EXPECT_THAT(Java().Candidates("class A { final int x[[@x]]; A a; A() { [[->x]] = 1; } }",
                                {.max_names = 3})[0],
              UnorderedElementsAre("x", "this.x"));
}

TEST(JavaSynthesis, ReachesTheLibrary) {
  EXPECT_THAT(
      Java().Candidates("class A { [[->java.util.Map.Entry]] e; }", {.max_candidates = 1})[0],
      ElementsAre("java.util.Map.Entry"));
}

}  // namespace
}  // namespace refsynth
