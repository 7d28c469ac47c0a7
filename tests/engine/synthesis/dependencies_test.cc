// Locks that depend on each other, and lookups that are not a plain comparison with a name.
#include <gmock/gmock.h>

#include "tests/engine/support/term_language.h"

namespace refsynth {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

// Imports are visible to the names of other imports in nested modules, and `Open` to its own.
// A `Box` has the field `item`, whose type is the module that the box was given.
const TermLanguage& Modules() {
  static const TermLanguage language(
      R"(
signature
  sorts Member Ref Value
  constructors
    Mod : string * list(Member) -> Member   Import : Ref -> Member   Open : Ref -> Member
    Alias : string * Ref -> Member   Box : string * Ref -> Member   Item : string -> Member
    Use : Ref -> Member   Pair : string * string -> Member   UsePair : string * string -> Member
    Name : string -> Ref   In : Ref * string -> Ref
    MOD : scope -> Value   BOX : scope -> Value
  name-resolution labels P I
  relations def : string * string * Value   item : string   pair : string * string
rules
  programOk : list(Member)
  programOk(members) :- {s} new s, membersOk(s, s, members).
  memberOk : scope * scope * Member
  membersOk maps memberOk(*, *, list(*))
  memberOk(_, s, Mod(x, members)) :- {m}
    new m, m -P-> s, !def[x, x, MOD(m)] in s, membersOk(s, m, members).
  memberOk(outer, s, Import(r)) :- {m} valueOf(outer, r) == (_, MOD(m)), s -I-> m.
  memberOk(_, s, Open(r)) :- {m} valueOf(s, r) == (_, MOD(m)), s -I-> m.
  memberOk(_, s, Alias(x, r)) :- {d v} valueOf(s, r) == (d, v), !def[x, d, v] in s.
  memberOk(_, s, Box(x, r)) :- {m} valueOf(s, r) == (_, MOD(m)), !def[x, x, BOX(m)] in s.
  memberOk(_, s, Item(x)) :- !item[x] in s.
  memberOk(_, s, Use(r)) :- valueOf(s, r) == _.
  memberOk(_, s, Pair(x, y)) :- !pair[x, y] in s.
  memberOk(_, s, UsePair(x, y)) :- {a b} @x.ref := a, @y.ref := b,
    query pair filter e and eq((x, y)) in s |-> [(_, (a, b))].

  isNamed : (string * string * Value) * string
  isNamed((x, _, _), x).
  valueOf : scope * Ref -> (string * Value)
  valueOf(s, Name(x)) = (d, v) :- @x.ref := d,
    query def filter P* I? and { (y, _, _) :- y == x } min $ < I, I < P in s |-> [(_, (_, d, v))].
  valueOf(s, In(r, x)) = memberOf(s, v, x) :- valueOf(s, r) == (_, v).
  memberOf : scope * Value * string -> (string * Value)
  memberOf(_, MOD(m), x) = (d, v) :- @x.ref := d,
    query def filter I? and { datum :- isNamed(datum, x) } min $ < I in m |-> [(_, (_, d, v))].
  memberOf(s, BOX(m), x) = (d, MOD(m)) :- @x.ref := d,
    query item filter P* and eq(x) in s |-> [(_, d)].
)",
      {.program_predicate = "programOk", .reference_constructors = {"Name", "In"}});
  return language;
}

TEST(DependenciesTest, FilterThatCallsAPredicateStillGivesNames) {
  const Streams streams = Modules().Synthesize(
      R"([Mod("A", [Mod("B", [Mod("C"[[@c]], [])]), Mod("D", [])]), Use([[->c]])])");
  EXPECT_THAT(streams.candidates[0], ElementsAre(R"(In(In(Name("A"),"B"),"C"))"));
}

TEST(DependenciesTest, AnAliasIsSpelledOtherwiseAndComesFirstIfShorter) {
  const Streams streams = Modules().Synthesize(R"([Mod("A", [Mod("B"[[@b]], [])]),
      Alias("Short", In(Name("A"), "B")), Use([[->b]])])");
  EXPECT_THAT(streams.candidates[0], ElementsAre(R"(Name("Short"))", R"(In(Name("A"),"B"))"));
}

TEST(DependenciesTest, AnImportIsNotJustifiedByItsOwnEdge) {
  const Streams streams =
      Modules().Synthesize(R"([Mod("A"[[@a]], []), Mod("B", [Open([[->a]])])])");
  EXPECT_THAT(streams.candidates[0], IsEmpty());
  EXPECT_EQ(streams.ends[0].reason, LockEnd::Reason::kBlocked);
}

TEST(DependenciesTest, ASpellingThatNeedsItsOwnEdgeIsPassedOver) {
  const Streams streams = Modules().Synthesize(R"([Mod("A", [Mod("B", [Mod("C"[[@c]], [
      Mod("D"[[@d]], [])])])]), Mod("U", [Import([[->c]]),  Use([[->d]])])])",
                                               {.max_candidates = 1});
  EXPECT_THAT(streams.candidates, ElementsAre(ElementsAre(R"(In(In(Name("A"),"B"),"C"))"),
                                              ElementsAre(R"(Name("D"))")));
}

TEST(DependenciesTest, AWitnessIsTakenBackWhenALaterLockNeedsAnother) {
  const Streams streams = Modules().Synthesize(R"([Item("item"[[@item]]),
      Mod("A", [Mod("X", [])]), Mod("B", [Mod("X"[[@x]], [])]),
      Box("a", Name("A")), Box("b", Name("B")), Use(In([[->item]], [[->x]]))])");
  EXPECT_THAT(streams.candidates,
              ElementsAre(ElementsAre(R"(In(Name("b"),"item"))"), ElementsAre("\"X\"")));
}

TEST(DependenciesTest, OneQueryMayNeedTwoLocks) {
  const Streams streams =
      Modules().Synthesize(R"([Pair("a"[[@a]], "b"[[@b]]), UsePair([[->a]], [[->b]])])");
  EXPECT_THAT(streams.candidates, ElementsAre(ElementsAre("\"a\""), ElementsAre("\"b\"")));
}

// Lock n imports the module that holds the target of lock n + 1, one level further in.
Streams SynthesizeChain(int length) {
  std::string nested;
  std::string users;
  for (int index = 0; index < length; ++index) {
    const std::string id = std::to_string(index);
    nested.append("Mod(\"M").append(id).append("\"[[@m").append(id).append("]],[");
    users.append("Mod(\"U\",[");
  }
  nested += Repeat("])", length);
  for (int index = length; index-- > 0;) {
    users.append(index + 1 < length ? "," : "").append("Import([[->m");
    users.append(std::to_string(index)).append("]])])");
  }
  return Modules().Synthesize("[" + nested + "," + users + "]", {.max_candidates = 1});
}

TEST(DependenciesTest, AChainOfLocksInTheWorstOrderTakesLinearSteps) {
  const Streams small = SynthesizeChain(50);
  const Streams large = SynthesizeChain(500);
  EXPECT_THAT(large.candidates, Each(ElementsAre(::testing::StartsWith("Name("))));
  EXPECT_LT(large.steps, 13 * small.steps);
}

}  // namespace
}  // namespace refsynth
