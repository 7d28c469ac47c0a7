#include <gmock/gmock.h>

#include <string>

#include "tests/languages/java/java.h"

namespace refsynth {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string Repeated(std::string_view text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST(JavaSyntax, UnicodeEscapesSpellTheSameName) {
  ExpectBindings(R"java(class A { int é[[@x]]; // \u000a int y = é[[->x]];
    String s = "\\u0041\u0022; })java");
  EXPECT_EQ(Java().Rename(R"(class A { int ^ab, c = \u0061b; })", "z"),
            "class A { int z, c = z; }");
}

TEST(JavaSyntax, ContextualKeywordsAreNames) {
  ExpectBindings(R"java(
    sealed interface S permits T[[->T]] {} non-sealed class T[[@T]] implements S {}
    class A {
      int record[[@r]], when[[@w]], yield[[@y]], permits[[@p]], sealed[[@s]], non[[@n]], var, module, open, to;
      int f() {
        yield[[->y]] = non[[->n]]-sealed[[->s]];
        return switch (record[[->r]]) { case 0: yield[[->y]]++; yield -when[[->w]]; default: yield (permits[[->p]]); };
      }
    })java");
}

TEST(JavaSyntax, RareForms) {
  ExpectBindings(R"java(
    import java.lang.annotation.*;
    @Target(ElementType.TYPE_USE) @ interface N[[@N]] {}
    class Base { Base(int... i) {} void m[[@m]]() {} class In[[@In]]<T> {} };
    class A[[@A]] extends Base {
      <T> A() { <T>super(0_7, 0x1E-2, (int) 0x1p-2f, '\'', """
          a " \""" b""".length()); }
      int[] old(A[[->A]] this, java.lang.@N[[->N]] String @N[[->N]] ... rest)[] { return new @N[[->N]] int @N [1][]; }
      class B { Runnable r = A[[->A]].super::m[[->m]]; Object o = A.this.new In[[->In]]<>() {}; }
    })java");
}

TEST(JavaSyntax, AnnotationsAndParenthesesStandWhereverJavaAllows) {
  ExpectBindings(R"java(
    import java.lang.annotation.*;
    @Target(ElementType.TYPE_USE) @interface N[[@N]] { record Part() {} }
    class A {
      int n[[@n]], m @N[[->N]] [], k @N[[->N]] [];
      void own(@N[[->N]] A this) { (n[[->n]]) = 1; ((m[0])) += (n[[->n]]) - 1; }
      void both() { try {} catch (@N Error | @N[[->N]] RuntimeException e) {} }
      boolean is(Object o) { return o instanceof @N[[->N]] final String s[[@s]] && s[[->s]].isEmpty(); }
      boolean less(int a[[@a]], int b[[@b]]) { return f(a[[->a]] < b, n > (b[[->b]] >> 1)); }
      boolean f(boolean p, boolean q) { return p; }
    })java");
}

TEST(JavaSyntax, PatternsDeclareVariables) {
  ExpectBindings(R"java(
    sealed interface Opt<T> {}
    record Some[[@Some]]<T>(T value) implements Opt<T> {}
    record Pair(Opt<Item> left, int right) {}
    class Item { int size[[@size]]; }
    class A {
      int it[[@field]];
      int f(Object o) {
        if (!(o instanceof Pair(Some[[->Some]](var first[[@first]]), int _))) return 0;
        return switch (o) {
          case Pair(Some(var it[[@it]]), _) when it[[->it]].size[[->size]] > 0 -> it[[->it]].size;
          case Item it[[@item]] when (it[[->item]].size > 0) -> first[[->first]].size[[->size]];
          case String _, Integer _ -> it[[->field]];
          case null, default -> { var _ = 1; var _ = 2; yield it[[->field]]; }
        };
      }
    })java");
}

TEST(JavaSyntax, StatementsStandBeforeSuper) {
  ExpectBindings(R"java(
    class Base { Base(int size) {} }
    class A extends Base {
      final int size[[@size]];
      A(int half) { int whole[[@whole]] = 2 * half; size[[->size]] = whole; super(whole[[->whole]]); half = size[[->size]]; }
    })java");
  EXPECT_THAT(Java().Errors("class A { int size; A() { int early = size; super(); } }"),
              ElementsAre(HasSubstr("static context")));
}

TEST(JavaSyntax, ModulesAreImportedAfterAllElse) {
  ExpectBindings(R"java(
    import module java.sql;
    import module java.base;
    import java.sql.*;
    class A { Date[[->java.sql.Date]] day; Logger[[->java.util.logging.Logger]] log; List[[->java.util.List]]<A> all; })java");
}

TEST(JavaSyntax, ACompactFileIsAClassThatImportsTheBaseModule) {
  ExpectBindings(R"java(
    List[[->java.util.List]]<Item[[->Item]]> items[[@items]] = List.of();
    record Item[[@Item]]() {}
    int count[[@count]]() { return this.items[[->items]].size(); }
    void main() { count[[->count]](); })java");
}

TEST(JavaSyntax, MarkdownCommentsHaveLinks) {
  EXPECT_EQ(Java().Rename(R"java(class A {
      /// Sets [#size], [the size][A#size], but not `[#size]` or [size](size.html).
      /// @see #size
      void set() {}
      int ^size; })java",
                          "n"),
            R"java(class A {
      /// Sets [#n], [the size][A#n], but not `[#size]` or [size](size.html).
      /// @see #n
      void set() {}
      int n; })java");
}

TEST(JavaSyntax, ModulesNameServices) {
  ExpectBindings(R"java(--- module-info.java
import p.Impl;
open module m.to { requires transitive java.sql; exports p to java.sql; uses p.Api[[->Api]]; provides p.Api with Impl[[->Impl]]; }
--- p/package-info.java
/** See {@link Api[[->Api]]}. */ @Deprecated package p;
--- p/Api.java
package p; public interface Api[[@Api]] {}
--- p/Impl.java
package p; public class Impl[[@Impl]] implements Api {}
)java");
}

TEST(JavaSyntax, LongChainsAreNotNesting) {
  constexpr int kLength = 2500;
  ExpectBindings("class A { A a[[@a]]; A f() { String s = \"\"" + Repeated(" + a", kLength) + ";" +
                 Repeated("if (a == null) a = a; else ", kLength) + "; return f()" +
                 Repeated(".f()", kLength) + ".a[[->a]]; } }");
}

TEST(JavaSyntax, DeepNestingIsRefused) {
  const std::string deep = "class A { int x = " + Repeated("(", 5000) + "1" + Repeated(")", 5000);
  try {
    Java().front_end().Parse(deep + "; }", Budget());
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kNestingLimit);
  }
}

TEST(JavaSyntax, ErrorsNameTheirPlaceInTheFile) {
  EXPECT_THAT(Java().Errors("class A { /* open"), ElementsAre(HasSubstr("comment does not end")));
  EXPECT_THAT(Java().Errors("class A { String s = \"a\n\"; }"), ElementsAre(HasSubstr("literal")));
  EXPECT_THAT(Java().Errors(R"(// C:\users)"), ElementsAre(HasSubstr("Unicode escape")));
  EXPECT_THAT(Java().Errors("class A { /* a */ int first = 1 }"), ElementsAre(HasSubstr("`;`")));
  EXPECT_THAT(Java().Errors("class A { int a,\u00A0b; }"), ElementsAre(HasSubstr("U+00A0")));
  EXPECT_THAT(Java().Errors("class A { int goto; }"), ElementsAre(HasSubstr("goto")));
  EXPECT_THAT(Java().Errors("class A { { f(1, ); } }"), ElementsAre(HasSubstr("an expression")));
  EXPECT_THAT(Java().Errors("class A { void f() { "), ElementsAre(HasSubstr("end of the file")));
}

TEST(JavaSyntax, Names) {
  for (const char* name : {"a", "$", "_1", "größe", "名", "record"}) {
    EXPECT_TRUE(Java().front_end().IsName(name)) << name;
  }
  for (const char* name : {"", "_", "1a", "a.b", "a b", "int", "null", "a→b"}) {
    EXPECT_FALSE(Java().front_end().IsName(name)) << name;
  }
}

}  // namespace
}  // namespace refsynth
