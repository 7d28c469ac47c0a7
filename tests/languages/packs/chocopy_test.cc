#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/languages/support/tested_language.h"

namespace refsynth {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

const TestedLanguage& ChocoPyPack() { return TestedLanguage::Get("chocopy"); }

// A program, and part of its one error.
using Faults = std::vector<std::pair<std::string, std::string>>;

void ExpectFaults(const std::string& prefix, const Faults& faults) {
  for (const auto& [source, message] : faults) {
    EXPECT_THAT(ChocoPyPack().Errors(prefix + source), ElementsAre(HasSubstr(message))) << source;
  }
}

constexpr const char* kZoo = R"(
class Pet(object):
    age: int = 0
    def greet(self: "Pet", other: "Pet") -> str:
        return "hello"
class Cat(Pet):
    pass
class Dog(Pet):
    def __init__(self: Dog):
        self.age = 1
pet: Pet = None
pets: [Pet] = None
n: int = 0
s: str = ""
)";

TEST(ChocoPy, AcceptsWellTypedPrograms) {
  for (const std::string source : {
           "pets = [Cat(), Dog(), None]",
           "pets = [None]\npets = []\npets = pets + [Cat()]",
           "pet = Cat() if n > 0 and not s == \"\" else Dog()",
           "for pet in [Cat()]:\n  s = pet.greet(None)[0]\nfor s in s:\n  pass",
           "print(pet is None)\nn = pet.age = len(input()) // -2 % int()\npet.__init__()",
           "def f() -> int:\n  if n > 0:\n    return 1\n  elif n < 0:\n    return 2\n  else:\n    "
           "return 3",
           "def f(len: int) -> Pet:\n  def g():\n    nonlocal len\n    global n\n    n = len = 1\n "
           " g()",
       }) {
    EXPECT_THAT(ChocoPyPack().Errors(kZoo + source), IsEmpty()) << source;
  }
}

TEST(ChocoPy, ChecksExpressionsAndStatements) {
  ExpectFaults(kZoo, {
                         {"pets = [Cat()]", "[Cat()]: expected [Pet] but got [Cat]"},
                         {"n = None", "expected int but got <None>"},
                         {"n = 1 if True else s", "expected int but got object"},
                         {"[] + [1]", "+ does not apply to <Empty> and [int]"},
                         {"pet == pet", "== does not apply to Pet and Pet"},
                         {"n is None", "is does not apply to int and <None>"},
                         {"pets = pets = [None]", "several targets"},
                         {"s[0] = s", "a str cannot be changed"},
                         {"for n in 3:\n  pass", "expected a list or a str but got int"},
                         {"while n:\n  pass", "expected bool but got int"},
                         {"pet.greet()", "too few arguments for greet"},
                         {"pet.greet", "greet is a function"},
                         {"pet.age()", "age is a variable and cannot be called"},
                         {"print(Pet)", "Pet is a class"},
                         {"n = missing.age + 1", "there is no variable missing"},
                         {"return", "outside a function"},
                     });
}

TEST(ChocoPy, ChecksDeclarations) {
  ExpectFaults(
      kZoo,
      {
          {"n: int = 1", "n is already declared"},
          {"len: int = 1", "len is built in"},
          {"x: Fish = None", "there is no class Fish"},
          {"def f(Cat: int):\n  pass", "Cat is the name of a class"},
          {"def f():\n  n = 1", "without a global or nonlocal"},
          {"def f():\n  nonlocal n\n  pass", "there is no nonlocal variable n"},
          {"def f():\n  global n\n  def g():\n    nonlocal n\n    pass\n  pass", "n is global"},
          {"def f() -> int:\n  while True:\n    return 1", "on every path"},
          {"def f() -> int:\n  return", "must return a value"},
          {"class A(B):\n  pass\nclass B(A):\n  pass", "B must be defined before"},
          {"class A(str):\n  pass", "str cannot be extended"},
          {"class A(Cat):\n  age: int = 1", "age is inherited"},
          {"class A(Cat):\n  def greet(self: A) -> str:\n    return s", "the same signature"},
          {"class A(Cat):\n  def m(self: Cat):\n    pass", "first parameter of m"},
          {"class A(Cat):\n  def m(self: A) -> int:\n    return age", "there is no variable age"},
      });
}

TEST(ChocoPy, RejectsTheRestOfPython) {
  ExpectFaults("", {
                       {"import os", "no import statement"},
                       {"x = 2 ** 3", "no operator '**'"},
                       {"x += 1", "no augmented assignment"},
                       {"x = +1", "no unary operator '+'"},
                       {"1 < 2 < 3", "no chained comparison"},
                       {"x is not None", "no operator 'is not'"},
                       {"x = 1.5", "no float"},
                       {"x = 007", "leading zero"},
                       {"x = 2147483648", "above 2147483647"},
                       {"x = 'a'", "double quotes"},
                       {"x = f\"a\"", "double quotes"},
                       {"x = \"\\x41\"", "escapes"},
                       {"f(1,)", "no trailing comma"},
                       {"f(x=1)", "no keyword argument"},
                       {"f()()", "can be called"},
                       {"x[1:2]", "no slice"},
                       {"a, b = c", "can be assigned"},
                       {"x.if = 1", "expected a name but found 'if'"},
                       {"ｘ = 1", "expected a name"},
                       {"x: int = -1", "must be a literal"},
                       {"x: int", "needs an initial value"},
                       {"x: list[int] = None", "expected a type"},
                       {"pass\nx: int = 1", "definitions come before"},
                       {"global x", "belong in a function"},
                       {"def f(x):\n  pass", "a name and a type"},
                       {"def f():\n  x: int = 1", "needs a statement"},
                       {"async def f():\n  pass", "no async"},
                       {"class A:\n  pass", "one superclass"},
                       {"class A(object):\n  print(1)", "either definitions or one pass"},
                       {"while True:\n  pass\nelse:\n  pass", "no else after a loop"},
                       {"print(1))", "invalid syntax"},
                   });
}

TEST(ChocoPy, ChecksLayout) {
  ExpectFaults("", {
                       {"pass; pass", "no ';'"},
                       {"if True: pass", "its own line"},
                       {"if True:\npass", "expected an indented block"},
                       {" pass", "indentation"},
                       {"if True:\n    pass\n  pass", "indentation"},
                       {"if True:\n  pass\n else:\n  pass", "indentation"},
                       {"print(1 +\n2)", "cannot continue on the next line"},
                       {"1 + \\\n2", "line"},
                   });
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    EXPECT_THAT(
        ChocoPyPack().Errors("# é" + end + "if True: # a" + end + "\tpass" + end + "# b" + end +
                             "  " + end + "\tprint(\"#\\type\")" + end + "else:" + end + "\tpass"),
        IsEmpty());
  }
}

TEST(ChocoPy, SoftKeywordsAreNames) {
  EXPECT_THAT(ChocoPyPack().Errors("type: [int] = None\nmatch: [int] = None\nexec: int = 0\n"
                                   "type[0] = 1\nmatch[0] = exec\nexec -1"),
              IsEmpty());
}

TEST(ChocoPy, GlobalSkipsEnclosingFunctions) {
  EXPECT_EQ(ChocoPyPack().Lock(R"(
x: int = 0
def f(x: int):
    def g():
        global x
        print(x)
    def h():
        nonlocal x
        x = 1
    pass
)"),
            R"(
x[[@1]]: int = 0
def f(x[[@2]]: int):
    def g():
        global x[[->1]]
        print[[->print]](x[[->1]])
    def h():
        nonlocal x[[->2]]
        x[[->2]] = 1
    pass
)");
}

TEST(ChocoPy, FilesAreSeparatePrograms) {
  EXPECT_EQ(ChocoPyPack().Rename("--- a.py\n^x: int = 0\nx\n--- b.py\nx: int = 0\nx\n", "y"),
            "--- a.py\ny: int = 0\ny\n--- b.py\nx: int = 0\nx\n");
}

TEST(ChocoPy, SynthesizesMembersThroughVariables) {
  EXPECT_THAT(ChocoPyPack()
                  .Candidates(R"(
class Box(object):
    size[[@size]]: int = 0
    def grow(self: "Box", other: "Box"):
        [[->size]] = 1
)")
                  .at(0),
              testing::UnorderedElementsAre("self.size", "other.size"));
}

TEST(ChocoPy, AnErasedMemberUnlocksThroughSelfAlone) {
  EXPECT_EQ(ChocoPyPack().Unlock("class A(object):\n  x[[@x]]: int = 0\n"
                                 "  def m(self: A, other: A):\n    [[->x]] = 1"),
            "class A(object):\n  x: int = 0\n  def m(self: A, other: A):\n    self.x = 1");
  EXPECT_EQ(ChocoPyPack().Unlock("class A(object):\n  x[[@x]]: int = 0\na: A = None\n[[->x]] = 1"),
            "refused: unreachable");
}

TEST(ChocoPy, RenameFollowsQuotedClassNamesButNoOtherStrings) {
  EXPECT_EQ(ChocoPyPack().Rename("class A(object):\n  a: [\"^A\"] = None\nprint(\"A\") # A\nA()",
                                 "Größe"),
            "class Größe(object):\n  a: [\"Größe\"] = None\nprint(\"A\") # A\nGröße()");
}

TEST(ChocoPy, RenameFollowsGlobalAndNonlocal) {
  EXPECT_EQ(ChocoPyPack().Rename("x: int = 0\ndef f():\n  global x\n  ^x = 1", "y"),
            "y: int = 0\ndef f():\n  global y\n  y = 1");
  EXPECT_EQ(
      ChocoPyPack().Rename("def f(x: int):\n  def g():\n    nonlocal ^x\n    x = 1\n  pass", "y"),
      "def f(y: int):\n  def g():\n    nonlocal y\n    y = 1\n  pass");
  EXPECT_EQ(ChocoPyPack().Rename("^x: int = 0\ndef f(y: int):\n  global x\n  pass", "y"),
            "refused: duplicate");
}

std::string TwoMethods(const std::string& upper, const std::string& lower) {
  return "class A(object):\n  def " + upper + "(self: \"A\"):\n    pass\n" + "class B(A):\n  def " +
         lower + "(self: \"B\"):\n    pass\n";
}

TEST(ChocoPy, RenameKeepsOverrideFamilies) {
  EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("^m", "m"), "n"), TwoMethods("n", "n"));
  EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("^m", "n"), "n"), "refused: override changed");
}

TEST(ChocoPy, RenameRespectsPythonsOwnNames) {
  EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("m", "^__init__"), "n"), "refused: library");
  EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("^__str__", "m"), "n"), "refused: library");
  EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("^__m", "__m"), "n"), "refused: library");
  EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("^__m", "m"), "n"), TwoMethods("n", "m"));
  for (const char* name : {"__init__", "__x", "lambda", "None", "1x", "ｘ"}) {
    EXPECT_EQ(ChocoPyPack().Rename(TwoMethods("^m", "n"), name), "refused: illegal name") << name;
  }
}

TEST(ChocoPy, NothingCapturesABuiltIn) {
  const auto program = [](const std::string& name, const std::string& call) {
    return "def f() -> int:\n  def " + name + "(x: object) -> int:\n    return 0\n  return " +
           call + "(\"ab\")";
  };
  EXPECT_EQ(ChocoPyPack().Rename(program("^g", "len"), "len"), "refused: captured");
  EXPECT_EQ(ChocoPyPack().Unlock(program("len", "len[[->len]]")), "refused: captured");
  EXPECT_EQ(ChocoPyPack().Rename(program("^g", "g"), "len"), program("len", "len"));
  EXPECT_THAT(ChocoPyPack().Rename(program("^g", "g"), "str"), StartsWith("refused"));
  EXPECT_THAT(ChocoPyPack().Rename("^x: int = 0", "print"), StartsWith("refused"));
  EXPECT_EQ(ChocoPyPack().Rename("^print(1)", "show"), "refused: library");
}

}  // namespace
}  // namespace refsynth
