#include "clients/cli/markers/markers.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "clients/cli/failure.h"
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
  for (const Reference& lock : unmarked.locks()) {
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
  const std::vector<std::pair<Marker, std::string>> cases = {
      {{Marker::Kind::kLibraryLock, "a.B$C#m(int,d.E[])", "1"}, "[[->lib:a.B$C#m(int,d.E[])~1]]"},
      {{Marker::Kind::kLibraryLock, "x[]", ""}, "[[->lib:x[]]]"},
      {{Marker::Kind::kLibraryLock, "*/ \"é]]~%", ""}, "[[->lib:%2A/%20%22%C3%A9%5D%5D%7E%25]]"},
      {{Marker::Kind::kLock, "lib", ""}, "[[->lib]]"},
  };
  for (const auto& [marker, text] : cases) {
    EXPECT_EQ(Spell(marker), text);
    EXPECT_EQ(FindOpenings(text).at(0).marker, marker);
  }
}

TEST(MarkersTest, IncompleteMarkersAreText) {
  const std::string text = "[[@]] [[@a b]] [[->a] [[->lib:]] [[->lib:%4]] [[ @a]] [[";
  EXPECT_EQ(Unmarked({{"f", text}}).files()[0].bytes, text);
  EXPECT_FALSE(HasMarkers({"f", text}));
}

TEST(MarkersTest, DeletedAndCopiedDeclarationsAreNamed) {
  const Unmarked unmarked({{"f", "a[[@twice]] [[@bare]] u[[->gone]] v[[->twice]] w[[->bare]]"},
                           {"g", "b[[@twice]] c[[@unused]] d[[@unused]]"}});
  ASSERT_EQ(unmarked.broken().size(), 3);
  EXPECT_THAT(unmarked.broken()[0].message, HasSubstr("gone was deleted"));
  EXPECT_THAT(unmarked.broken()[1].message, HasSubstr("twice was copied"));
  EXPECT_THAT(unmarked.broken()[1].copies, ElementsAre(Span{0, 0, 1}, Span{1, 0, 1}));
  EXPECT_THAT(unmarked.broken()[2].message, HasSubstr("bare was deleted"));
}

TEST(MarkersTest, MarkingNumbersAcrossFilesAndLeavesUnknownNames) {
  const std::vector<SourceFile> files = {{"f", "a b '[[@d1]]'"}, {"g", "b a ?? c"}};
  const Marking marking = Mark(files, {{{0, 2, 3}, {Span{1, 0, 1}}},
                                       {{1, 0, 1}, {.symbol = "p.B"}, "2"},
                                       {{1, 2, 3}, {Span{0, 0, 1}}},
                                       {{1, 4, 6}, {Span{0, 0, 1}}},
                                       {{1, 7, 8}, {}}});
  EXPECT_EQ(Apply(files[0].bytes, marking.insertions[0]), "a[[@d1]] b[[->d2]] '[[!@d1]]'");
  EXPECT_EQ(Apply(files[1].bytes, marking.insertions[1]), "b[[@d2]][[->lib:p.B~2]] a[[->d1]] ?? c");
  EXPECT_THAT(marking.unmarked, ElementsAre(Span{1, 4, 6}, Span{1, 7, 8}));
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
    std::vector<Reference> references;
    for (int i = 0; i < 6; ++i) {
      for (auto n = 1 + random() % 3; n > 0; --n) {
        file.bytes += *form.Encode(gaps[random() % gaps.size()]);
      }
      const auto start = static_cast<uint32_t>(file.bytes.size());
      file.bytes += *form.Encode(names[random() % names.size()]);
      const Span name{0, start, static_cast<uint32_t>(file.bytes.size())};
      if (references.empty()) references.push_back({name, {.symbol = "a[]"}});
      if (i > 0 && random() % 2 == 0) references.push_back({name, {references.back().name}, "r"});
    }
    const Unmarked unmarked({{"f", Apply(file.bytes, Mark({file}, references).insertions[0])}});
    ASSERT_EQ(unmarked.files()[0].bytes, file.bytes);
    ASSERT_EQ(unmarked.locks().size(), references.size()) << file.bytes;
    for (size_t i = 0; i < references.size(); ++i) {
      EXPECT_EQ(unmarked.locks()[i].name, references[i].name);
      EXPECT_EQ(unmarked.locks()[i].target, references[i].target);
      EXPECT_EQ(unmarked.locks()[i].receiver, references[i].receiver);
    }
  }
}

}  // namespace
}  // namespace refsynth::cli
