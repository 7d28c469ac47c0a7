// A spec that was not written for synthesis, with the habits that published ones have.
#include <gmock/gmock.h>

#include <set>

#include "tests/engine/support/term_language.h"

namespace refsynth {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;
using Reason = LockEnd::Reason;

// Names are wrapped in `Id`. Paths are converted before they are looked up. A path's head is a
// field or, if there is none, a record. Fields have no `ref`; `this` is a query without a name;
// error rules are catch-alls; and each field access makes a scope.
constexpr const char* kRecords = R"(
signature
  sorts Id Member Type Exp Path TYPE
  constructors
    Id : string -> Id
    Record : Id * list(Member) -> Member
    Field : Type * Id -> Member
    Use : Exp -> Member
    IsInt : Exp -> Member
    Int : Type   Named : Id -> Type
    Var : Id -> Exp   Dot : Exp * Id -> Exp   This : Exp   Plus : Exp * Exp -> Exp
    Self : Path   Head : Id -> Path   Step : Path * Id -> Path   Sum : Path
    INT : TYPE   REC : scope -> TYPE
  name-resolution labels P VIEW
  relations field : Id -> TYPE   record : Id -> scope   self : scope
rules
  programOk : list(Member)
  programOk(members) :- {s} new s, membersOk(s, members).
  memberOk : scope * Member
  membersOk maps memberOk(*, list(*))
  memberOk(s, Record(x, members)) :- {r}
    new r, r -P-> s, !record[x, r] in s, !self[r] in r, membersOk(r, members).
  memberOk(s, Field(type, x)) :- !field[x, typeOf(s, type)] in s.
  memberOk(s, Use(e)) :- resolve1(s, convert(e)) == _.
  memberOk(s, IsInt(e)) :- resolve1(s, convert(e)) == INT() | error "an int is needed".
  typeOf : scope * Type -> TYPE
  typeOf(_, Int()) = INT().
  typeOf(s, Named(x)) = recordType(s, x).
  recordType : scope * Id -> TYPE
  recordType(s, x) = REC(r) :-
    query record filter P* and { y :- y == x } min $ < P in s |-> [(_, (_, r))].
  convert : Exp -> Path
  convert(This()) = Self().
  convert(Var(x)) = Head(x).
  convert(Dot(e, x)) = Step(convert(e), x).
  convert(Plus(_, _)) = Sum().
  resolve1 : scope * Path -> TYPE
  resolve1(_, Sum()) = INT().
  resolve1(s, Self()) = REC(r) :- query self filter P* min $ < P in s |-> [(_, r)].
  resolve1(s, Head(x)) = orRecord(s, x, found) :-
    query field filter P* and { y :- y == x } min $ < P in s |-> found.
  resolve1(s, Step(p, x)) = member(resolve1(s, p), x).
  orRecord : scope * Id * list((path * (Id * TYPE))) -> TYPE
  orRecord(s, x, []) = recordType(s, x).
  orRecord(_, _, [(_, (_, T))]) = T.
  orRecord(_, x, _) = _ :- false | error $[[x] is ambiguous].
  member : TYPE * Id -> TYPE
  member(REC(r), x) = T :- {view} new view, view -VIEW-> r,
    query field filter VIEW and { y :- y == x } in view |-> [(_, (_, T))].
  member(_, x) = _ :- false | error $[no member [x]].
)";

const TermLanguage& Records() {
  static const TermLanguage language(kRecords,
                                     {.program_predicate = "programOk",
                                      .reference_constructors = {"Id", "Var", "Dot", "Named"},
                                      .qualifier_constructors = {"This"}});
  return language;
}

// `Dot(Var(Id("a")),Id("b"))` for "a.b".
std::string Path(const std::string& dotted) {
  const size_t dot = dotted.rfind('.');
  if (dotted == "this") return "This()";
  if (dot == std::string::npos) return "Var(Id(\"" + dotted + "\"))";
  return "Dot(" + Path(dotted.substr(0, dot)) + ",Id(\"" + dotted.substr(dot + 1) + "\"))";
}

TEST(RecordsTest, FindsEveryKindOfQualifierAndEnds) {
  const Streams streams = Records().Synthesize(R"([
      Record(Id("R"), [Field(Int(), Id("x"[[@x]])), Use([[->x]])]),
      Field(Named(Id("R")), Id("r")), Field(Int(), Id("other"))])");
  EXPECT_THAT(streams.candidates[0],
              ElementsAre(Path("x"), Path("this.x"), Path("R.x"), Path("r.x")));
  EXPECT_EQ(streams.ends[0].reason, Reason::kExhausted);
}

TEST(RecordsTest, CandidateCarriesTheDeclarationsOnItsWay) {
  const std::string marked = R"([Record(Id("R"), [Field(Int(), Id("x"[[@x]]))]), Use([[->x]])])";
  const std::string text = Records().Parse(marked).files[0].bytes;
  const Streams streams = Records().Synthesize(marked);
  ASSERT_EQ(streams.all.size(), 1);
  std::vector<size_t> starts;
  for (const Target& step : streams.all[0].path) starts.push_back(step.name.value_or(Span{}).start);
  EXPECT_THAT(starts, ElementsAre(text.find("\"R\""), text.find("\"x\"")));
}

TEST(RecordsTest, RecursiveQualifiersStreamShortestFirstAndFairly) {
  const Streams streams = Records().Synthesize(R"([
      Record(Id("R"), [Field(Named(Id("R")), Id("a")), Field(Int(), Id("x"[[@x]]))]),
      Use([[->x]]), Use([[->x]])])",
                                               {.max_candidates = 3});
  std::vector<uint32_t> locks;
  for (const Candidate& candidate : streams.all) locks.push_back(candidate.lock);
  EXPECT_THAT(locks, ElementsAre(0, 1, 0, 1, 0, 1));
  EXPECT_THAT(streams.candidates[1], ElementsAre(Path("R.x"), Path("R.a.x"), Path("R.a.a.x")));
  EXPECT_EQ(streams.ends[1].reason, Reason::kLimitReached);
}

TEST(RecordsTest, ALevelThatOutlastsATurnLosesAndRepeatsNothing) {
  std::string fields;
  for (int index = 0; index < 40; ++index) {
    fields += "Field(Named(Id(\"R\")), Id(\"f" + std::to_string(index) + "\")),";
  }
  const Streams streams = Records().Synthesize(
      "[Record(Id(\"R\"), [" + fields + "Field(Int(), Id(\"x\"[[@x]]))]), Use([[->x]])]",
      {.max_names = 4});
  const std::vector<std::string>& found = streams.candidates[0];
  EXPECT_EQ(found.size(), 1 + 40 + 40 * 40);
  EXPECT_EQ(std::set(found.begin(), found.end()).size(), found.size());
}

TEST(RecordsTest, CyclesThatLeadNowhereEndWithTheShadowingDeclaration) {
  const std::string marked = R"([Field(Int(), Id("x"[[@x]])),
      Record(Id("R"), [Field(Named(Id("R")), Id("a")), Field(Int(), Id("x")), Use([[->x]])])])";
  const Streams streams = Records().Synthesize(marked);
  EXPECT_THAT(streams.candidates[0], IsEmpty());
  EXPECT_EQ(streams.ends[0].reason, Reason::kShadowed);
  EXPECT_EQ(streams.ends[0].culprit.name.value_or(Span{}).start,
            Records().Parse(marked).files[0].bytes.rfind("\"x\""));
}

TEST(RecordsTest, TellsUnreachableFromIllTypedFromALimit) {
  const std::string hidden = R"([Record(Id("A"), [Record(Id("B"), [Field(Int(), Id("x"[[@x]]))])]),
                                 Use([[->x]])])";
  EXPECT_EQ(Records().Synthesize(hidden).ends[0].reason, Reason::kUnreachable);
  const Streams typed =
      Records().Synthesize(R"([Record(Id("R"), []), Field(Named(Id("R")), Id("r"[[@r]])),
                               IsInt([[->r]])])");
  EXPECT_EQ(typed.ends[0].reason, Reason::kIllTyped);
  EXPECT_THAT(typed.ends[0].message, HasSubstr("an int is needed"));
  const std::string far = R"([Record(Id("R"), [Field(Int(), Id("x"[[@x]]))]), Use([[->x]])])";
  EXPECT_EQ(Records().Synthesize(far, {.max_names = 1}).ends[0].reason, Reason::kLimitReached);
}

TEST(RecordsTest, ALockWaitsForTheLockThatGivesItsQualifierAType) {
  const Streams streams = Records().Synthesize(R"([
      Use(Dot([[->r]], Id([[->x]]))), Field([[->R]], Id("r"[[@r]])),
      Record(Id("R"[[@R]]), [Field(Int(), Id("x"[[@x]]))])])");
  EXPECT_THAT(streams.candidates, ElementsAre(ElementsAre(Path("r")), ElementsAre("\"x\""),
                                              ElementsAre("Named(Id(\"R\"))")));
}

TEST(RecordsTest, ALockBehindAnImpossibleOneIsUndecided) {
  const Streams streams = Records().Synthesize(R"([
      Record(Id("A"), [Record(Id("R"[[@R]]), [Field(Int(), Id("x"[[@x]]))])]),
      Field([[->R]], Id("r"[[@r]])), Use(Dot([[->r]], Id([[->x]])))])");
  EXPECT_EQ(streams.ends[0].reason, Reason::kUnreachable);
  EXPECT_EQ(streams.ends[2].reason, Reason::kBlocked);
}

TEST(RecordsTest, AWrittenReferenceIsOpenedWhole) {
  const Streams streams = Records().Synthesize(R"([Record(Id("R"), [Field(Int(), Id("x"[[@x]])),
      Use(Plus(This(), This())), Use(Dot(Var(Id("R")), Id("x"[[->x]])))])])");
  EXPECT_THAT(streams.candidates[0], ElementsAre(Path("x"), Path("this.x"), Path("R.x")));
}

TEST(RecordsTest, AnErrorElsewhereIsReportedAndStopsNothing) {
  const Streams streams = Records().Synthesize(
      R"([Use(Var(Id("nothing"))), Field(Int(), Id("x"[[@x]])), Use([[->x]])])");
  EXPECT_EQ(streams.errors.size(), 1);
  EXPECT_THAT(streams.candidates[0], ElementsAre(Path("x")));
}

TEST(RecordsTest, ConstructorsAreDerivedFromTheRules) {
  const TermLanguage derived(kRecords, {.program_predicate = "programOk"});
  EXPECT_THAT(derived.language().reference_constructors(),
              UnorderedElementsAre("Id", "Var", "Dot", "Named"));
  const Streams streams =
      derived.Synthesize(R"([Record(Id("R"), [Field(Int(), Id("x"[[@x]])), Use([[->x]])])])");
  EXPECT_THAT(streams.candidates[0], ElementsAre(Path("x"), Path("this.x"), Path("R.x")));
}

TEST(RecordsTest, BadInputIsNamed) {
  const auto fault = [](const std::string& marked) {
    try {
      Records().Synthesize(marked);
    } catch (const Error& error) {
      return std::pair(error.kind(), std::string(error.what()));
    }
    return std::pair(ErrorKind::kInternal, std::string());
  };
  using ::testing::Pair;
  EXPECT_THAT(fault("[Use(Int())]"),
              Pair(ErrorKind::kWrongSort, "the constructor Int/0 does not fit the sort Exp"));
  EXPECT_THAT(fault("[Use(Var())]"), Pair(ErrorKind::kWrongSort, HasSubstr("Var/0 is not in")));
  EXPECT_THAT(fault("[Use([[->nothing]])]"),
              Pair(ErrorKind::kBadLock, HasSubstr("no such target")));
  EXPECT_THAT(fault(R"([Field(Int(), Id("x"[[@x]])), [[->x]]])"),
              Pair(ErrorKind::kBadLock, HasSubstr("make no term")));
}

}  // namespace
}  // namespace refsynth
