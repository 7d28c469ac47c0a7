#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>

#include "engine/term/error.h"
#include "service/cache/library_cache.h"
#include "service/cache/once_cache.h"
#include "service/cache/spec_cache.h"
#include "service/failure.h"
#include "service/packs/digest.h"
#include "tests/service/support.h"

namespace refsynth::service {
namespace {

using testing::HasSubstr;

v1::ErrorKind KindThrownBy(const std::function<void()>& action) {
  try {
    action();
  } catch (const Failure& failure) {
    return failure.detail().kind();
  }
  return v1::ERROR_KIND_UNSPECIFIED;
}

TEST(OnceCacheTest, MakesOnceForAllAndLetsAWaiterLeave) {
  std::atomic<int> runs = 0;
  std::atomic<bool> may_finish = false;
  const auto make = [&] {
    ++runs;
    Eventually([&] { return may_finish.load(); });
    return 7;
  };
  OnceCache<int> cache(1);
  const auto first = cache.Request("key", make);
  const auto second = cache.Request("key", make);

  Budget cancelled;
  cancelled.Cancel();
  EXPECT_THROW(cache.Await(first, cancelled), Error);
  may_finish = true;
  EXPECT_EQ(cache.Await(second, Budget()), 7);
  EXPECT_EQ(runs, 1);
}

TEST(OnceCacheTest, EvictsTheLeastRecentlyUsed) {
  OnceCache<int> cache(2);
  const auto is_cached = [&](const char* key) {
    return cache.Request(key, [] { return 0; }).was_cached;
  };
  for (const char* key : {"a", "b", "a", "c"}) is_cached(key);
  EXPECT_TRUE(is_cached("a"));
  EXPECT_FALSE(is_cached("b"));
}

TEST(OnceCacheTest, ForgetsAFailure) {
  OnceCache<int> cache(2);
  const auto failing = cache.Request("key", []() -> int { throw std::runtime_error("no"); });
  EXPECT_THROW(cache.Await(failing, Budget()), std::runtime_error);
  EXPECT_EQ(cache.Await(cache.Request("key", [] { return 1; }), Budget()), 1);
}

class SpecCacheTest : public testing::Test {
 protected:
  void WritePack(const std::string& folder, const std::string& id, const std::string& rules) {
    root_.Write(folder + "/pack.textproto",
                "id: '" + id + "' main_module: 'm' program_predicate: 'ok'");
    root_.Write(folder + "/m.stx", "module m rules ok : string " + rules);
  }
  static std::shared_ptr<const Language> Compile(SpecCache& cache, const std::string& spec) {
    return cache.Await(cache.StartCompiling(cache.Find(spec)), Budget());
  }

  ScratchFolder root_;
};

TEST_F(SpecCacheTest, FollowsAChangedFolderByDigest) {
  WritePack("deep/p", "p", "ok(_).");
  SpecCache cache({root_.path()}, 4);
  const std::string pinned = "p@" + cache.Find("p")->digest;
  const auto old_language = Compile(cache, pinned);
  EXPECT_TRUE(cache.Refresh().empty());
  EXPECT_EQ(Compile(cache, pinned.substr(0, 10)), old_language);

  WritePack("deep/p", "p", "ok(\"x\").");
  EXPECT_EQ(cache.Refresh().size(), 1);
  EXPECT_NE(Compile(cache, "p"), old_language);
  EXPECT_EQ(KindThrownBy([&] { cache.Find(pinned); }), v1::ERROR_KIND_DIGEST_MISMATCH);

  WritePack("deep/p", "p", "ok(_).");
  cache.Refresh();
  EXPECT_EQ(Compile(cache, pinned), old_language);

  std::filesystem::remove_all(root_.path() + "/deep");
  cache.Refresh();
  EXPECT_EQ(KindThrownBy([&] { cache.Find("p"); }), v1::ERROR_KIND_UNKNOWN_SPEC);
}

TEST_F(SpecCacheTest, ABrokenPackFailsAlone) {
  WritePack("good", "good", "ok(_).");
  WritePack("rules", "rules", "ok(_) :- missing().");
  WritePack("twin1", "twin", "ok(_).");
  WritePack("twin2", "twin", "ok(\"x\").");
  root_.Write("manifest/pack.textproto", "\n  colour: 'red'");
  root_.Write("lm/pack.textproto", "???");
  SpecCache cache({root_.path()}, 4);

  for (const char* broken : {"rules", "twin", "manifest"}) {
    EXPECT_EQ(KindThrownBy([&] { Compile(cache, broken); }), v1::ERROR_KIND_BAD_SPEC) << broken;
  }
  EXPECT_THAT(cache.catalog()->at("manifest")->error, HasSubstr("manifest/pack.textproto:2:"));
  EXPECT_NE(Compile(cache, "good"), nullptr);
  EXPECT_EQ(cache.Find("lm")->folder, "");
}

TEST_F(SpecCacheTest, ASpecIdIsNoPath) {
  WritePack("served/a", "a", "ok(_).");
  WritePack("private", "private", "ok(_).");
  const SpecCache cache({root_.path() + "/served"}, 4);
  for (const std::string& spec : {std::string("../private"), root_.path() + "/private"}) {
    EXPECT_EQ(KindThrownBy([&] { cache.Find(spec); }), v1::ERROR_KIND_UNKNOWN_SPEC);
  }
}

TEST_F(SpecCacheTest, ReadsAKubernetesVolume) {
  WritePack("..2031_01_01", "p", "ok(_).");
  const std::filesystem::path root = root_.path();
  std::filesystem::create_symlink("..2031_01_01", root / "..data");
  std::filesystem::create_symlink("..data/pack.textproto", root / "pack.textproto");
  std::filesystem::create_symlink("..data/m.stx", root / "m.stx");
  std::filesystem::create_symlink(".", root / "cycle");
  EXPECT_THAT(FindPackFolders(root), testing::ElementsAre(root_.path()));
  SpecCache cache({root}, 4);
  EXPECT_NE(Compile(cache, "p"), nullptr);
}

TEST(LibraryCacheTest, TakesADigestOnlyWhileItHoldsTheContent) {
  std::vector<std::string> opened;
  languages::BuiltinPack builtin{.name = "test"};
  builtin.plugin.open_library = [&](const auto& received, const Budget&) {
    opened.push_back(*received.apis.at(0));
    return nullptr;
  };
  const Pack pack{.front_end = &builtin, .plugin = &builtin.plugin};
  Metrics metrics;
  LibraryCache cache(/*api_bytes=*/3000, metrics);
  const auto open = [&](const std::string& api, bool by_digest) {
    v1::Program program;
    by_digest ? program.add_apis()->set_digest(Sha256(api)) : program.add_apis()->set_content(api);
    return KindThrownBy([&] { cache.Open(pack, program, Budget()); });
  };
  const std::string first(2000, 'a');
  const std::string second(2000, 'b');

  EXPECT_EQ(open(first, true), v1::ERROR_KIND_API_NOT_CACHED);
  EXPECT_EQ(open(first, false), v1::ERROR_KIND_UNSPECIFIED);
  EXPECT_EQ(open(first, true), v1::ERROR_KIND_UNSPECIFIED);
  EXPECT_EQ(open(second, false), v1::ERROR_KIND_UNSPECIFIED);
  EXPECT_EQ(open(first, true), v1::ERROR_KIND_API_NOT_CACHED);
  EXPECT_THAT(opened, testing::ElementsAre(first, second));
}

TEST(LibraryCacheTest, OpensALibraryForEachSetOfClassPaths) {
  using ClassPaths = std::vector<std::vector<uint32_t>>;
  std::vector<ClassPaths> opened;
  languages::BuiltinPack builtin{.name = "test"};
  builtin.plugin.open_library = [&](const auto& received, const Budget&) {
    opened.push_back(received.class_paths);
    return nullptr;
  };
  const Pack pack{.front_end = &builtin, .plugin = &builtin.plugin};
  Metrics metrics;
  LibraryCache cache(/*api_bytes=*/3000, metrics);
  const auto open = [&](const ClassPaths& class_paths) {
    v1::Program program;
    for (const char* api : {"a", "b"}) program.add_apis()->set_content(api);
    for (const auto& apis : class_paths) {
      program.add_modules()->mutable_apis()->Add(apis.begin(), apis.end());
    }
    return KindThrownBy([&] { cache.Open(pack, program, Budget()); });
  };
  const std::vector<ClassPaths> different = {{}, {{}}, {{0, 1}}, {{1, 0}}, {{0}, {1}}};

  for (int round = 0; round < 2; ++round) {
    for (const ClassPaths& paths : different) EXPECT_EQ(open(paths), v1::ERROR_KIND_UNSPECIFIED);
  }
  EXPECT_EQ(open({{0}, {2}}), v1::ERROR_KIND_BAD_INPUT);
  EXPECT_EQ(opened, different);
}

}  // namespace
}  // namespace refsynth::service
