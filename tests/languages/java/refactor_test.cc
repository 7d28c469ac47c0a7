#include <gmock/gmock.h>

#include <regex>
#include <string>

#include "tests/languages/java/java.h"

namespace refsynth {
namespace {

using ::testing::ElementsAre;
using ::testing::IsSupersetOf;
using ::testing::UnorderedElementsAre;

// `«before|after»` is text that the refactoring changes.
std::string Before(const std::string& both) {
  return std::regex_replace(both, std::regex("«([^|]*)\\|.*?»"), "$1");
}
std::string After(const std::string& both) {
  const std::string text = std::regex_replace(both, std::regex("«[^|]*\\|(.*?)»"), "$1");
  return std::regex_replace(text, std::regex(R"(\^|\[\[(@|->)[^\]]*\]\])"), "");
}

void ExpectRename(const std::string& both, const std::string& name) {
  EXPECT_EQ(Java().Rename(Before(both), name), After(both));
}
void ExpectUnlock(const std::string& both) { EXPECT_EQ(Java().Unlock(Before(both)), After(both)); }

TEST(JavaRename, QualifiesAsAProgrammerWould) {
  ExpectRename("class A { int x; int f(int ^«y|x») { return «|this.»x + «y|x»; } }", "x");
  ExpectRename(
      "class A { static int x; } class B extends A { int f(int ^«y|x») { return «|A.»x; } }", "x");
  ExpectRename("class A { int x; class B { int ^«y|x» = «|A.this.»x; } }", "x");
  ExpectRename(
      "class A { int x; } class B extends A { int ^«y|x», z = «|super.»x + «this|super».x; }", "x");
  ExpectRename(
      "class A { int x; } class B extends A { int ^«y|x»; } "
      "class C extends B { int f(C c) { return «|((A) this).»x + «c|((A) c)».x; } }",
      "x");
  ExpectRename("class ^«A|String» { «|java.lang.»String s; «A|String»() {} }", "String");
}

TEST(JavaRename, NoticesAnObscuredPackage) {
  ExpectRename(
      "package p; class A { static int k; int f(B ^«b|p») { return «p.|»A.k; } } "
      "class B { B A; int k; }",
      "p");
}

TEST(JavaRename, KeepsTheObject) {
  ExpectRename(
      "class A { private int x; class B extends A { int f(int ^«y|x») { return «|A.this.»x; } } }",
      "x");
  ExpectRename("class A { int x; class B extends A { int f(int ^«y|x») { return «|this.»x; } } }",
               "x");
  ExpectRename("class A { void m() {} class B { void ^«n|m»(int i) { «|A.this.»m(); } } }", "m");
}

TEST(JavaRename, TakesTheFamilyAlong) {
  ExpectRename(
      "interface I<T> { void «m|n»(T t); } class Base { public void «m|n»(String s) {} void m() {} "
      "} "
      "class A extends Base implements I<String> {} "
      "class B extends A { public void ^«m|n»(String s) { super.«m|n»(s); m(); } }",
      "n");
  ExpectRename(
      "/** @param «a|b» it */ record R(int ^«a|b») { R(int «a|b») { this.«a|b» = «a|b»; } "
      "public int «a|b»() { return «a|b»; } }",
      "b");
}

TEST(JavaRename, SeesWhatALocalClassJoinsWithoutNamingIt) {
  ExpectRename(
      "interface I { void «m|n»(); } "
      "class A { public void ^«m|n»() {} void f() { class L extends A implements I {} } }",
      "n");
}

TEST(JavaRename, MovesTheFileAndFollowsImportsAndJavadoc) {
  ExpectRename(R"(--- p/«A|Z».java
package p; public class ^«A|Z» { public «A|Z»() {} }
--- q/B.java
package q; import p.«A|Z»; /** {@link «A|Z»#«A|Z»()} */ class B extends «A|Z» {}
)",
               "Z");
}

TEST(JavaRename, AStaticImportFollowsTheOverloadThatItsFileCalls) {
  ExpectRename(R"(--- p/A.java
package p; public class A { public static void m() {} public static void ^«m|n»(int i) {} }
--- One.java
import static p.A.m; class One { { m(); } }
--- Two.java
import static p.A.«m|n»; class Two { { «m|n»(1); } }
--- Both.java
import static p.A.m; class Both { { m(); «m|p.A.n»(1); } }
)",
               "n");
}

TEST(JavaRename, Refusals) {
  const auto refusal = [](std::string_view source, const std::string& name) {
    return Java().Rename(source, name);
  };
  EXPECT_EQ(refusal("class A { int ^x, y; }", "y"), "refused: duplicate");
  EXPECT_EQ(refusal("class A { class ^B {} }", "A"), "refused: duplicate");
  EXPECT_EQ(
      refusal("import java.util.*; class A { void ^f(List<A> a) {} void g(List<?> a) {} }", "g"),
      "refused: duplicate");
  EXPECT_EQ(refusal("enum E { A; static E[] ^all() { return null; } }", "values"),
            "refused: duplicate");
  EXPECT_EQ(refusal("class A { int ^x; }", "class"), "refused: illegal name");
  EXPECT_EQ(refusal("class ^A {}", "var"), "refused: new error");
  EXPECT_EQ(refusal("class A { void f(int x) { new Object() { int ^y = 1, z = x; }; } }", "x"),
            "refused: captured");
  EXPECT_EQ(refusal("class A { void m(Object o) { m(\"\"); } void ^n(String s) {} }", "m"),
            "refused: overload changed");
  EXPECT_EQ(refusal("class A { void m() {} } class B extends A { void ^n() {} }", "m"),
            "refused: override changed");
  EXPECT_EQ(refusal("class A implements Runnable { public void ^run() {} }", "go"),
            "refused: library");
  EXPECT_EQ(refusal("class A { int ^x; int f(Gone g) { return g.get().x; } }", "y"),
            "refused: unknown reference");
  EXPECT_THAT(refusal("class A extends Gone { void ^m() {} }", "n"),
              ::testing::StartsWith("refused"));
  EXPECT_EQ(refusal("@interface T { int ^value(); } class A { void f() { @T(1) int i; } }", "size"),
            "refused: new error");
}

TEST(JavaRename, SeesWhatOnlyASubtypeBringsTogether) {
  ExpectRename(
      "interface A { void ^«f|g»(); } interface B { void «f|g»(); } "
      "class C { void m() { Object o = (A & B) () -> {}; } }",
      "g");
  ExpectRename(
      "abstract class A<T> { abstract void ^«f|g»(T t); void «f|g»(String s) {} } "
      "class B extends A<String> {}",
      "g");
  ExpectRename(
      "interface I { default void ^«f|size»(int i) {} } "
      "class A extends java.util.ArrayList<A> implements I {}",
      "size");
  for (const char* source : {
           "interface A { int ^f(); } interface B { long g(); } class C<T extends A & B> {}",
           "class A<T> { void ^f(T t) {} void g(String s) {} } class B { { new A<String>() {}; } }",
       }) {
    EXPECT_EQ(Java().Rename(source, "g"), "refused: override changed") << source;
  }
  EXPECT_EQ(Java().Rename("interface I { default void ^f() {} } class A implements I {}", "clone"),
            "refused: override changed");
}

TEST(JavaRename, RefusesWhatWouldBindAlikeButNotCompile) {
  for (const char* source : {
           // `A.x` would be raw.
           "class A<T> { class x { T t; } <^U> T f(x i) { return i.t; } }",
           "class A { boolean f(Object o) { return o instanceof A x || o instanceof A ^y; } }",
           "class A { boolean f(Object o) { return o instanceof A x ? true : o instanceof A ^y; } "
           "}",
           // Inference needs the reference to be exact.
           "class A { int x() { return 0; } void ^y(int i) {} "
           "Object o = java.util.Comparator.comparing(A::x).reversed(); }",
           "@java.lang.annotation.Repeatable(All.class) @interface N {} @interface All { N[] "
           "^value(); }",
       }) {
    EXPECT_THAT(Java().Rename(source, "x"), ::testing::StartsWith("refused")) << source;
  }
}

TEST(JavaRename, KeepsConstantsConstantAndFinalFieldsAssignable) {
  ExpectRename(
      "class A { static final int K = 1; void f(int ^«i|K») { switch («i|K») { case «|A.»K: } } }",
      "K");
  ExpectRename("class A { final int x; A(int ^«y|x») { «|this.»x = «y|x»; } }", "x");
  for (const char* source : {
           "class A { final int K = 1; void f(int ^i) { switch (i) { case K: } } }",
           "class A { final int K = 1; void f(int ^i) { byte b = K; } }",
           "class A { final int K = 1; void f(int ^i) { final int j = K + 1; } }",
           "class A { static final int K; static { int ^i = 1; K = i; } }",
           "class G<T> { T K; } class A extends G<String> { int ^i; } class B { int n = new "
           "A().K.length(); }",
       }) {
    EXPECT_EQ(Java().Rename(source, "K"), "refused: captured") << source;
  }
}

TEST(JavaRename, PutsNoQualifierAfterATypeAnnotation) {
  const auto program = [](const std::string& targets, const std::string& member) {
    return "import java.lang.annotation.*; import static java.lang.annotation.ElementType.*; "
           "@Target(" +
           targets + ") @interface N {} class ^«A|String» { " + member + " }";
  };
  ExpectRename(program("{TYPE_USE, FIELD}", "@N «|java.lang.»String s;"), "String");
  for (const char* member :
       {"@N String s;", "@N String[] f() { return null; }", "void f(@N String s) {}",
        "{ @N String s; }", "java.util.List<@N String> s;"}) {
    EXPECT_EQ(Java().Rename(Before(program("ElementType.TYPE_USE", member)), "String"),
              "refused: captured")
        << member;
  }
}

TEST(JavaUnlock, RequalifiesMovedCode) {
  ExpectUnlock(
      "class A { static int k[[@k]]; int f() { return «|B.»m[[->m]]() + «A|B».m[[->m]](); } } "
      "class B { static int k; static int m[[@m]]() { return «|A.»k[[->k]]; } }");
  ExpectUnlock(R"(--- A.java
package now; public class A[[@A]] { public static void m[[@m]]() {} }
--- B.java
package b; import «was|now».A[[->A]]; import static «was|now».A[[->A]].m[[->m]]; class B extends «was|now».A[[->A]] {}
)");
  EXPECT_EQ(Java().Unlock("class A { private static int k[[@k]]; } class B { int i = k[[->k]]; }"),
            "refused: unreachable");
}

TEST(JavaUnlock, MovesTheFileOfARenamedClass) {
  ExpectUnlock(R"(--- p/«Was|Now».java
package p; public class Now[[@A]] { «Was|Now»[[->A]] next; }
)");
}

TEST(JavaUnlock, DropsTheImportOfARenamedPackageButNotOfAMissingOne) {
  ExpectUnlock(R"(--- A.java
package now; public class A[[@A]] {}
--- B.java
«import was.here.*;|» class B extends «|now.»A[[->A]] {}
--- C.java
import missing.*; class C { Gone g; }
)");
}

TEST(JavaSynthesis, ProposesEachKindOfQualifier) {
  const auto candidates = Java().Candidates(
      "class A { int x[[@x]]; } class B extends A { B b; class C { int y = [[->x]]; } int z = "
      "[[->x]]; }",
      {.max_names = 3});
  EXPECT_THAT(candidates[0],
              IsSupersetOf({"x", "b.x", "b.b.x", "B.this.x", "B.super.x", "((A) b).x"}));
  EXPECT_THAT(candidates[1], IsSupersetOf({"x", "this.x", "super.x", "((A) this).x"}));
}

TEST(JavaSynthesis, ProposesNothingIllegal) {
  EXPECT_THAT(Java().Candidates("package p; class A { static final int K[[@k]] = 1; A a; "
                                "{ switch (0) { case [[->k]]: } } }",
                                {.max_names = 3})[0],
              ElementsAre("K", "A.K", "p.A.K"));
  EXPECT_THAT(Java().Candidates("class A { final int x[[@x]]; A a; A() { [[->x]] = 1; } }",
                                {.max_names = 3})[0],
              UnorderedElementsAre("x", "this.x"));
}

TEST(JavaSynthesis, ReachesTheLibrary) {
  EXPECT_THAT(
      Java().Candidates("class A { [[->java.util.Map.Entry]] e; }", {.max_candidates = 1})[0],
      ElementsAre("java.util.Map.Entry"));
}

}  // namespace
}  // namespace refsynth
