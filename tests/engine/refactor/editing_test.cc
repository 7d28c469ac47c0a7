// Unlock and rename on a small class language with a library.
#include <gmock/gmock.h>

#include "engine/refactor/unlock.h"
#include "tests/engine/support/term_language.h"

namespace refsynth {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Cause = Refusal::Reason;

constexpr const char* kClasses = R"(
signature
  sorts Member Exp Type
  constructors
    Class : string * list(Type) * list(Member) -> Member
    Slot : string -> Member   Import : Type * string -> Member
    Body : list(string) * list(Exp) -> Member
    Type : string -> Type
    Var : string -> Exp   Of : Type * string -> Exp   Opaque : string -> Exp
  name-resolution labels P SUPER LIB
  relations class : string -> scope   slot : string * string   self : scope
rules
  projectOk : scope * scope
  projectOk(root, library) :- root -LIB-> library.
  fileOk : scope * list(Member)
  fileOk(root, members) :- membersOk(root, members).
  memberOk : scope * Member
  membersOk maps memberOk(*, list(*))
  memberOk(s, Class(x, supers, members)) :- {c}
    new c, c -P-> s, !class[x, c] in s, !self[c] in c, supersOk(s, c, supers), membersOk(c, members).
  memberOk(s, Slot(x)) :- !slot[x, x] in s, slotOk(s, x).
  memberOk(s, import@Import(type, x)) :- {imported d}
    new imported, s -LIB-> imported, !slot[x, d] in imported, @x.droppable := import,
    slotIn(classOf(s, type), x) == d, unique(s, x, 0).
  memberOk(s, Body(locals, exps)) :- {b} new b, b -P-> s, localsOk(b, locals), expsOk(b, exps).
  superOk : scope * scope * Type
  supersOk maps superOk(*, *, list(*))
  superOk(s, c, type) :- c -SUPER-> classOf(s, type).
  localOk : scope * string
  localsOk maps localOk(*, list(*))
  localOk(b, x) :- !slot[x, x] in b.

  slotOk : scope * string
  slotOk(s, x) :- {others} unique(s, x, 1),
    query slot filter SUPER+ and { (y, _) :- y == x } project $ in s |-> others,
    allOverridden(x, others).
  overridden : string * (string * string)
  allOverridden maps overridden(*, list(*))
  overridden(x, (_, d)) :- @x.overrides += d.
  unique : scope * string * int
  unique(s, x, own) :- {found}
    query slot filter e and { (y, _) :- y == x } in s |-> found, clash(x, own, found).
  clash : string * int * list((path * (string * string)))
  clash(_, _, []).
  clash(_, 1, [_]).
  clash(x, _, [(_, (d, _))|_]) :- @x.duplicate := d, false | error "duplicate" @x.

  classOf : scope * Type -> scope
  classOf(s, Type(x)) = c :- {d} @x.ref := d,
    query class filter LIB? and eq(x) min $ < LIB project $
      in root(s) |-> [(d, c)] | error "no such class" @x.
  root : scope -> scope
  root(s) = r :- query () filter P* min P < $ project $ in s |-> [r].
  slotIn : scope * string -> string
  slotIn(c, x) = d :- @x.ref := d,
    query slot filter SUPER* and { (y, _) :- y == x } min $ < SUPER project $ in c |-> [(_, d)]
      | error "no such slot" @x.
  expOk : scope * Exp
  expsOk maps expOk(*, list(*))
  expOk(s, Var(x)) :- {d} @x.ref := d,
    query slot filter P* (SUPER*|LIB) and { (y, _) :- y == x }
      min $ < SUPER, SUPER < LIB, LIB < P project $ in s |-> [(_, d)] | error "no such slot" @x.
  expOk(s, Of(type, x)) :- slotIn(classOf(s, type), x) == _.
  expOk(_, Opaque(x)) :- @x.ref := ().
)";

// The classes Object, with the slot `hash`, and Unused. It notes what is read.
class TinyLibrary : public Library {
 public:
  std::vector<Edge> Edges(std::string_view scope) const override {
    read.emplace_back(scope);
    return {};
  }
  void Data(std::string_view scope, std::string_view relation, std::optional<std::string_view>,
            Tree& out) const override {
    if (scope == "Object" && relation == "slot") {
      out.AddLibraryName("hash", "Object.hash");
      out.AddLibraryName("hash", "Object.hash");
      out.AddTuple(2);
    }
    if (!scope.empty() || relation != "class") return;
    for (const char* name : {"Object", "Unused"}) {
      out.AddLibraryName(name, name);
      out.AddLibraryScope(name);
      out.AddTuple(2);
    }
  }
  std::optional<std::string> NameOf(std::string_view symbol) const override {
    return std::string(symbol.substr(symbol.rfind('.') + 1));
  }

  mutable std::vector<std::string> read;
};

Manifest ClassesManifest() {
  return {.project_predicate = "projectOk",
          .file_predicate = "fileOk",
          .reference_constructors = {"Var", "Of", "Type"},
          .respellings = {{"Var(name)", "Of(_, name)"}, {"Of(type, name)", "Of(_, name)"}},
          .explicit_refs = true};
}

class EditingTest : public ::testing::Test {
 protected:
  std::string Renamed(const std::string& marked, const std::vector<std::string>& names) const {
    return classes_.Edited(marked, classes_.Rename(marked, names));
  }
  std::string Unlocked(const std::string& marked) const {
    return classes_.Edited(marked, classes_.Unlock(marked));
  }
  std::optional<Cause> WhyNot(const std::string& marked, const std::string& name) const {
    const Outcome outcome = classes_.Rename(marked, {name});
    if (outcome.refusals.empty()) return std::nullopt;
    EXPECT_THAT(outcome.edits, IsEmpty());
    return outcome.refusals[0].reason;
  }

  std::shared_ptr<TinyLibrary> library_ = std::make_shared<TinyLibrary>();
  TermLanguage classes_{kClasses, ClassesManifest(), library_};
};

TEST_F(EditingTest, RepairsACaptureInEitherDirection) {
  const std::string expected =
      R"([Class("A",[],[Slot("y"),Body(["y"],[Of(Type("A"),"y"), Var("y")])])])";
  EXPECT_EQ(Renamed(R"([Class("A",[],[Slot(^"x"),Body(["y"],[Var("x"), Var("y")])])])", {"y"}),
            expected);
  EXPECT_EQ(Renamed(R"([Class("A",[],[Slot("y"),Body(["x"],[Var("y"), Var(^"x")])])])", {"y"}),
            expected);
}

TEST_F(EditingTest, SwapsNamesAndTakesOverridesAlong) {
  EXPECT_EQ(Renamed(R"([Class("A",[],[Slot(^"a"),Slot(^"b")]),
                        Class("B",[Type("A")],[Slot("a"),Body([],[Var("a"),Var("b")])])])",
                    {"b", "a"}),
            R"([Class("A",[],[Slot("b"),Slot("a")]),
                        Class("B",[Type("A")],[Slot("b"),Body([],[Var("b"),Var("a")])])])");
}

TEST_F(EditingTest, DropsAnImportThatComesToClash) {
  EXPECT_EQ(Renamed(R"([Class("A",[],[Slot("x")]),)"
                    R"(Class("B",[],[Slot(^"y"),Import(Type("A"),"x"),Body([],[Var("x")])])])",
                    {"x"}),
            R"([Class("A",[],[Slot("x")]),)"
            R"(Class("B",[],[Slot("x"),Body([],[Of(Type("A"),"x")])])])");
}

TEST_F(EditingTest, RefusesWithAReason) {
  EXPECT_EQ(WhyNot(R"([Class("A",[],[Slot(^"x"),Slot("y")])])", "y"), Cause::kDuplicate);
  EXPECT_EQ(WhyNot(R"([Slot(^"x"),Body(["y"],[Var("x")])])", "y"), Cause::kCaptured);
  EXPECT_EQ(WhyNot(R"([Class("A",[],[Slot("x")]),Class("B",[Type("A")],[Slot(^"y")])])", "x"),
            Cause::kOverrideChanged);
  EXPECT_EQ(WhyNot(R"([Class("A",[Type("Object")],[Slot(^"hash")])])", "y"), Cause::kLibrary);
  EXPECT_EQ(WhyNot(R"([Class("A",[Type(^"Object")],[])])", "B"), Cause::kLibrary);
  EXPECT_EQ(WhyNot(R"([Slot(^"x")])", ""), Cause::kIllegalName);
}

TEST_F(EditingTest, RefusalPointsAtTheTextAsItWasSent) {
  const std::string marked = R"([Slot(^"x"),Body(["longer"],[Var("x")])])";
  const std::string text = classes_.Parse(marked).files[0].bytes;
  const Refusal refusal = classes_.Rename(marked, {"longer"}).refusals.at(0);
  EXPECT_EQ(refusal.reference.value_or(Span{}).start, text.rfind("\"x\""));
  EXPECT_EQ(refusal.target.name.value_or(Span{}).end, text.find("\"x\"") + 3);
  EXPECT_EQ(refusal.culprit.name.value_or(Span{}).start, text.find("\"longer\""));
}

TEST_F(EditingTest, OnlyUnknownReferencesThatCouldBeAffectedRefuse) {
  EXPECT_EQ(WhyNot(R"([Slot(^"x"),Body([],[Opaque("x")])])", "y"), Cause::kUnknownReference);
  EXPECT_EQ(WhyNot(R"([Slot(^"x"),Body([],[Opaque("y")])])", "y"), Cause::kUnknownReference);
  EXPECT_EQ(WhyNot(R"([Slot(^"x"),Body([],[Var("y")])])", "y"), Cause::kUnknownReference);
  EXPECT_EQ(WhyNot(R"([Slot(^"x"),Body([],[Opaque("z"),Var("z"),Var("x")])])", "y"), std::nullopt);
  EXPECT_EQ(WhyNot(R"([Body([^"x"],[Var("x")]),Body([],[Var("x"),Var("y")])])", "y"), std::nullopt);
}

TEST_F(EditingTest, UnlockKeepsTextThatStillHolds) {
  EXPECT_THAT(classes_
                  .Unlock(R"([Class("A",[],[Slot("x"[[@x]]),
                              Body([],[Of(Type("A"), "x"[[->x]])])])])")
                  .edits,
              IsEmpty());
}

TEST_F(EditingTest, UnlockFollowsAMoveAndDropsTheOldQualifiersLock) {
  EXPECT_EQ(Unlocked(R"([Class("A"[[@A]],[],[]),Class("B",[],[Slot("z"[[@x]])]),)"
                     R"(Body([],[Of(Type("A"[[->A]]),"x"[[->x]]),[[->x]]])])"),
            R"([Class("A",[],[]),Class("B",[],[Slot("z")]),)"
            R"(Body([],[Of(Type("B"),"z"),Of(Type("B"),"z")])])");
}

TEST_F(EditingTest, LockedOverridesFollowARenameAndAreNeitherLostNorGained) {
  // Locks the program, and then changes the first name that is spelled `from`.
  const auto edit = [&](const std::string& text, const std::string& from, const std::string& to) {
    Program program = classes_.Parse(text);
    Budget budget;
    const std::vector<Reference> locks = Lock(classes_.language(), program, budget).references;
    std::string& bytes = program.files[0].bytes;
    bytes.replace(bytes.find(from), from.size(), to);
    return classes_.Edited(bytes, Unlock(classes_.language(), program, locks, budget));
  };
  const auto family = [](const std::string& name, const std::string& body) {
    return R"([Class("A",[],[Slot(")" + name + R"(")]),Class("B",[Type("A")],[Slot(")" + name +
           "\")" + body + "])]";
  };
  EXPECT_EQ(edit(family("m", ""), "m", "n"), family("n", ""));
  EXPECT_EQ(edit(family("m", R"(,Body([],[Var("m")]))"), R"(m"),Body)", R"(n"),Body)"),
            family("n", R"(,Body([],[Var("n")]))"));
  EXPECT_THAT(edit(family("m", R"(,Slot("n"))"), "m", "n"), HasSubstr("would clash"));
  EXPECT_THAT(edit(R"([Class("A",[Type("Object")],[Slot("hash")])])", "hash", "mash"),
              HasSubstr("would no longer override Object.hash"));
  EXPECT_THAT(edit(R"([Class("A",[],[Slot("m"),Body([],[Var("m")])]),)"
                   R"(Class("B",[Type("A")],[Slot("n")])])",
                   "m", "n"),
              HasSubstr("would come to override"));
}

TEST_F(EditingTest, LockRemembersThatAReferenceWasFaulty) {
  const Program program = classes_.Parse(R"([Class("A",[],[Slot("x")]),
      Class("B",[],[Slot("x"),Import(Type("A"),"x")])])");
  Budget budget;
  const LockResult locked = Lock(classes_.language(), program, budget);
  ASSERT_EQ(locked.references.size(), 2);
  EXPECT_EQ(locked.references[1].receiver, "_faulty");
  const Outcome outcome = Unlock(classes_.language(), program, locked.references, budget);
  EXPECT_THAT(outcome.refusals, IsEmpty());
  EXPECT_THAT(outcome.edits, IsEmpty());
}

TEST_F(EditingTest, LibraryDeclarationsAreTargetsAndAreReadOnlyIfTouched) {
  EXPECT_EQ(Unlocked(R"([Body(["hash"],[Var("hash"[[->Object.hash]])])])"),
            R"([Body(["hash"],[Of(Type("Object"),"hash")])])");
  EXPECT_THAT(library_->read, ::testing::Not(::testing::Contains("Unused")));
  EXPECT_THAT(classes_.Synthesize("[Body([],[[[->Object.hash]]])]").candidates[0],
              ElementsAre(R"(Of(Type("Object"),"hash"))"));
}

TEST_F(EditingTest, ResultsDoNotDependOnTheNumberOfThreads) {
  Program program = classes_.Parse(R"([Class("A",[],[Slot("x")])])");
  for (int file = 0; file < 12; ++file) {
    const std::string uses = Repeat(R"(Of(Type("A"),"x"),Var("y"),)", 300);
    program.files.push_back(
        {std::to_string(file), "[Body([\"y\"],[" + uses + "Var(\"z\")])]", true});
  }
  const auto lock_with = [&](uint32_t threads) {
    Budget budget({.threads = threads});
    std::vector<std::pair<Span, Target>> found;
    for (const Reference& reference : Lock(classes_.language(), program, budget).references) {
      found.emplace_back(reference.name, reference.target);
    }
    return std::pair(found, budget.steps());
  };
  const auto alone = lock_with(1);
  EXPECT_EQ(alone.first.size(), 12 * 901);
  EXPECT_TRUE(lock_with(4) == alone);
}

TEST(ManifestTest, FaultsAreNamed) {
  const auto fault = [](void (*change)(Manifest&)) -> std::string {
    Manifest manifest = ClassesManifest();
    change(manifest);
    try {
      const TermLanguage language(kClasses, manifest);
    } catch (const Error& error) {
      return error.kind() == ErrorKind::kBadSpec ? error.what() : "";
    }
    return "";
  };
  EXPECT_THAT(fault([](Manifest& m) { m.file_predicate = "absent"; }), HasSubstr("named absent"));
  EXPECT_THAT(fault([](Manifest& m) { m.file_predicate = "projectOk"; }), HasSubstr("must take"));
  EXPECT_THAT(fault([](Manifest& m) { m.always_checked_predicates = {"absent"}; }),
              HasSubstr("no predicate named absent"));
  EXPECT_THAT(fault([](Manifest& m) { m.qualifier_hints.followed = {"absent"}; }),
              HasSubstr("no label or relation named absent"));
  EXPECT_THAT(fault([](Manifest& m) { m.lazy_predicates = {"absent"}; }),
              HasSubstr("no predicate named absent"));
  EXPECT_THAT(fault([](Manifest& m) { m.reference_constructors = {"No"}; }),
              HasSubstr("No, which"));
  EXPECT_THAT(fault([](Manifest& m) { m.respellings[0].to = "Type(name)"; }),
              HasSubstr("does not fit the sort Exp"));
  EXPECT_THAT(fault([](Manifest& m) { m.respellings[0].to = "Of(other, name)"; }),
              HasSubstr("variables of `from`"));
  EXPECT_THAT(fault([](Manifest& m) { m.respellings[0].require = {"absent"}; }),
              HasSubstr("never sets"));
}

}  // namespace
}  // namespace refsynth
