// Walking, diffs and writing, in a scratch folder.
#include "clients/cli/files/files.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include "clients/cli/commands/renamings.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/lines.h"
#include "clients/cli/files/write.h"
#include "clients/cli/output/diff.h"

namespace refsynth::cli {
namespace {

namespace fs = std::filesystem;
using std::string_literals::operator""s;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using Contents = std::map<std::string, std::string>;

class ScratchTest : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string name = ::testing::TempDir() + "refsynth-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder_ = name;
    fs::current_path(folder_);
  }
  void TearDown() override {
    fs::current_path("/");
    fs::remove_all(folder_);
  }

  static std::vector<SourceFile> Create(const Contents& contents) {
    std::vector<SourceFile> files;
    for (const auto& [name, bytes] : contents) {
      fs::create_directories(fs::absolute(name).parent_path());
      std::ofstream(name, std::ios::binary) << bytes;
      files.push_back({name, bytes});
    }
    return files;
  }

  static Contents Everything() {
    Contents contents;
    for (const std::string& name : FilesBelow(".")) contents[name] = ReadFile(name);
    return contents;
  }

  static int GitApply(const std::string& diff) {
    FILE* git = popen("git apply --whitespace=nowarn", "w");
    std::fwrite(diff.data(), 1, diff.size(), git);
    return pclose(git);
  }

  fs::path folder_;
};

TEST_F(ScratchTest, WalkingSkipsLinksAndGit) {
  Create({{"b/x", ""}, {"a", ""}, {".git/y", ""}, {"b/.git/z", ""}});
  fs::create_directory_symlink(".", "b/loop");
  fs::create_symlink("a", "link");
  EXPECT_THAT(FilesBelow("."), ElementsAre("a", "b/x"));
  EXPECT_THAT(FilesBelow("b/"), ElementsAre("b/x"));
}

TEST_F(ScratchTest, PathsAreComparedByWholeNames) {
  Create({{"a/mark", ""}, {"a/b/c", ""}});
  EXPECT_TRUE(IsAtOrBelow("/a/b", "/a") && IsAtOrBelow("/a", "/a") && IsAtOrBelow("/a", "/"));
  EXPECT_FALSE(IsAtOrBelow("/ab", "/a"));
  EXPECT_EQ(RealPath("a/absent/"), RealPath("a/absent"));
  EXPECT_EQ(NearestFolderWith("mark", RealPath("a/b/c")), RealPath("a"));
  EXPECT_EQ(NameFromHere(RealPath("a/b/c")), "a/b/c");
}

TEST(DiffTest, ShowsChangedLinesInContext) {
  EXPECT_EQ(Diff("1\n2\n3\n4\n5\n6", {{{8, 10}, ""}, {{11, 11}, "!"}}, "f", "f"),
            "diff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -2,5 +2,4 @@\n 2\n 3\n 4\n-5\n-6\n"
            "\\ No newline at end of file\n+6!\n\\ No newline at end of file\n");
  EXPECT_EQ(Diff("a\n", {{{0, 1}, "a"}}, "f", "f"), "");
}

TEST_F(ScratchTest, GitAppliesRandomDiffs) {
  const std::vector<std::string> pieces = {"a", "b", "\n", "\n", "\r\n", "\r", "\0"s, "\xE9", "--"};
  const std::vector<std::string> names = {"plain", "with space", "q\"uo\\te", "new\nline", "é"};
  std::mt19937 random(3);
  const auto text = [&](size_t most) {
    std::string result;
    for (auto n = random() % (most + 1); n > 0; --n) result += pieces[random() % pieces.size()];
    return result;
  };
  std::string diff;
  Contents expected;
  for (int i = 0; i < 400; ++i) {
    const std::string name = names[i % names.size()] + std::to_string(i);
    const std::string new_name = i % 7 == 0 ? name + " moved" : name;
    const std::string bytes = text(i % 2 == 0 ? 6 : 120);
    std::vector<Replacement> replacements;
    for (uint32_t at = random() % 4; at <= bytes.size(); at += random() % (i % 3 == 0 ? 60 : 9)) {
      const uint32_t end = std::min<uint32_t>(at + random() % 4, bytes.size());
      replacements.push_back({{at, end}, text(2)});
      at = end;
    }
    Create({{name, bytes}});
    diff += Diff(bytes, replacements, name, new_name);
    expected[new_name] = Apply(bytes, replacements);
  }
  ASSERT_EQ(GitApply(diff), 0);
  EXPECT_EQ(Everything(), expected);
}

TEST_F(ScratchTest, GitAppliesASwapOfTwoFiles) {
  Create({{"A", "A 1\n"}, {"B", "B 2\n"}});
  ASSERT_EQ(
      GitApply(Diff("A 1\n", {{{0, 1}, "B"}}, "A", "B") + Diff("B 2\n", {{{0, 1}, "A"}}, "B", "A")),
      0);
  EXPECT_EQ(Everything(), (Contents{{"A", "A 2\n"}, {"B", "B 1\n"}}));
}

// Below the top, git silently skips a path that is relative to the current folder.
TEST_F(ScratchTest, PathsInDiffsStartAtTheTopOfTheWorkTree) {
  Create({{"top/.git", ""}, {"top/sub/f", ""}});
  fs::current_path("top/sub");
  EXPECT_EQ(PathInDiff("./f"), "sub/f");
  EXPECT_EQ(PathInDiff(folder_ / "top/g"), "g");
}

TEST_F(ScratchTest, WritingKeepsModesAndLinks) {
  Create({{"real", "old"}});
  fs::permissions("real", static_cast<fs::perms>(0750));
  fs::create_symlink("real", "link");
  WriteChanges({{"link", "old"}}, {{0, {{{0, 3}, "new"}}}});
  EXPECT_EQ(Everything(), (Contents{{"real", "new"}}));
  EXPECT_TRUE(fs::is_symlink("link"));
  EXPECT_EQ(fs::status("real").permissions(), static_cast<fs::perms>(0750));
}

TEST_F(ScratchTest, FilesMoveAllAtOnce) {
  const auto files = Create({{"a", "1"}, {"b", "2"}, {"c", "3"}});
  WriteChanges(files, {{0, {}, "b"}, {1, {}, "a"}, {2, {{{1, 1}, "!"}}, "d"}});
  EXPECT_EQ(Everything(), (Contents{{"a", "2"}, {"b", "1"}, {"d", "3!"}}));
}

TEST_F(ScratchTest, NoFileMovesOntoAnother) {
  const auto files = Create({{"a", "1"}});
  Create({{"b", "2"}});
  EXPECT_THAT(
      [&] {
        WriteChanges(files, {{0, {}, "b"}});
      },
      ThrowsMessage<Failure>(HasSubstr("b exists")));
  EXPECT_EQ(Everything(), (Contents{{"a", "1"}, {"b", "2"}}));
}

TEST_F(ScratchTest, AFileThatChangedMeanwhileStopsAllWriting) {
  const auto files = Create({{"a", "1"}, {"b", "2"}});
  Create({{"b", "3"}});
  const std::vector<FileChange> changes = {{0, {{{0, 1}, "x"}}}};
  EXPECT_THAT([&] { WriteChanges(files, changes); },
              ThrowsMessage<Failure>(HasSubstr("b changed while")));
  EXPECT_EQ(Everything(), (Contents{{"a", "1"}, {"b", "3"}}));
}

TEST_F(ScratchTest, AFullDiskStopsAllWriting) {
  const auto files = Create({{"a", "1"}, {"b", "2"}});
  const std::vector<FileChange> changes = {{0, {{{0, 1}, "x"}}},
                                           {1, {{{0, 1}, std::string(9000, 'y')}}}};
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{4096, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  std::string message;
  try {
    WriteChanges(files, changes);
  } catch (const Failure& failure) {
    message = failure.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(message, HasSubstr("no file was changed"));
  EXPECT_EQ(Everything(), (Contents{{"a", "1"}, {"b", "2"}}));
}

TEST_F(ScratchTest, AFailureHalfwayPutsTheFilesBack) {
  const auto files = Create({{"a", "1"}, {"b", "2"}, {"c", "3"}});
  const std::vector<FileChange> changes = {
      {0, {{{0, 1}, "x"}}}, {1, {}, "moved"}, {2, {}, std::string(300, 'n')}};
  EXPECT_THAT([&] { WriteChanges(files, changes); },
              ThrowsMessage<Failure>(HasSubstr("cannot replace")));
  EXPECT_EQ(Everything(), (Contents{{"a", "1"}, {"b", "2"}, {"c", "3"}}));
}

TEST_F(ScratchTest, PositionsCountCharactersAndAnyLineEnd) {
  const auto files = Create({{"a:b c", "\xEF\xBB\xBFx\r\né\ty\rz"}});
  Create({{"batch", "# swaps\r\n./a:b c:2:3  p\r\n\r\na:b c:3:1\tq\r\n"}});
  Options options{.at = {"a:b c:1:1"}, .to = {"o"}, .batch = "batch"};
  std::vector<std::pair<uint32_t, std::string>> found;
  for (const Renaming& renaming : ReadRenamings(options, files)) {
    found.emplace_back(renaming.offset, renaming.new_name);
  }
  EXPECT_THAT(found, ElementsAre(std::pair(3, "o"), std::pair(9, "p"), std::pair(11, "q")));
  for (const char* at : {"a:b c:1:2", "a:b c:4:1", "a:b c:0:1", "a:b c:1", "other:1:1"}) {
    options.at = {at};
    EXPECT_THROW(ReadRenamings(options, files), Failure) << at;
  }
}

TEST(LinesTest, AnExcerptIsShortAndCannotSteerTheTerminal) {
  const Lines lines({"f", "first\n\té\x1b[2J name" + std::string(200, '.')});
  const Excerpt excerpt = lines.ExcerptOf({14, 18});
  EXPECT_EQ(excerpt.text, "    é\\x1b[2J name" + std::string(69, '.'));
  EXPECT_EQ(excerpt.carets, "             ^^^^");
}

}  // namespace
}  // namespace refsynth::cli
