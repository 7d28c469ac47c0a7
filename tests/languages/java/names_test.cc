#include <gmock/gmock.h>

#include "tests/languages/java/java.h"

namespace refsynth {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST(JavaNames, LocalsAreInScopeFromTheirDeclarations) {
  ExpectBindings(R"java(
    class A {
      int x[[@field]];
      void f(int p[[@p]]) {
        int before = x[[->field]] + p[[->p]];
        int x[[@local]] = (x[[->local]] = 1), after = x[[->local]];
        for (int i[[@i]] = 0; i[[->i]] < 1; i[[->i]]++) {}
        for (int i[[@j]] : new int[0]) x[[->local]] += i[[->j]];
        switch (p) { case 0: int k[[@k]]; break; default: k[[->k]] = 1; }
      }
    })java");
}

TEST(JavaNames, InheritedMembersComeBeforeEnclosingOnesUnlessPrivate) {
  ExpectBindings(R"java(
    class Base { int a[[@inherited]]; private int b; private void m() {} class T[[@T]] {} }
    class Outer {
      int a, b[[@outer]];
      void m[[@m]]() {}
      class T {}
      class Inner extends Base { T[[->T]] t; { m[[->m]](); } int c = a[[->inherited]] + b[[->outer]]; }
    })java");
}

TEST(JavaNames, PackageAccessIsNotInheritedThroughAnotherPackage) {
  ExpectBindings(R"java(--- p/A.java
package p;
public class A { int x; }
class Outer { int x[[@x]]; class C extends q.B { int y = x[[->x]]; } }
--- q/B.java
package q;
public class B extends p.A {}
)java");
}

TEST(JavaNames, ImportsRankAsSingleThenPackageThenOnDemand) {
  ExpectBindings(R"java(--- p/Use.java
package p;
import q.One[[->qOne]];
import q.*;
import static q.Three.N[[->N]];
import static q.Three.*;
class One2 { One[[->qOne]] a; Two[[->pTwo]] b; Three[[->Three]] c; In[[->In]] d; int e = N[[->N]] + m[[->m]](); }
--- p/Others.java
package p;
class One {} class Two[[@pTwo]] {}
--- q/One.java
package q;
public class One[[@qOne]] {}
--- q/Two.java
package q;
public class Two {}
--- q/Three.java
package q;
public class Three[[@Three]] {
  public static int N[[@N]];
  public static int m[[@m]]() { return 0; }
  public static class In[[@In]] {}
}
)java");
}

TEST(JavaNames, AFileMayImportTheMembersOfItsOwnClass) {
  ExpectBindings(R"java(--- p/A.java
package p;
import static p.A.*;
class Base[[@Base]]<T> { static class Inherited[[@I]] {} }
public class A extends Base[[->Base]]<Own[[->Own]]> implements java.io.Serializable { static class Own[[@Own]] {} }
class B { Inherited[[->I]] i; }
)java");
}

TEST(JavaNames, AVariableObscuresATypeAndATypeAPackage) {
  ExpectBindings(R"java(
    class java[[@java]] { static int util[[@util]]; }
    class B[[@B]] { int n[[@n]]; }
    class A { B[[->B]] B[[@v]]; int i = B[[->v]].n[[->n]] + java[[->java]].util[[->util]]; })java");
}

TEST(JavaNames, PatternVariablesFollowTheFlow) {
  ExpectBindings(R"java(
    class A {
      String s[[@field]];
      Object f(Object o) {
        if (o instanceof String s[[@a]] && s[[->a]].isEmpty()) return s[[->a]]; else o = s[[->field]];
        if (!(o instanceof String s)) o = s[[->field]];
        while (!(o instanceof String s)) { if (o == s[[->field]]) break; }
        o = !(o instanceof String s[[@b]]) || s[[->b]] == null ? s[[->field]] : s[[->b]];
        if (!(o instanceof String s[[@c]])) { try { return null; } finally { o = s[[->field]]; } }
        return s[[->c]];
      }
      Object g(Object o) { for (int i = 0; !(o instanceof String s[[@d]]); i++) {} return s[[->d]]; }
    })java");
}

TEST(JavaNames, EnumsRecordsAndAnnotations) {
  ExpectBindings(R"java(
    @interface Tag { int size[[@size]]() default 1; E value(); }
    enum E { ONE[[@one]] { int f() { return 1; } }; int f[[@f]]() { return 0; } }
    record R[[@R]](int a[[@a]], int b[[@b]]) {
      R[[->R]] { a[[->a]] = b[[->b]]; }
      public int b[[@getB]]() { return b[[->b]]; }
    }
    @Tag(size[[->size]] = 2, value = E.ONE[[->one]])
    class A {
      int ONE;
      int g(E e, R r) {
        return switch (e) { case ONE[[->one]] -> r.a[[->a]]() + r.b[[->getB]](); }
            + E.values[[->E#values()]]()[0].f[[->f]]();
      }
    })java");
}

TEST(JavaNames, JavadocRefersSoftly) {
  ExpectBindings(R"java(
    /** See {@link #f[[->two]](int, String[[->java.lang.String]]...)} and {@code {@link Nothing}}.
     * @param <T[[->T]]> any
     * @see A[[->A]]#x[[->x]] */
    class A[[@A]]<T[[@T]]> {
      int x[[@x]];
      void f() {}
      /** @param n[[->n]] a number
       *  @throws Error[[->java.lang.Error]] never */
      void f[[@two]](int n[[@n]], String... rest) {}
    })java");
  EXPECT_THAT(Java().Errors("/** {@link Nothing#at(all)} @see */ class A {}"), ElementsAre());
}

TEST(JavaNames, IllegalSpellingsAreErrors) {
  const auto first = [](std::string_view source) {
    const std::vector<std::string> errors = Java().Errors(source);
    return errors.empty() ? "" : errors[0];
  };
  EXPECT_THAT(first("class A { int x; static int y = x; }"), HasSubstr("static context"));
  EXPECT_THAT(first("class A<T> { static T t; }"), HasSubstr("static context"));
  EXPECT_THAT(first("class A { int y = x; int x; }"), HasSubstr("before it is declared"));
  EXPECT_THAT(first("class A { private int x; } class B { int y = new A().x; }"), StartsWith("x:"));
  EXPECT_THAT(first("class A { final int x; A() { A.this.x = 1; } }"), HasSubstr("final field"));
  EXPECT_THAT(first("class A { final int k = 1; { switch (1) { case this.k: } } }"),
              HasSubstr("constant expression"));
  EXPECT_THAT(first("interface I { int X = 1; } interface J { int X = 2; }"
                    "class A implements I, J { int y = X; }"),
              HasSubstr("ambiguous"));
  EXPECT_THAT(first("class A { void f(int x) { Runnable r = () -> { int x; }; } }"),
              HasSubstr("already declared"));
}

TEST(JavaNames, AMissingDependencyIsNamedOnceAndNothingIsGuessed) {
  constexpr std::string_view kSource = R"java(
    import org.gone.Base[[->?]];
    class Outer {
      int x;
      void m(Object o) {}
      class A extends Base[[->?]] {
        int own[[@own]];
        void exact[[@exact]](int i) {}
        void f(int local[[@local]]) {
          own[[->own]] = x[[->?]] + local[[->local]];
          m[[->?]](null);
          exact[[->exact]](1);
          exact[[->?]]('c');
        }
      }
    })java";
  ExpectTargets(kSource);
  EXPECT_THAT(Java().Errors(kSource), ElementsAre(HasSubstr("org.gone.Base")));
}

TEST(JavaNames, CyclicDeclarationsEnd) {
  ExpectTargets(R"java(
    class A extends B { int x[[@x]]; } class B extends A { int y = x[[->x]]; }
    class C<T extends U, U extends T> { int f(T t) { return t.hashCode[[->?]](); } })java");
}

}  // namespace
}  // namespace refsynth
