#include <gmock/gmock.h>

#include "tests/engine/support/term_language.h"

namespace refsynth {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

constexpr const char* kSignature = R"(
signature
  sorts T constructors A : T  B : T  W : T -> T
  name-resolution labels P I
  relations r : int  v : string -> int  t : T
rules
)";

SpecTestResult Resolve(const std::string& constraint, const std::string& rules = "") {
  Budget budget({.steps = 1'000'000});
  return RunSpecTest(CompileSpec("t.stxtest", "resolve " + constraint + kSignature + rules),
                     budget);
}

struct Verdict {
  const char* name;
  bool succeeds;
  const char* constraint;
  const char* rules = "";
};

class VerdictTest : public ::testing::TestWithParam<Verdict> {};

TEST_P(VerdictTest, IsStatixs) {
  EXPECT_EQ(Resolve(GetParam().constraint, GetParam().rules).succeeds, GetParam().succeeds);
}

const Verdict kVerdicts[] = {
    {"OccursCheck", false, "{x} x == W(x)"},
    {"OccursCheckThroughVariable", false, "{x y} x == W(y), y == W(x)"},
    {"NoBacktracking", false, "f(A()) == 2", "f : T -> int f(_) = 2. f(A()) = 1."},
    {"SoleCandidateBinds", true, "{y} p(y), try { y == A() }", "p : T p(A())."},
    {"TwoCandidatesWait", false, "{y} p(y)", "p : T p(A()). p(_)."},
    {"DisequalityRemovesCandidate", true, "{y} p(y), y != A(), try { y == B() }",
     "p : T p(A()). p(B())."},
    {"ImpliedGuardIsNoRival", true, "{y} q(1, y), try { y == A() }",
     "q : int * T q(1, A()). q(_, A()) :- false."},
    {"ConstructorBeforeRepeatedVariable", true, "p(A(), A())",
     "p : T * T p(x, x) :- false. p(_, A())."},
    {"RepeatedVariableWaits", true, "{x y} p(x, y), late(x, y)",
     "p : T * T p(x, x). p(_, _) :- false. late : T * T late(x, y) :- x == y."},
    {"StoredDisequalityFailsLater", false, "{x y} W(x) != W(y), same(x, y)",
     "same : T * T same(x, y) :- x == y."},
    {"DisequalityMovesOn", false, "{x y} x != W(A()), is(x, W(y)), is(y, A())",
     "is : T * T is(x, y) :- x == y."},
    {"DisequalityIsExistential", true, "W(A()) != W(_)"},
    {"TryDoesNotBind", false, "{x} try { x == A() }"},
    {"TryWaitsAndReruns", true, "{x} try { x == A() }, p(x)", "p : T p(A())."},
    {"TryBindsLocals", true, "{x} try { {y} y == x }"},
    {"TryKeepsNoLocalDisequality", false, "try { W(A()) != W(_) }"},
    {"TryWarningIsNoError", true, "try { false } | warning \"careful\""},
    {"NewFailsOnBoundVariable", false, "{s} new s, new s"},
    {"ArithmeticWraps", true, "#(2147483647 + 1) == #(0 - 2147483647 - 1)"},
    {"DivisionRoundsDown", true, "#((0 - 7) div 2) == #(0 - 4), #((0 - 7) mod 2) == 1"},
    {"DivisionByZeroFails", false, "{x} x #= 1 div 0"},
    {"LargeNumbersCompareByValue", false, "1000 #\\= 999 + 1"},
    {"ArithmeticIsNotInverted", false, "{y} 3 #= y + 1"},
    {"DiamondGivesTwoAnswers", true,
     "{a b c d} new a b c d, a -P-> b, a -P-> c, b -P-> d, c -P-> d, !r[1] in d,"
     "query r in a |-> [_, _], query r project $ in a |-> [1]"},
    {"EdgesAreASetAndDataABag", true,
     "{a b} new a b, a -P-> b, a -P-> b, !r[1] in b, !r[1] in b, query r in a |-> [_, _]"},
    {"CyclesAreCut", true, "{a b} new a b, a -P-> b, b -P-> a, query () in a |-> [_, _]"},
    {"SameLabelNeverShadows", true,
     "{a b c d} new a b c d, a -P-> b, a -P-> c, c -P-> d, !r[1] in b, !r[2] in d,"
     "query r min $ < P in a |-> [_, _]"},
    {"ComparisonDecidesShadowing", true,
     "{a b} new a b, a -P-> b, !r[1] in a, !r[1] in b, !r[2] in b,"
     "query r min $ < P and { x, x } project dst, $ in a |-> [(a, 1), (b, 2)]"},
    {"QueryWaitsForOpenEdge", true, "{a} new a, query r in a |-> [(_, 1)], add(a)",
     "add : scope add(s) :- !r[1] in s."},
    {"ShadowedEdgeNeedNotClose", true,
     "{a b} new a, !t[A()] in a, query t min $ < P in a |-> [(_, b)], link(a, b)",
     "link : scope * T link(s, A()) :- {p} new p, s -P-> p. link(_, B())."},
    {"CountsMoveWithTheVariable", true, "{a} add(a), make(a), query r in a |-> [_]",
     "add : scope add(s) :- !r[1] in s. make : scope make(s) :- new s."},
    {"CapturesMustBeGround", false, "{a x} new a, query t filter e and eq(x) in a |-> []"},
    {"FilterWaitsForDatum", true,
     "{a x} new a, !t[W(x)] in a, query t filter e and eq(W(A())) in a |-> [_], p(x)",
     "p : T p(A())."},
    {"LambdasSeeOnlyInputs", true,
     "{a} new a, !v[\"x\", 1] in a, query v filter e and eq(\"x\") in a |-> [(_, (\"x\", 1))]"},
    {"EqualTermsHaveDifferentIndices", false, "astId(\"x\") == astId(\"x\")"},
    {"IndexTravelsThroughRules", true, "{x} x == A(), astId(wrap(x)) == astId(x)",
     "wrap : T -> T wrap(x) = W(x)."},
};

INSTANTIATE_TEST_SUITE_P(Solver, VerdictTest, ::testing::ValuesIn(kVerdicts),
                         [](const auto& test) { return test.param.name; });

TEST(SolverTest, FailedEqualityBindsNothing) {
  EXPECT_THAT(Resolve("{x} (x, A()) == (B(), B())").bindings, ElementsAre(Pair("x", "?")));
}

TEST(SolverTest, GoesOnAfterFailureAndClosesItsEdges) {
  const SpecTestResult result = Resolve("{a found} new a, add(a, B()), query r in a |-> found",
                                        "add : scope * T add(s, A()) :- !r[1] in s.");
  EXPECT_THAT(result.bindings, Contains(Pair("found", "[]")));
  ASSERT_EQ(result.diagnostics.size(), 1);
  EXPECT_EQ(result.diagnostics[0].message, "no rule matches add(#s0, B())");
}

TEST(SolverTest, FailureTakesTheNearestCallsMessage) {
  const SpecTestResult result =
      Resolve("p(W(A())) | error $[outer]",
              "p : T p(W(x)) :- q(x) | error $[[x] is wrong]. q : T q(x) :- x == B().");
  ASSERT_EQ(result.diagnostics.size(), 1);
  EXPECT_EQ(result.diagnostics[0].message, "A() is wrong");
}

TEST(SolverTest, DeadlockNamesTheEdgeAndWhatHoldsItOpen) {
  const SpecTestResult result =
      Resolve("{a b} new a, query () filter P in a |-> [(_, b)], a -P-> b");
  ASSERT_EQ(result.diagnostics.size(), 1);
  EXPECT_THAT(result.diagnostics[0].message,
              AllOf(HasSubstr("open edge P of #s0"), HasSubstr("#s0 -P-> ? at t.stxtest:1:")));
}

TEST(SolverTest, FirstAssignmentOfAPropertyWins) {
  const SpecTestResult result =
      Resolve("{x} x == A(), @x.one := 1, @x.one := 2, @x.many += 3, @x.many += 4");
  EXPECT_TRUE(result.succeeds);
  EXPECT_THAT(result.properties, ElementsAre(Pair("A().one", "1"), Pair("A().many", "3, 4")));
}

TEST(SolverTest, GraphKeepsTextAsText) {
  EXPECT_THAT(Resolve(R"({a b} new a b, a -P-> b, !v["say \"hi\"", 1] in a)").scope_graph_dot,
              AllOf(HasSubstr(R"("#s0" -> "#s1" [label="P"])"),
                    HasSubstr(R"(v: (\"say \\\"hi\\\"\", 1)\l)")));
}

TEST(SolverTest, EndlessRecursionHitsALimit) {
  for (const char* rules :
       {"p : T p(x) :- p(x).", "p : T p(x) :- p(W(x)), p(x).", "p : T p(x) :- try { p(x) }."}) {
    try {
      Resolve("p(A())", rules);
      ADD_FAILURE() << rules;
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::kStepLimit) << rules;
    }
  }
}

}  // namespace
}  // namespace refsynth
