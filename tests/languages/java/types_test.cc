#include "tests/languages/java/java.h"

namespace refsynth {
namespace {

TEST(JavaOverloads, PhasesThenTheMostSpecific) {
  ExpectBindings(R"java(
    class A {
      void m[[@long]](long x) {} void m[[@box]](Integer x) {} void m[[@object]](Object x) {}
      void m[[@text]](CharSequence x) {} void m[[@many]](int a, int... x) {} void m[[@two]](int a, long b) {}
      void n[[@char]](char c) {} void n[[@int]](int i) {}
      void f(Integer i, boolean b, char c) {
        m[[->long]](1); m[[->box]](i); m[[->object]](1.0); m[[->text]]("" + 1); m[[->two]](1, 2);
        m[[->many]](1, 2, 3); m[[->many]](1, new int[0]); m[[->long]](i + 1); m[[->object]](b ? "" : 1);
        n[[->char]](b ? c : 0); n[[->int]](c + c); n[[->int]]((c) - 1); n[[->char]](c++);
        System.out.println[[->java.io.PrintStream#println(char[])]]("".toCharArray());
      }
    })java");
}

TEST(JavaOverloads, TheOverridingMethodIsTheTarget) {
  ExpectBindings(R"java(
    interface I<T> { void m[[@I]](T t); Object get(); }
    interface J { String get[[@J]](); }
    class Base { public void m[[@Base]](String s) {} }
    abstract class A implements I<String>, J { public void m[[@A]](String s) {} }
    abstract class B extends Base implements I<String> {}
    class Use {
      void f(A a, B b, I<String> i) { a.m[[->A]](""); b.m[[->Base]](""); i.m[[->I]](""); a.get[[->J]](); }
    })java");
}

TEST(JavaOverloads, LambdasChooseByShapeAndResult) {
  ExpectBindings(R"java(
    import java.util.function.*;
    class A {
      void m[[@run]](Runnable r) {} <T> void m[[@get]](Supplier<T> s) {} void m[[@one]](IntConsumer c) {}
      void m[[@text]](String s) {}
      void nothing() {} int number() { return 1; }
      void f() {
        m[[->run]](() -> nothing()); m[[->get]](() -> number()); m[[->run]](() -> {});
        m[[->one]](x -> {}); m[[->run]](this::nothing); m[[->get]](this::number);
      }
    })java");
}

TEST(JavaOverloads, AnUnknownArgumentLeavesTheChoiceOpen) {
  ExpectTargets(R"java(
    class A {
      void m(String s) {} void m(Object o) {} void m[[@two]](int a, int b) {}
      void f(Gone gone) { m[[->?]](gone.value()); m[[->two]](gone.a, gone.b); }
    })java");
}

TEST(JavaGenerics, MembersTakeTheirTypeArguments) {
  ExpectBindings(R"java(
    import java.util.*;
    class P { int n[[@n]]; public String toString[[@string]]() { return ""; } }
    class Box<T> { T item; class Lid { T under; } }
    class PBox extends Box<P> { Lid lid; }
    class A<T extends P & Comparable<T>> {
      void f(PBox b, Map<String, ? extends List<P>> m, T t, Box raw, Box<? super P> low, Box<P>.Lid lid) {
        int i = b.item.n[[->n]] + b.lid.under.n[[->n]] + m.get("").get(0).n[[->n]] + t.n[[->n]] + lid.under.n[[->n]];
        t.compareTo[[->java.lang.Comparable#compareTo(java.lang.Object)]](t);
        raw.item.toString[[->java.lang.Object#toString()]]();
        low.item.toString[[->java.lang.Object#toString()]]();
        for (var entry : m.entrySet()) entry.getValue().get(0).toString[[->string]]();
        new P[0].clone()[0].n[[->n]] = new Object() { int k[[@k]]; }.k[[->k]];
      }
    })java");
}

TEST(JavaInference, GenericMethodsAndDiamonds) {
  ExpectBindings(R"java(
    import java.util.*;
    class P { void m[[@P]]() {} } class Q extends P { void m[[@Q]]() {} } class S extends P {}
    class A {
      <T> T either(T a, T b) { return a; }
      <T> T addTo(List<T> list, T t) { return t; }
      void f(Q q, S s, P p, List<Q> list) {
        either(q, q).m[[->Q]](); either(q, s).m[[->P]](); this.<P>either(q, q).m[[->P]]();
        addTo(new ArrayList<>(), q).m[[->Q]](); addTo(Arrays.asList(q), p).m[[->P]]();
        new ArrayList<>(list).get(0).m[[->Q]](); List.of(q, q).get(0).m[[->Q]]();
      }
    })java");
}

TEST(JavaInference, LambdasAndMethodReferences) {
  ExpectBindings(R"java(
    import java.util.*;
    import java.util.stream.*;
    class P {
      P next[[@next]]() { return this; }
      int age[[@age]]() { return 0; }
      static int of[[@ofP]](P p) { return 0; } static int of[[@ofText]](String s) { return 0; }
      void f(List<P> all) {
        all.stream().map(p -> p.next[[->next]]()).map(P::next[[->next]]).findFirst().get().age[[->age]]();
        all.sort(Comparator.comparing(p -> p.age[[->age]]()));
        all.sort(Comparator.comparing(P::next, (a, b) -> a.age[[->age]]()).thenComparing(p -> p.age[[->age]]()));
        all.stream().mapToInt(P::of[[->ofP]]);
        Stream.of("").map(P::of[[->ofText]]);
        all.stream().collect(Collectors.groupingBy(p -> p.age[[->age]]())).get(0).get(0).next[[->next]]();
        all.stream().collect(Collectors.toCollection(ArrayList::new)).get(0).next[[->next]]();
        Optional.of(this).flatMap(p -> { return Optional.of(p.next()); }).ifPresent(p -> p.age[[->age]]());
      }
    })java");
}

}  // namespace
}  // namespace refsynth
