#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/languages/support/tested_language.h"

namespace refsynth {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const TestedLanguage& FgjPack() { return TestedLanguage::Get("fgj"); }

// The errors of an expression among some classes.
std::vector<std::string> ZooErrors(const std::string& expression) {
  return FgjPack().Errors(R"(let
    class Pet<> extends Object<> { Pet() { super(); } }
    class Cat<> extends Pet<> { Cat() { super(); } }
    class Rock<> extends Object<> { Rock() { super(); } }
    class Cage<T extends Pet<>> extends Object<> {
      T pet;
      Cage(T pet) { super(); this.pet = pet; }
      <U extends Pet<>> Cage<U> swap(T old, U next) { return new Cage<U>(next); }
    }
    class Crate<C extends Cat<>> extends Cage<C> { Crate(C cat) { super(cat); } }
    class Basket<> extends Crate<Cat<>> { Basket() { super(new Cat<>()); } }
    in )" + expression);
}

TEST(Fgj, SubstitutesThroughSuperclasses) {
  EXPECT_THAT(ZooErrors("new Basket<>().pet:Cat<>"), IsEmpty());
  EXPECT_THAT(ZooErrors("new Basket<>():Cage<Cat<>>"), IsEmpty());
  EXPECT_THAT(ZooErrors("new Basket<>().<Pet<>>swap(new Cat<>(), new Cat<>()):Cage<Pet<>>"),
              IsEmpty());
  EXPECT_THAT(ZooErrors("new Basket<>().<Pet<>>swap(new Pet<>(), new Cat<>())"),
              ElementsAre("new Pet<>(): expected Cat but got Pet"));
  EXPECT_THAT(ZooErrors("new Crate<Cat<>>(new Cat<>()):Crate<Cat<>>:Cage<Cat<>>:Cage<Pet<>>"),
              ElementsAre(HasSubstr("expected another Cage")));
}

TEST(Fgj, ChecksArguments) {
  EXPECT_THAT(ZooErrors("new Cage<Rock<>>(new Rock<>())"),
              ElementsAre("Cage: the type argument Rock of Cage is not within its bound Pet"));
  EXPECT_THAT(ZooErrors("new Cage<>(new Cat<>())"),
              ElementsAre("Cage: too few type arguments for Cage"));
  EXPECT_THAT(ZooErrors("new Cat<>(new Cat<>())"), ElementsAre("Cat: too many arguments for Cat"));
  EXPECT_THAT(ZooErrors("new Basket<>().<Rock<>>swap(new Cat<>(), new Rock<>())"), IsEmpty());
}

TEST(Fgj, CastsGoUpOrDown) {
  EXPECT_THAT(ZooErrors("((Cage<Cat<>>) new Basket<>()).pet"), IsEmpty());
  EXPECT_THAT(ZooErrors("(Cat<>) (new Pet<>())"), IsEmpty());
  EXPECT_THAT(ZooErrors("(Cat<>) new Rock<>()"),
              ElementsAre("(Cat<>) new Rock<>(): cannot cast Rock to Cat"));
}

TEST(Fgj, ReportsEachFaultOnce) {
  EXPECT_THAT(ZooErrors("new Dog<>().tail.<>wag(new Cat<>()):Pet<>"),
              ElementsAre("Dog: there is no class Dog here"));
  EXPECT_THAT(ZooErrors("new Cat<>().tail.tip"), ElementsAre("tail: there is no field tail here"));
  EXPECT_THAT(ZooErrors("this"), ElementsAre("this: there is no variable this here"));
  EXPECT_THAT(FgjPack().Errors("class A<> extends Object<> { Z() { super(); } }"),
              ElementsAre("Z: the constructor must be named A"));
}

TEST(Fgj, CyclicClassesEnd) {
  EXPECT_THAT(FgjPack().Errors(R"(
    class P<X extends Object<>> extends Q<P<X>> { P() { super(); } <> Object<> m() { return this.f; } }
    class Q<X extends Object<>> extends P<X> { X f; Q() { super(); } })"),
              testing::Contains("Q: extending Q makes the class inherit from itself"));
}

TEST(Fgj, OverridesAreCheckedUpToAGenericSuperclass) {
  const auto program = [](const std::string& parameters, const std::string& arguments) {
    return "class P<" + parameters + "> extends Object<> { P() { super(); }\n" +
           "  <Y extends Object<>> Y m(Y y) { return y; } }\n" + "class Q<> extends P<" +
           arguments + "> { Q() { super(); } <> Q<> m() { return this; } }";
  };
  EXPECT_THAT(FgjPack().Errors(program("", "")), ElementsAre(HasSubstr("the same signature")));
  const std::string generic = program("X extends Object<>", "Q<>");
  EXPECT_THAT(FgjPack().Errors(generic), IsEmpty());
  EXPECT_THAT(FgjPack().Warnings(generic), ElementsAre(HasSubstr("another signature")));
}

TEST(Fgj, LocksAllButThisAndObject) {
  EXPECT_EQ(
      FgjPack().Lock("class A<X extends Object<>> extends Object<> {\n"
                     "X f; A() { super(); } <> X m() { return this.f; } }"),
      "class A[[@2]]<X[[@1]] extends Object<>> extends Object<> {\n"
      "X[[->1]] f[[@3]]; A[[->2]]() { super(); } <> X[[->1]] m() { return this.f[[->3]]; } }");
}

TEST(Fgj, SynthesizesFieldChains) {
  EXPECT_THAT(FgjPack().Candidates(R"(class N<> extends Object<> {
                N<> next[[@n]]; N() { super(); } <> N<> m() { return [[->n]]; } })",
                                   {.max_candidates = 2}),
              ElementsAre(ElementsAre("this.next", "this.next.next")));
}

TEST(Fgj, AnErasedFieldUnlocksThroughThis) {
  EXPECT_EQ(FgjPack().Unlock("class N<> extends Object<> { N<> f[[@f]]; N() { super(); }\n"
                             "<> N<> m(N<> other) { return [[->f]]; } }"),
            "class N<> extends Object<> { N<> f; N() { super(); }\n"
            "<> N<> m(N<> other) { return this.f; } }");
}

TEST(Fgj, RenameTakesTheConstructorAlong) {
  EXPECT_EQ(
      FgjPack().Rename("let class A<> extends Object<> { ^A() { super(); } } in new A<>()", "B"),
      "let class B<> extends Object<> { B() { super(); } } in new B<>()");
  EXPECT_EQ(FgjPack().Unlock("class B[[@a]]<> extends Object<> { A[[->a]]() { super(); } }"),
            "class B<> extends Object<> { B() { super(); } }");
}

TEST(Fgj, RenameKeepsOverrideFamilies) {
  const auto program = [](const std::string& upper, const std::string& lower) {
    return "class P<X extends Object<>> extends Object<> { P() { super(); } <> X " + upper +
           "(X x) { return x; } }\nclass Q<> extends P<Q<>> { Q() { super(); } <> Q<> " + lower +
           "(Q<> q) { return q; } }";
  };
  EXPECT_EQ(FgjPack().Rename(program("m", "^m"), "n"), program("n", "n"));
  EXPECT_EQ(FgjPack().Rename(program("^m", "n"), "n"), "refused: override changed");
}

TEST(Fgj, RenameAscribesToReachAHiddenField) {
  const auto program = [](const std::string& parameters, const std::string& arguments,
                          const std::string& field, const std::string& use) {
    return "class P<" + parameters + "> extends Object<> { Object<> f; P() { super(); } }\n" +
           "class Q<> extends P<" + arguments + "> { Object<> " + field +
           "; Q() { super(); } <> Object<> m() { return " + use + "; } }";
  };
  EXPECT_EQ(FgjPack().Rename(program("", "", "^g", "this.f"), "f"),
            program("", "", "f", "(this:P<>).f"));
  EXPECT_EQ(FgjPack().Rename(program("", "", "^g", "((Q<>) this).f"), "f"),
            program("", "", "f", "(((Q<>) this):P<>).f"));
  const std::string generic = "X extends Object<>";
  EXPECT_EQ(FgjPack().Rename(program(generic, "Q<>", "^g", "this.f"), "f"),
            program(generic, "Q<>", "f", "(this:P<Q<>>).f"));
  const std::string pair = generic + ", Y extends Object<>";
  EXPECT_EQ(FgjPack().Rename(program(pair, "Q<>, Object<>", "^g", "this.f"), "f"),
            program(pair, "Q<>, Object<>", "f", "(this:P<Q<>, Object<>>).f"));
}

TEST(Fgj, RenameRefusals) {
  const std::string marked =
      "class A<X extends Object<>> extends Object<> { A() { super(); }\n"
      "<^Y extends Object<>> X m(X x, Y y) { return x; } }";
  EXPECT_EQ(FgjPack().Rename(marked, "X"), "refused: captured");
  EXPECT_EQ(FgjPack().Rename(marked, "this"), "refused: illegal name");
  EXPECT_THAT(FgjPack().Rename("class ^A<> extends Object<> { A() { super(); } }", "Object"),
              testing::StartsWith("refused"));
  EXPECT_EQ(FgjPack().Rename("class A<> extends Object<> { A<> ^f; A<> g; A() { super(); } }", "g"),
            "refused: duplicate");
}

}  // namespace
}  // namespace refsynth
