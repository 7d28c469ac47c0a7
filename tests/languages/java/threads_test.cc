// Check and Lock give the same whatever the number of threads.
#include <gmock/gmock.h>

#include <string>
#include <tuple>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/substitute.h"
#include "engine/term/error.h"
#include "tests/languages/java/java.h"

namespace refsynth {
namespace {

// Large enough to be shared out. Each class uses and overrides members of files far from its own.
Program ManyFiles(const std::string& more_members) {
  constexpr int kFiles = 48;
  std::string text = absl::StrCat("--- Root.java\nclass Root { int size; int get() { return 0; } ",
                                  more_members, " }\ninterface Getter { int get(); }\n");
  for (int file = 0; file < kFiles; ++file) {
    absl::SubstituteAndAppend(&text, "--- C$0.java\n$1 class C$0 extends $2 {\n", file,
                              file % 11 == 0 ? "import gone.Away;" : "",
                              file == 0 ? "Root" : absl::StrCat("C", file / 2));
    absl::StrAppend(&text, "public int get() { return size; }\n");
    for (int method = 0; method < 40; ++method) {
      absl::SubstituteAndAppend(&text, "int m$0(C$1 it) { return it.m$2(null) + it.size; }\n",
                                file * 100 + method, (file + 17) % kFiles,
                                (file + 17) % kFiles * 100 + method);
    }
    absl::SubstituteAndAppend(&text, "}\nclass Join$0 extends C$1 implements Getter {}\n", file,
                              (file + 9) % kFiles);
  }
  return Java().Unmark(text).program;
}

struct Results {
  std::vector<std::tuple<Span, Target, std::string>> references;
  std::vector<std::tuple<std::optional<Span>, std::string>> diagnostics;
  std::vector<Span> missing;
  uint64_t steps = 0;
};

Results ResultsOn(uint32_t threads, const Program& program) {
  Budget budget({.threads = threads});
  Results results;
  for (const Reference& use : Lock(Java().language(), program, budget).references)
    results.references.emplace_back(use.name, use.target, use.receiver);
  std::vector<Missing> missing;
  const CheckResult checked = Check(Java().language(), program, {.missing = &missing}, budget);
  for (const Diagnostic& message : checked.diagnostics)
    results.diagnostics.emplace_back(message.span, message.message);
  for (const Missing& one : missing) results.missing.push_back(one.span);
  results.steps = budget.steps();
  return results;
}

class JavaThreads : public testing::TestWithParam<const char*> {};

TEST_P(JavaThreads, ChangeNoResult) {
  const Program program = ManyFiles(GetParam());
  const Results alone = ResultsOn(1, program);
  const Results shared = ResultsOn(3, program);
  ASSERT_GT(shared.steps, alone.steps) << "the work was not shared out";
  ASSERT_FALSE(alone.missing.empty());
  EXPECT_TRUE(shared.references == alone.references);
  EXPECT_EQ(shared.diagnostics, alone.diagnostics);
  EXPECT_EQ(shared.missing, alone.missing);
}

INSTANTIATE_TEST_SUITE_P(WithErrors, JavaThreads,
                         testing::Values("", "Lost inHeader(Lost lost) { return inBody; }",
                                         "int size;"));

TEST(JavaThreadLimits, HoldForTheHelpersToo) {
  const Program program = ManyFiles("");
  for (Limits limits : {Limits{.steps = 300'000}, Limits{.memory_bytes = size_t{6} << 20}}) {
    limits.threads = 3;
    Budget budget(limits);
    EXPECT_THROW(Lock(Java().language(), program, budget), Error);
  }
}

}  // namespace
}  // namespace refsynth
