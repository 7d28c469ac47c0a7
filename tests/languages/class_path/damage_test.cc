// Damaged class files, archives and APIs are either read or refused as bad input. The sanitizers
// see to it that no reader strays outside its bytes on the way.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <memory>
#include <string>

#include "engine/refactor/check.h"
#include "languages/java/library/api.h"
#include "languages/java/library/class_file.h"
#include "languages/java/library/class_library.h"
#include "languages/java/library/class_path_entry.h"
#include "languages/java/library/platform_api.h"
#include "languages/java/library/signature.h"
#include "tests/languages/support/tested_language.h"

namespace refsynth::languages::java {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::IsEmpty;

using Reader = std::function<void(const std::string& bytes)>;

std::string PathOf(const std::string& name) { return KIT_FOLDER "/" + name; }

std::string BytesOf(const std::string& name) {
  std::ifstream file(PathOf(name), std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string Save(const std::string& name, const std::string& bytes) {
  // Some file systems wait for the disk when a file is overwritten.
  std::filesystem::remove(PathOf(name));
  std::ofstream(PathOf(name), std::ios::binary) << bytes;
  return PathOf(name);
}

bool Refuses(const Reader& read, const std::string& bytes) {
  try {
    read(bytes);
    return false;
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kBadInput) << error.what();
    return true;
  }
}

// At every `stride`th byte in turn: cuts the bytes off, flips one bit, and flips all bits.
void ExpectToSurviveDamage(const std::string& whole, const Reader& read, size_t stride = 1) {
  ASSERT_FALSE(Refuses(read, whole));
  int refused_cuts = 0;
  int refused_flips = 0;
  for (size_t at = 0; at < whole.size(); at += stride) {
    SCOPED_TRACE("byte " + std::to_string(at));
    refused_cuts += Refuses(read, whole.substr(0, at));
    for (const int bits : {1 << (at % 8), 0xFF}) {
      std::string damaged = whole;
      damaged[at] = static_cast<char>(damaged[at] ^ bits);
      refused_flips += Refuses(read, damaged);
    }
  }
  EXPECT_GT(refused_cuts, 0);
  EXPECT_GT(refused_flips, 0);
}

void ReadClassAndSignatures(const std::string& bytes) {
  const ClassFile file = ParseClassFile(bytes);
  ParseSignature(file.signature);
  for (const auto* members : {&file.fields, &file.methods}) {
    for (const ClassFile::Member& member : *members) {
      ParseSignature(member.descriptor);
      ParseSignature(member.signature);
    }
  }
}

// The diagnostics of a program that uses every member of the library.
std::vector<Diagnostic> CheckUseOf(const std::string& api) {
  const TestedLanguage& java = TestedLanguage::Get("java");
  const std::string source = R"(
    class Use extends kit.Box<Integer> {
      @Tag long f() throws Exception {
        return map(n -> n.toString(), 1).under.intValue() + items[0].intValue() + LIMIT;
      }
    })";
  Program program = java.Unmark(source).program;
  Budget budget;
  program.library = OpenClassLibrary({{std::make_shared<const std::string>(api)}}, budget);
  return Lock(java.language(), program, budget).diagnostics;
}

TEST(DamageTest, TheUndamagedFilesReachEveryPartOfTheReaders) {
  const ClassFile box = ParseClassFile(BytesOf("classes/kit/Box.class"));
  EXPECT_THAT(box.classes, Contains("Lid"));
  EXPECT_THAT(box.fields, Contains(Field(&ClassFile::Member::name, "\U0001D465")));
  EXPECT_THAT(box.methods,
              Contains(Field(&ClassFile::Member::exceptions, ElementsAre("java/io/IOException"))));
  EXPECT_THAT(ParseClassFile(BytesOf("classes/kit/Box$Tag.class")).targets,
              ElementsAre("TYPE_USE", "FIELD"));
  EXPECT_THAT(ParseClassFile(BytesOf("classes/module-info.class")).exports, ElementsAre("kit"));
  EXPECT_THAT(CheckUseOf(ExtractEntry(PathOf("kit.jar"), 0).api), IsEmpty());
}

TEST(DamageTest, ClassFiles) {
  for (const std::string name : {"kit/Box", "kit/Box$Lid", "kit/Box$Tag", "module-info"}) {
    SCOPED_TRACE(name);
    ExpectToSurviveDamage(BytesOf("classes/" + name + ".class"), ReadClassAndSignatures);
  }
}

TEST(DamageTest, Jars) {
  ExpectToSurviveDamage(BytesOf("kit.jar"), [](const std::string& bytes) {
    ExtractEntry(Save("damaged.jar", bytes), 0);
  });
}

TEST(DamageTest, ThePlatformsApi) {
  const auto api = std::make_shared<const std::string>(ExtractEntry(PathOf("kit.jar"), 0).api);
  Jdk jdk;
  jdk.Add("kit", {"kit/"}, [&] { return OpenApi(api); });
  ExpectToSurviveDamage(WritePlatformApi(jdk), [](const std::string& bytes) {
    if (!IsPlatformApi(bytes)) return;
    OpenPlatformApi(std::make_shared<const std::string>(bytes))->Find("kit/Box");
  });
}

// A server takes these from its clients, and the solver reads whatever they hold.
TEST(DamageTest, Apis) {
  ExpectToSurviveDamage(ExtractEntry(PathOf("kit.jar"), 0).api, CheckUseOf, 5);
}

}  // namespace
}  // namespace refsynth::languages::java
