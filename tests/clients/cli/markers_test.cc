#include "clients/cli/markers/markers.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "clients/cli/failure.h"
#include "clients/cli/markers/marking.h"
#include "engine/refactor/encoding.h"

namespace refsynth::cli {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Each lock as "name>target~receiver".
std::vector<std::string> LocksIn(const std::string& text, bool aterm = false) {
  const Unmarked unmarked({{"f", text, aterm}});
  const auto text_at = [&](Span span) {
    return unmarked.files()[0].bytes.substr(span.start, span.end - span.start);
  };
  std::vector<std::string> locks;
  unmarked.RejectDoubleLocks();
  std::vector<BrokenLock> broken;
  for (const Reference& lock : unmarked.References(broken)) {
    const std::string target = lock.target.name ? text_at(*lock.target.name) : lock.target.symbol;
    locks.push_back(text_at(lock.name) + ">" + target + "~" + lock.receiver);
  }
  return locks;
}

TEST(MarkersTest, AMarkerTakesTheNameJustBeforeIt) {
  EXPECT_THAT(LocksIn("é$_1[[@a]] p[[->a]].q[[->a~2]] x [[->a]] f().[[->a]] v[[[->a]]]"),
              ElementsAre("p>é$_1~", "q>é$_1~2", ">é$_1~", ">é$_1~", ">é$_1~"));
}

TEST(MarkersTest, InATermTextTheNameIsTheStringLiteral) {
  EXPECT_THAT(LocksIn(R"(P("a\"b\\"[[@d]], Id("x y"[[->d]]), [[[->d]]], Nil[[->d]]))", true),
              ElementsAre(R"("x y">"a\"b\\"~)", R"(>"a\"b\\"~)", R"(>"a\"b\\"~)"));
}

TEST(MarkersTest, OneNameMayDeclareAndRefer) {
  EXPECT_THAT(LocksIn("a[[@a]] b[[@b]][[->a]] c[[->b]][[@c]] d[[->c]]"),
              ElementsAre("b>a~", "c>b~", "d>c~"));
  EXPECT_THROW(LocksIn("a[[@a]] b[[->a]][[->a]]"), Failure);
}

// These spellings are stored in users' files.
TEST(MarkersTest, LibrarySymbolsAreSpelledReadablyAndSafely) {
  const std::vector<std::pair<UseLock, std::string>> cases = {
      {{.target = "lib:a.B$C#m(int,d.E[])", .receiver = "1"}, "[[->lib:a.B$C#m(int,d.E[])~1]]"},
      {{.target = "lib:x[]"}, "[[->lib:x[]]]"},
      {{.target = "lib:*/ \"é]]~%"}, "[[->lib:%2A/%20%22%C3%A9%5D%5D%7E%25]]"},
      {{.target = "lib"}, "[[->lib]]"},
  };
  for (const auto& [lock, text] : cases) {
    EXPECT_EQ(Spell(lock), text);
    const Unmarked unmarked({{"f", text}});
    EXPECT_THAT(unmarked.locks().uses, ElementsAre(lock));
    EXPECT_FALSE(unmarked.is_complete());
  }
}

// So are these.
TEST(MarkersTest, EveryFieldOfALockHasAnAttribute) {
  const DeclarationLock declaration{.id = "d",
                                    .spelling = "é",
                                    .owner = "o",
                                    .supertypes = {"s", "lib:a.B"},
                                    .joins = {{"m", "lib:a.B#m()"}},
                                    .faulty = true,
                                    .looked_up = true,
                                    .misfiled = true};
  const UseLock call{.kind = UseLock::Kind::kCall,
                     .instance = "i",
                     .site = "lib:a.B",
                     .signature = "s",
                     .dispatch = UseLock::Dispatch::kDirect,
                     .manner = "early_raw",
                     .namesakes = 2,
                     .faulty = true};
  const std::string text =
      "[[@d~was=c3a9~in=o~is=s~is=:a.B~join=m~over=:a.B#m()~had=error~had=lookup~had=misfiling]]"
      "[[->?~as=call~this=i~on=:a.B~sig=s~by=direct~manner=early_raw~namesakes=2~had=error]]";
  EXPECT_EQ(Spell(declaration) + Spell(call), text);
  const Unmarked unmarked({{"f", text}});
  EXPECT_THAT(unmarked.locks().declarations, ElementsAre(declaration));
  EXPECT_THAT(unmarked.locks().uses, ElementsAre(call));
  EXPECT_TRUE(unmarked.is_complete());
}

TEST(MarkersTest, IncompleteMarkersAreText) {
  const std::string text =
      "[[@]] [[@a b]] [[->a] [[->lib:]] [[->lib:%4]] [[ @a]] [[@a~was=x]] [[->a~b=c]] [[";
  EXPECT_EQ(Unmarked({{"f", text}}).files()[0].bytes, text);
  EXPECT_FALSE(HasMarkers({"f", text}));
}

TEST(MarkersTest, DeletedAndCopiedDeclarationsAreNamed) {
  const Unmarked unmarked({{"f", "a[[@twice]] [[@bare]] u[[->gone]] v[[->twice]] w[[->bare]]"},
                           {"g", "b[[@twice]] c[[@unused]] d[[@unused]]"}});
  std::vector<BrokenLock> broken;
  EXPECT_EQ(unmarked.References(broken).size(), 3);
  ASSERT_EQ(broken.size(), 3);
  EXPECT_THAT(broken[0].message, HasSubstr("gone was deleted"));
  EXPECT_THAT(broken[1].message, HasSubstr("twice was copied"));
  EXPECT_THAT(broken[1].copies, ElementsAre(Span{0, 0, 1}, Span{1, 0, 1}));
  EXPECT_THAT(broken[2].message, HasSubstr("bare was deleted"));
}

TEST(MarkersTest, MarkingEscapesLookalikesAndLeavesWhatItCannotDelimit) {
  const std::vector<SourceFile> files = {{"f", "a b '[[@d1]]'"}, {"g", "b a ?? c"}};
  const Marking marking =
      Mark(files, {.declarations = {{{0, 0, 1}, "d1"}, {{1, 0, 1}, "d2"}},
                   .uses = {{.token = {0, 2, 3}, .target = "d2"},
                            {.token = {1, 0, 1}, .target = "lib:p.B", .receiver = "2"},
                            {.token = {1, 2, 3}, .target = "d1"},
                            {.token = {1, 4, 6}, .target = "d1"},
                            {.token = {1, 7, 8}}}});
  EXPECT_EQ(Apply(files[0].bytes, marking.insertions[0]), "a[[@d1]] b[[->d2]] '[[!@d1]]'");
  EXPECT_EQ(Apply(files[1].bytes, marking.insertions[1]),
            "b[[@d2]][[->lib:p.B~2]] a[[->d1]] ?? c[[->?]]");
  EXPECT_THAT(marking.unmarked, ElementsAre(Span{1, 4, 6}));
}

TEST(MarkersTest, EditsSwallowTheMarkersInsideThem) {
  const std::string marked = "d[[@d]] a[[->d]].b[[->d]]+[[->d]];";
  const Unmarked unmarked({{"f", marked}});
  ASSERT_EQ(unmarked.files()[0].bytes, "d a.b+;");
  EXPECT_EQ(Apply(marked, unmarked.Unmark(0, {{{2, 5}, "X"}, {{6, 6}, "Y"}})), "d X+Y;");
  EXPECT_EQ(Apply(marked, unmarked.Unmark(0, {{{1, 1}, "1"}, {{1, 2}, "2"}, {{3, 3}, "3"}})),
            "d12a3.b+;");
}

TEST(MarkersTest, MarkingThenUnmarkingGivesTheSameBytesAndLocks) {
  const std::vector<std::string> gaps = {"[", "[[", "]]",  "!",   "@", "->",
                                         " ", "\r", "[[@", "[[!", "~", "[[->"};
  const std::vector<std::string> names = {"d1", "é", "lib"};
  std::mt19937 random(1);
  for (int round = 0; round < 1000; ++round) {
    const std::vector<std::string> forms = {"", "\xEF\xBB\xBF", "\xE9 ", "\xFF\xFE", "\xFE\xFF"};
    SourceFile file{"f", forms[round % forms.size()]};
    const DecodedText form(file.bytes);
    Locks locks;
    for (int i = 0; i < 6; ++i) {
      for (auto n = 1 + random() % 3; n > 0; --n) {
        file.bytes += *form.Encode(gaps[random() % gaps.size()]);
      }
      const auto start = static_cast<uint32_t>(file.bytes.size());
      file.bytes += *form.Encode(names[random() % names.size()]);
      const Span name{0, start, static_cast<uint32_t>(file.bytes.size())};
      if (i % 2 == 0) locks.declarations.push_back({name, std::to_string(i), "é"});
      if (random() % 2 == 0) {
        locks.uses.push_back({.token = name, .target = i == 0 ? "lib:a[]" : "0", .receiver = "r"});
      }
    }
    const Unmarked unmarked({{"f", Apply(file.bytes, Mark({file}, locks).insertions[0])}});
    ASSERT_EQ(unmarked.files()[0].bytes, file.bytes);
    EXPECT_EQ(unmarked.locks().declarations, locks.declarations) << file.bytes;
    EXPECT_EQ(unmarked.locks().uses, locks.uses) << file.bytes;
  }
}

}  // namespace
}  // namespace refsynth::cli
