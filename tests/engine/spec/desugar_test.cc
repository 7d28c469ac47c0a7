// What accepted text compiles to.
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "tests/engine/spec/support.h"

namespace refsynth::spec {
namespace {

// Each case declares `p`, and gives its compiled rules.
void ExpectRules(const std::vector<Case>& cases) {
  for (const auto& [text, expected] : cases) {
    EXPECT_EQ(PrintRules(CompileTexts({WithSignature(text)}), "p"), expected) << text;
  }
}

// Each case is the body of `p(s, x, t)`, over a scope, a name and a T.
void ExpectBodies(std::vector<Case> cases) {
  for (auto& [text, expected] : cases) {
    text = "p : scope * Name * T  p(s, x, t) :- " + text + ".";
    expected = "p(s, x, t) :- " + expected + ".";
  }
  ExpectRules(cases);
}

TEST(Records, AreWrittenOutInTheOrderOfTheirDeclaration) {
  ExpectRules({
      {"p : Point  p(Point(y = 1, x = a)).", "p(Point(a, 1))."},
      {"p : Point  p(Point(y, ..)).", "p(Point(_, y))."},
      {"p : Line  p(Line(..)).", "p(Line(_, _, _))."},
      {"p : Line  p(Line(to.y = 2, t = u@A(), to.x, ..)).", "p(Line(_, Point(x, 2), u@A()))."},
      {"p : Line * int  p(l, y) :- l == Line(from = Point(x = y, y), ..).",
       "p(l, y) :- l == Line(Point(y, y), _, _)."},
  });
}

TEST(Syntax, IsReadByContext) {
  ExpectBodies({
      {"/* a /* nested */ comment */ c (t) // rest\n", "c(t)"},
      {"{S e in'} new S e, S-P->e, in' == e", "new S, new e, S -P-> e, in' == e"},
      {"{div mod} new div mod", "new div, new mod"},
      {"{query true} query == true, true", "query == true"},
      {"((c(t)), (t) == A()), ((t, x)) != (t, \")\")", "c(t), t == A(), (t, x) != (t, ')')"},
      {"(false | error $[(]), c(t)", "false | error (, c(t)"},
      {"{a} c(a), {a} t == a", "c(a), t == a"},
      {R"(x == "\"\\\n", [t, t|[]] == _ : list(T))", "x == '\"\\\n', [t|[t|[]]] == _"},
      {"@x.ref := t, @t.scope += s", "x.ref := t, t.scope += s"},
      {"{l} _PathStep(_PathEmpty(s), l, s) == _", "_PathStep(_PathEmpty(s), l, s) == _"},
      {"query r filter pathMatch[P*I?] min pathLt[$<P] in s|->_", "query r true true (s, _)"},
      {"query () filter~0 min and false project dst,$ in s |-> [(s, s)]",
       "query () true false (s, [(s, s)|[]])"},
  });
}

TEST(Syntax, DeclarationsEndWhereTheNextBegins) {
  ExpectRules({
      {"p :\n path : int  path(_).  [Named-1] p().", "p()."},
      {"p :\n p() :- scope(1).  scope : int", "p() :- scope(1)."},
      {"namespace M :  resolve M filter P (P|I)* p(). p :", "p()."},
      {"relation mod :  p :  p() :- query mod in new |-> _.",
       "p() :- new _0, query mod true true (_0, _)."},
      {"namespace M :  resolve M min  p : T->int p(_) = _.", "p(_, _0)."},
      {"signature constraints constraint p : (T * (int)) rules p((A(), 1)).", "p((A(), 1))."},
  });
}

TEST(Desugar, Arithmetic) {
  ExpectBodies({
      {"{a} a #= 1 + 2 * 3 - a div 4", "a #= ((1 + (2 * 3)) - (a div 4))"},
      {"{a} (a + 1) mod 2 #\\= max(a, 0), min(a, 1) #=< (a)",
       "((a + 1) mod 2) #\\= (a max 0), (a min 1) #=< a"},
      {"{a} a -1 #< 2, 3 #> a, a #>= a", "(a - 1) #< 2, 3 #> a, a #>= a"},
      {"{a} a == #(1 + 1), !r[#(a * a)] in s", "a #= (1 + 1), _4 #= (a * a), !r(s, _4)"},
  });
}

TEST(Desugar, ComputingTermsBecomeSiblings) {
  ExpectBodies({
      {"t == f(A()), f(t) == W(_)", "f(A(), t), f(t, W(_))"},
      {"f(t) == f(f(t))", "f(t, _3), f(t, _4), f(_4, _3)"},
      {"t != f(t), c(t@W(_))", "f(t, _3), t != _3, t == W(_), c(t)"},
      {"s -P-> new, @x.id := astId(t)", "new _3, s -P-> _3, astId(t, _4), x.id := _4"},
  });
}

TEST(Desugar, CallsInheritTheMessage) {
  ExpectBodies({
      {R"(c(f(t)) | error $[no \[[x]\]] @x, c(t))",
       "f(t, _3) | error no [<x>] @x, c(_3) | error no [<x>] @x, c(t)"},
      {"t == f(t) | error", "f(t, t) | error"},
      {R"(try { c(t) | error $[[x]], try { false } | warning "w" } | note "n")",
       "try {(t) :- c(t), try {() :- false}() | warning}(t) | note n"},
  });
}

TEST(Desugar, ResultsAreALastPlainVariable) {
  ExpectRules({
      {"p : T -> T  p(a) = f(a).", "p(a, _1) :- f(a, _1)."},
      {"p : T -> T  p(a) = b :- c(b).", "p(a, b) :- c(b)."},
      {"p : T -> T  p(W(a)) = a.", "p(W(a), _1) :- _1 == a."},
      {"p : T -> T  p(a@A()) = W(b) :- c(b).", "p(a@A(), _1) :- c(b), _1 == W(b)."},
      {"p : -> T  p() = b@W(_).", "p(b) :- b == W(_)."},
      {"p : -> scope  p() = new.", "p(_0) :- new _0."},
  });
}

TEST(Desugar, Maps) {
  ExpectRules({
      {"p maps c(list(*))", "p([]). p([_0|_1]) :- c(_0), p(_1)."},
      {"p maps g(*, list(*)) = list(*)",
       "p(_, [], _0) :- _0 == []. "
       "p(_0, [_1|_2], _5) :- _5 == [_3|_4], g(_0, _1, _3), p(_0, _2, _4)."},
      {"p maps f(list(*)) = *", "p([], _0). p([_0|_1], _2) :- f(_0, _2), p(_1, _2)."},
      {"p maps q((*, list(*)))  q : (T * int)",
       "p((_, [])). p((_0, [_1|_2])) :- q((_0, _1)), p((_0, _2))."},
  });
}

TEST(Desugar, RelationsAndOccurrences) {
  ExpectBodies({
      {"!v[x, t] in s, ?r[1] in s", "!v(s, (x, t)), query r {(_0@1)} false (s, [_|[]])"},
      {"t == ?v[x] in s", "query v {(x, _1@x)} false (s, [(_, (_, t))|[]], x)"},
      {"?one[] in s == t", "query one true false (s, [(_, t)|[]])"},
      {"s -> N{x@x} with typeOf t",
       "astId(x, _3), !decl(s, N{}(x, _3)), !typeOf(s, (N{}(x, _3), t))"},
      {"s -> N{_ @s}, s -> N{x}", "!decl(s, N{}(_3, s)), !decl(s, N{}(x, -()))"},
      {"typeOf of N{x@t} in s |-> _", "query typeOf {(x, _1@N{}(x, _))} true (s, _, x)"},
      {"N{\"a\"} in s |-> _", "query decl {(_0@N{}('a', _))} true (s, _)"},
  });
  ExpectRules({{"p : occurrence  p(d@N{x@y @-}).", "p(d@N{}(x@y, _))."}});
}

TEST(Lambdas, AreLiftedWithTheirCaptures) {
  ExpectBodies({
      {"query one filter e and { () } in s |-> _", "query one {(())} true (s, _)"},
      {"query r filter e and { n } min and { _, n :- false } in s |-> _",
       "query r true false (s, _)"},
      {"query r min and { n, n } in s |-> _", "query r true {(n, n)} (s, _)"},
      {"query w filter e and { (x, u) :- try { u == t } } in s |-> _",
       "query w {(t, (x, u)) :- try {(u, t) :- u == t}(u, t)} true (s, _, t)"},
      {"query w filter e and eq((x, f(t))) in s |-> _",
       "f(t, _3), query w {(x, _1, _2@(x, _1))} true (s, _, x, _3)"},
  });
  ExpectRules({{"q : int * int  p : scope  p(s) :- query r min and q in s |-> _.",
                "p(s) :- query r true {(_0, _1) :- q(_0, _1)} (s, _)."}});
}

TEST(Lambdas, FoldEqualitiesIntoPatterns) {
  const std::vector<Case> cases = {
      {"(n, u) :- x == n, c(u)", "{(x, (n@x, u)) :- c(u)} true (s, _, x)"},
      {"d :- {n u} n == \"a\", d == (n, W(u))", "{(d@(n@'a', W(u)))} true (s, _)"},
      {"(n, u) :- (n, u) == (x, _)", "{(x, (n@x, u))} true (s, _, x)"},
      {"(_, Pair(a, b)) :- a == b", "{((_, Pair(a, b@a)))} true (s, _)"},
      // Not a pattern variable, a cycle, and a variable that has a pattern already.
      {"_ :- t == A()", "{(t, _) :- t == A()} true (s, _, t)"},
      {"(_, u) :- u == W(u)", "{((_, u)) :- u == W(u)} true (s, _)"},
      {"(_, u) :- u == A(), u == B()", "{((_, u@A())) :- u == B()} true (s, _)"},
  };
  for (const auto& [lambda, expected] : cases) {
    ExpectBodies({{"query w filter e and { " + lambda + " } in s |-> _", "query w " + expected}});
  }
}

TEST(RuleOrder, DoesNotDependOnTheText) {
  // Most specific first.
  const std::vector<std::string> rules = {"p(W(A()), _, _).", "p(W(_), _, _).", "p(a, b@B(), b).",
                                          "p(a, _, a).", "p(_, b, b)."};
  std::vector<std::string> written = rules;
  std::ranges::sort(written);
  std::string expected;
  for (const std::string& rule : rules) expected += (expected.empty() ? "" : " ") + rule;
  do {
    std::string text = "p : T * T * T ";
    for (const std::string& rule : written) text += rule;
    ExpectRules({{text, expected}});
  } while (std::next_permutation(written.begin(), written.end()));
}

TEST(RuleOrder, SeesThroughDisjointRules) {
  ExpectRules({
      {"p : T  p(W(_)). p(B()). p(W(A())).", "p(W(A())). p(W(_)). p(B())."},
      {"p : T * T  p(x, x). p(_, _). p(_, B()).", "p(_, B()). p(x, x). p(_, _)."},
      {R"(p : Name  p(_). p("b"). p("a").)", "p('b'). p('a'). p(_)."},
  });
}

TEST(Permissions, SayWhatACallMayExtend) {
  // For each parameter of `p`, its labels and a semicolon.
  const std::vector<Case> cases = {
      {"p : scope * scope  p(s, t) :- s -I-> t, s -P-> t, !r[1] in s.", "PIr;;"},
      {"p : scope  p(s) :- new s, s -P-> s.", ";"},
      {"p : scope * T  p(s, A()) :- new s, s -I-> s.  p(s, B()) :- s -P-> s.", "P;;"},
      {"p : scope * T -> T  p(s, W(t)) = p(s, t).  p(s, t) = t :- s -> N{\"x\"}.", "decl;;;"},
      {"p maps q(*, list(*))  q : scope * int  q(s, i) :- !r[i] in s.", "r;;"},
      {"p : -> scope  p() = new.  q :  q() :- p() -P-> new.", ";"},
      {"p : T  p(W(a)) :- p(a).  p(a) :- try { p(a) }.", ";"},
      {"p : T  p(a) :- p(a).  q : T  q(a) :- try { p(a) }.", ";"},
  };
  for (const auto& [text, expected] : cases) {
    const Compilation compilation = CompileTexts({WithSignature(text)});
    ASSERT_TRUE(compilation.spec) << Format(compilation.problems[0]);
    const Spec& spec = *compilation.spec;
    std::string labels;
    for (const auto& extended :
         std::ranges::find(spec.predicates, "p", &Predicate::name)->extends) {
      for (const LabelId label : extended) labels += spec.labels[label].name;
      labels += ";";
    }
    EXPECT_EQ(labels, expected) << text;
  }
}

TEST(Tests, ExposeTheirVariablesAndIndexTheirTerms) {
  const Compilation compilation =
      CompileTexts({"resolve {a b} new b, {c} a == (1, [c]) rules p : int p(1)."});
  EXPECT_EQ(PrintRules(compilation, "resolve"), "resolve(a, b) :- new b, a == ^(^1, ^[c|[]]).");
  ASSERT_TRUE(compilation.spec);
  EXPECT_EQ(compilation.spec->predicates[compilation.spec->test.value_or(0)].name, "resolve");
}

TEST(Modules, LinkAllRulesAndExportWhatTheRootSees) {
  const Compilation compilation = CompileTexts({
      "module a imports x/b rules own : T  own(C(1)).  p(1).",
      "module x/b imports a c rules p : int  p(_).",
      "module c imports signatures/statix/API-sig x/b signature sorts T constructors C : Stx-INT "
      "-> T"
      " rules hidden :  p(2).",
  });
  EXPECT_EQ(PrintRules(compilation, "p"), "p(1). p(2). p(_).");
  ASSERT_TRUE(compilation.spec);
  std::string exported;
  for (const PredicateId id : compilation.spec->exported) {
    const Predicate& predicate = compilation.spec->predicates[id];
    exported += predicate.module + "!" + predicate.name + " ";
  }
  EXPECT_EQ(exported, "a!own x/b!p ");
}

TEST(Modules, ALocalPredicateHidesImportedOnes) {
  const Compilation compilation = CompileTexts({"module a imports b c rules p : string  p(\"a\").",
                                                "module b rules p : int", "module c rules p :"});
  EXPECT_EQ(PrintRules(compilation, "p"), "p('a').");
  ASSERT_EQ(compilation.problems.size(), 1U);
  EXPECT_EQ(compilation.problems[0].severity, Severity::kWarning);
}

}  // namespace
}  // namespace refsynth::spec
