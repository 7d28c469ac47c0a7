#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "engine/term/error.h"
#include "languages/java/library/api.h"
#include "languages/java/library/api_cache.h"
#include "languages/java/library/class_library.h"
#include "languages/java/library/platform_api.h"

namespace refsynth::languages::java {
namespace {

using Bytes = std::shared_ptr<const std::string>;

Bytes Share(std::string bytes) { return std::make_shared<const std::string>(std::move(bytes)); }

// Of one generic class with one field.
Bytes ApiWith(const std::string& name, const std::string& field) {
  ApiWriter writer;
  writer.Add({.flags = kAccPublic,
              .name = name,
              .signature = "<T:Ljava/lang/Object;>Ljava/lang/Object;",
              .supertypes = {"java/lang/Object"},
              .fields = {{.flags = kAccPublic, .name = field, .descriptor = "I"}}});
  return Share(writer.Finish());
}

class LibraryTest : public testing::Test {
 protected:
  std::vector<std::string> TextsIn(const std::string& scope, std::string_view relation,
                                   std::string_view name, NodeKind kind) const {
    Tree data;
    library_->Data(scope, relation, name, data);
    std::vector<std::string> texts;
    for (NodeId node = 0; node < data.size(); ++node) {
      if (data[node].kind == kind) texts.emplace_back(data.Text(node));
    }
    return texts;
  }

  // Its own, and then its type variables'.
  std::vector<std::string> ScopesOfClass(size_t module, std::string_view name) const {
    return TextsIn(library_->RootOf(module), "class", name, NodeKind::kLibraryScope);
  }

  bool SeesField(size_t module, std::string_view name) const {
    return !TextsIn(ScopesOfClass(module, "p.A").at(0), "field", name, NodeKind::kApply).empty();
  }

  std::shared_ptr<const Library> library_ =
      OpenClassLibrary({{ApiWith("p/A", "old"), ApiWith("p/A", "young"), ApiWith("q/B", "b")},
                        {{0}, {1, 2}, {0}, {}, {1, 0}}},
                       Budget());
};

TEST_F(LibraryTest, AModuleSeesOnlyItsClassPathInItsOrder) {
  EXPECT_TRUE(SeesField(0, "old") && !SeesField(0, "young"));
  EXPECT_TRUE(SeesField(4, "young") && !SeesField(4, "old"));
  EXPECT_THAT(ScopesOfClass(0, "q.B"), testing::IsEmpty());
  EXPECT_THAT(ScopesOfClass(3, "p.A"), testing::IsEmpty());
  EXPECT_THAT(TextsIn(library_->RootOf(0), "package", "q", NodeKind::kLibraryScope),
              testing::IsEmpty());
  for (const std::string& root : {std::string(), library_->RootOf(1)}) {
    EXPECT_TRUE(library_->IsRoot(root));
    EXPECT_FALSE(library_->IsRoot(TextsIn(root, "package", "q", NodeKind::kLibraryScope).at(0)));
  }
}

TEST_F(LibraryTest, ModulesShareTheJdkAndEqualClassPaths) {
  EXPECT_EQ(library_->RootOf(0), library_->RootOf(2));
  EXPECT_NE(ScopesOfClass(0, "p.A").at(1), ScopesOfClass(1, "p.A").at(1));
  ASSERT_EQ(ScopesOfClass(0, "java.util.Map").size(), 3);
  for (size_t module = 1; module < 5; ++module) {
    EXPECT_EQ(ScopesOfClass(module, "java.util.Map"), ScopesOfClass(0, "java.util.Map"));
  }
  EXPECT_EQ(library_->Edges(ScopesOfClass(1, "q.B")[0]).at(0).target,
            ScopesOfClass(0, "java.lang.Object").at(0));
}

TEST_F(LibraryTest, KnowsTheSymbolsOfEveryVersionOfAClass) {
  EXPECT_EQ(library_->NameOf("p.A#old"), "old");
  EXPECT_EQ(library_->NameOf("p.A#young"), "young");
  EXPECT_EQ(library_->NameOf("p.A#b"), std::nullopt);
}

TEST_F(LibraryTest, LendsAnEnumItsImplicitMethods) {
  for (const std::string method : {"#values()", "#valueOf(java.lang.String)"}) {
    EXPECT_EQ(library_->AsMemberOf("java.lang.Enum" + method, "p.Outer$A"), "p.Outer.A" + method);
    EXPECT_EQ(library_->Inherited("p.Outer.A" + method), "java.lang.Enum" + method);
    EXPECT_EQ(library_->NameOf("p.Outer.A" + method), std::nullopt);
    EXPECT_EQ(library_->Inherited("p.A" + method), std::nullopt);
  }
  EXPECT_EQ(library_->AsMemberOf("java.util.Map#values()", "p.E"), "java.util.Map#values()");
}

TEST_F(LibraryTest, GuessesThePackageOfAnImport) {
  for (const char* name : {"a.b.C", "a.b.*", "a.b.C.D", "a.b.C.*", "a.b.C.m", "a.b.c"}) {
    EXPECT_EQ(library_->PackageOf(name), "a.b") << name;
  }
  for (const char* name : {"", "a", "C.D"}) EXPECT_EQ(library_->PackageOf(name), "") << name;
}

TEST(PlatformTest, ReplacesTheInstalledJdkAndComesFirst) {
  const auto jdk = std::make_shared<Jdk>();
  jdk->Add("", {"tiny/"}, [] { return OpenApi(ApiWith("tiny/A", "a")); });
  for (const Bytes& platform : {Share(WritePlatformApi(*jdk)), Share(LendPlatform(jdk))}) {
    const auto library = OpenClassLibrary({{platform, ApiWith("q/B", "b")}, {{0, 1}}}, Budget());
    EXPECT_EQ(library->NameOf("tiny.A#a"), "a");
    EXPECT_EQ(library->NameOf("q.B#b"), "b");
    EXPECT_EQ(library->NameOf("java.lang.String"), std::nullopt);
    EXPECT_THROW(OpenClassLibrary({{ApiWith("q/B", "b"), platform}}, Budget()), Error);
  }
  std::string never_lent = LendPlatform(jdk);
  ++never_lent.back();
  EXPECT_THROW(OpenClassLibrary({{Share(never_lent)}}, Budget()), Error);
}

TEST(ApiCacheTest, DropsWhatWasUsedLongestAgo) {
  const std::filesystem::path folder = KIT_FOLDER "/cache";
  std::filesystem::remove_all(folder);
  ApiCache cache(folder, 2500);
  const auto key = [](const std::string& name) { return ApiCache::Key{name + ".api", name}; };
  auto time = std::filesystem::file_time_type::clock::now() - std::chrono::hours(9);
  for (const char* name : {"a", "b", "c"}) {
    cache.Store(key(name), std::string(1000, *name));
    std::filesystem::last_write_time(folder / key(name).name, time += std::chrono::hours(1));
  }
  EXPECT_EQ(cache.Load(key("a")), std::string(1000, 'a'));
  cache.Trim();
  EXPECT_TRUE(cache.Load(key("a")) && cache.Load(key("c")));
  EXPECT_FALSE(cache.Load(key("b")));
  EXPECT_FALSE(cache.Load({"a.api", "z"}));
}

}  // namespace
}  // namespace refsynth::languages::java
