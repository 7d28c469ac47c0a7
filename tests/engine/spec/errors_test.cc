// What is refused, where, and why.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/engine/spec/support.h"

namespace refsynth::spec {
namespace {

using testing::HasSubstr;

// The one error must stand at the backquote, in the last line of a text.
void ExpectError(std::vector<std::string> texts, const std::string& message) {
  std::string file;
  size_t column = 0;
  for (std::string& text : texts) {
    const size_t mark = text.find('`');
    if (mark == std::string::npos) continue;
    column = mark - text.rfind('\n');
    file = DeclaredModuleName(text.erase(mark, 1)).value_or("test");
  }
  const Compilation compilation = CompileTexts(texts);
  ASSERT_FALSE(compilation.spec) << message;
  const std::vector<Problem>& problems = compilation.problems;
  EXPECT_THAT(problems[0].message, HasSubstr(message));
  EXPECT_EQ(problems[0].file, file) << Format(problems[0]);
  EXPECT_EQ(problems[0].column, column) << Format(problems[0]);
  if (problems.size() > 1) {
    EXPECT_NE(problems[1].severity, Severity::kError) << Format(problems[1]);
  }
}

void ExpectErrors(const std::vector<Case>& cases) {
  for (const auto& [text, message] : cases) ExpectError({WithSignature(text)}, message);
}

// Each case is the body of `p(s, t)`, over a scope and a T.
void ExpectBodyErrors(std::vector<Case> cases) {
  for (auto& [text, message] : cases) text = "p : scope * T  p(s, t) :- " + text + ".";
  ExpectErrors(cases);
}

TEST(Errors, Syntax) {
  ExpectError({"`"}, "expected 'module' or 'resolve', but the file ends");
  ExpectError({"module a imports `../b"}, "cannot have '.' or '..'");
  ExpectErrors({
      {"c(A()) `c(B()).", "expected ':-' or '.', but found 'c'"},
      {"c(_) :- true, `.", "expected a constraint"},
      {"`/* /* */", "comment is never closed"},
      {"`coinductive q : T", "coinductive predicates are not supported"},
      {"relation `decl : T", "reserved"},
      {"`sorts U", "found the keyword 'sorts'"},
  });
  ExpectBodyErrors({
      {"{a`, b} true", "expected a variable or '}'"},
      {"t `= A()", "expected '==', '!=' or an edge"},
      {"_ == `\"open", "string is not closed"},
      {"_ == \"`\\q\"", "unknown escape"},
      {"_ == `2147483648", "does not fit in 32 bits"},
      {"_ == `-1", "has no sign"},
      {"false | error $[[t]] `]", "expected ',' or '.'"},
      {"new s `| error \"m\"", "cannot carry a message"},
      {"query r filter P | `in s |-> _", "expected a label"},
  });
}

TEST(Errors, Declarations) {
  ExpectErrors({
      {"`c : int", "predicate 'c' is already declared at test:11:3"},
      {"signature constructors `A : T", "constructor 'A' is already declared"},
      {"relation `P : int", "label or relation 'P' is already declared"},
      {"q : list(`U)", "sort 'U' is not declared"},
      {"signature constructors C : `Name", "must be a declared sort"},
      {"signature sorts U = T constructors C : `U", "not an alias"},
      {"signature sorts `U = list(V)  V = U", "defined in terms of itself"},
      {"resolve `M", "namespace 'M' is not declared"},
      {"q maps `c(*)", "at least one input"},
      {"q maps `f(list(*))", "has a result"},
      {"q maps `g(list(*)) = *", "takes 2 arguments, not 1"},
      {"q maps c(`(*, list(*)))", "needs a tuple of 2 elements"},
      {"`q maps q(list(*))  c(_) :- q([]).", "maps itself"},
      {"q maps c(list(*))  `q([]).", "cannot have rules"},
  });
}

TEST(Errors, Rules) {
  ExpectErrors({
      {"`q(_).", "predicate 'q' is not declared"},
      {"`f(_).", "needs '= ...'"},
      {"`c(_) = 1.", "has no result"},
      {"`c(_, _).", "takes 1 argument, not 2"},
      {"c(`f(a)).", "a pattern cannot compute"},
      {"c(W(a)). c(A()). `c(b@W(_)).", "overlaps with the one at test:12:1"},
      {"f(_) = A(). `f(_) = B().", "overlaps"},
  });
  ExpectBodyErrors({
      {"c(`u), c(u)", "variable 'u' is not declared; introduce it with {u}"},
      {"c(`A)", "the constructor is written A()"},
      {"({u} c(u)), c(`u)", "not declared"},
      {"{u `u} true", "declared twice"},
      {"c(`W())", "constructor 'W' takes 1 argument, not 0"},
      {"`f(t)", "is a term and no constraint"},
      {"t == `c(t)", "is a constraint and no term"},
      {"`?v[\"x\"] in s", "is a term and no constraint"},
      {"!`v[\"x\"] in s", "takes 2 arguments, not 1"},
      {"s -`r-> s", "'r' is a relation"},
      {"query `P in s |-> _", "'P' is an edge label"},
      {"query r filter P `r in s |-> _", "'r' is a relation"},
      {"query r min P < I, I < $, `$ < P in s |-> _", "cyclic"},
      {"query w filter e and `{ a, b } in s |-> _", "a filter has one pattern"},
      {"s -> N{\"x\"} with `r 1", "must have two columns"},
      {"false | `note \"m\"", "only 'try { ... }'"},
      {"false | error $[[`f(t)]]", "a message cannot compute"},
  });
  ExpectErrors({{"namespace M :  q : scope  q(s) :- `M{} in s |-> _.", "policy for 'M'"}});
}

TEST(Errors, Sorts) {
  ExpectBodyErrors({
      {"t == `s", "expected sort T, but 's' has sort scope"},
      {"{a b} a == [b], b == 1, a == [`t]", "expected sort int"},
      {"{a} a == [`a]", "would contain itself"},
      {"(t, t) != `(t, t, t)", "expected sort (T * T)"},
      {"`t #< 1", "expected sort int"},
      {"c(`_ : Name)", "has sort string"},
      {"query v filter e and { `(_, _) } in s |-> _", "expected sort string"},
      {"query v project $ in s |-> [(`s, _)]", "expected sort string"},
  });
}

TEST(Errors, Permissions) {
  ExpectBodyErrors({
      {"{a b} new a, a == b, `b -P-> a", "no permission to extend 'b' with 'P'"},
      {"{a} query () in s |-> [(_, a)], !r[1] in `a", "no permission to extend 'a' with 'r'"},
      {"try { `s -P-> s }", "comes from outside"},
      {"try { new `s }", "no permission to create 's'"},
      {"query () filter e and { a :- `a -I-> s } in s |-> _", "no permission to extend 'a'"},
  });
  const std::string extend = "extend : scope  extend(s) :- s -P-> s.  ";
  ExpectErrors({
      {extend + "q : list(scope)  q([s]) :- extend(`s).", "no permission to extend 's' with 'P'"},
      {extend + "q maps extend(`list(*))", "lifted by '*'"},
      {"q : scope -> scope  q(s) = s.  c(_) :- !r[1] in `q(new).", "the result of 'q'"},
      {"q : T * scope  q(A(), s) :- new s.  q(B(), _).  c(t) :- {s} q(t, s), `s -P-> s.",
       "no permission to extend 's'"},
      {"q : scope  q(s) :- new s.  c(_) :- {s} try { q(`s) }.", "no permission to create 's'"},
  });
}

TEST(Errors, Modules) {
  ExpectError({"module a imports `b"}, "cannot find module 'b'");
  ExpectError(
      {"module a imports b rules q :  q() :- `p().", "module b imports c", "module c rules p :"},
      "predicate 'p' is not visible here; import 'c'");
  ExpectError({"module a imports b `c", "module b rules p :", "module c rules p :"},
              "predicate 'p' is imported twice");
  ExpectError({"module a imports b signature sorts `T", "module b signature sorts T"},
              "sort 'T' is also declared at b:1:26");
  ExpectError({"module a imports b c rules p : `T", "module b signature sorts T",
               "module c signature sorts T"},
              "sort 'T' is ambiguous");
  ExpectError({"module a imports b rules p(x).", "module b rules p : int  `p(y)."}, "overlaps");
}

TEST(Errors, RecordsTakeEachFieldOnceAndByName) {
  ExpectErrors({
      {"p : Point  p(Point(`1, 2)).", "takes its arguments by name"},
      {"p : Point  p(Point(`z, ..)).", "has no field 'z'"},
      {"p : Point  p(`Point(x)).", "no value for the field 'y'"},
      {"p : Point  p(Point(x, `x = 1, ..)).", "the field 'x' twice"},
      {"p : Line  p(Line(to.x, `to, ..)).", "the field 'to' twice"},
      {"p : Line  p(Line(`t.x, ..)).", "has no path through 't'"},
      {"p : Line  p(Line(`to.x, from, t)).", "needs '..'"},
      {"p : Point  p(Point(.. `, x)).", "')' after '..'"},
      {"p : Point  p(Point(x = `A(), ..)).", "int"},
      {"c(W(`x = A())).", "only a record"},
      {"signature constructors R : {a : T, `a : T} -> T", "already has a field 'a'"},
  });
}

TEST(Errors, AModuleMustHaveTheNameOfItsFile) {
  const Compilation misnamed = CompileModule("a", [](const std::string&) {
    return ModuleText{"a.stx", "module b"};
  });
  EXPECT_THAT(PrintRules(misnamed, ""), HasSubstr("a.stx:1:8: error: this file must start with"));
  const Compilation missing = CompileModule("a", [](const std::string&) { return std::nullopt; });
  EXPECT_EQ(PrintRules(missing, ""), "a.stx: error: cannot find module 'a'\n");
}

TEST(Errors, ShowTheLineWithACaret) {
  EXPECT_EQ(PrintRules(CompileTexts({"\xEF\xBB\xBFresolve\r\n\r\t\"é\x1B\" == 1\r\nrules"}), ""),
            "test:3:10: error: expected sort string, but this term has sort int\n"
            "\t\"é\xEF\xBF\xBD\" == 1\n"
            "\t        ^\n");
  const std::string blanks(1000, ' ');
  EXPECT_THAT(PrintRules(CompileTexts({"resolve" + blanks + "%" + blanks}), ""),
              testing::MatchesRegex("test:1:1008: .*\n\\.\\.\\. {80}% +\\.\\.\\.\n {83}\\^\n"));
}

// `piece` for each number below `count`, with `%` replaced by it and `^` by the next one.
std::string Repeat(const std::string& piece, int count) {
  std::string out;
  for (int number = 0; number < count; ++number) {
    for (const char c : piece) {
      out += c == '%' || c == '^' ? std::to_string(number + (c == '^' ? 1 : 0)) : std::string(1, c);
    }
  }
  return out;
}

TEST(Bounds, AbsurdSpecsAreRefused) {
  constexpr int kMany = 20000;
  const std::string query = "c(_) :- {s} query r ";
  const std::vector<Case> cases = {
      {"c(" + Repeat("W(", kMany), "nested more than 200"},
      {"c(" + Repeat("x@", kMany), "nested more than 200"},
      {"c(_) :- " + Repeat("(", kMany), "nested more than 200"},
      {"c(_) :- " + Repeat("try {", kMany), "nested more than 200"},
      {"c(_) :- " + Repeat("query r filter e and { _ :- ", kMany), "nested more than 200"},
      {"c(_) :- 1 #= " + Repeat("(", kMany), "nested more than 200"},
      {"q : " + Repeat("list(", kMany), "nested more than 200"},
      {"q maps c" + Repeat("(", kMany), "nested more than 200"},
      {query + "filter " + Repeat("~", kMany), "nested more than 200"},
      {"c(_) :- _ == [" + Repeat("1,", kMany) + "1].", "more than 1000 levels"},
      {"c(_) :- 1 #= 1" + Repeat("+1", kMany), "more than 1000 levels"},
      {"c(_" + Repeat(":T", kMany), "more than 1000 levels"},
      {"c((_" + Repeat(",_", 511) + ")).", "more than 511 arguments"},
      {query + "filter P" + Repeat("*", kMany), "regex is too large"},
      {query + "filter P" + Repeat("+", 100) + " in s |-> _.", "regex is too large"},
      {"signature sorts " + Repeat("S% = S^ ", kMany) + "S20000", "nested too deeply"},
      {"signature sorts " + Repeat("S% = (S^ * S^) ", 60) + "S60", "longer than 4096 bytes"},
      {Repeat("m% maps m^(list(*)) ", kMany) + "m20000 : int", "too long a chain"},
  };
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(PrintRules(CompileTexts({WithSignature(text)}), ""), HasSubstr(message));
  }
}

TEST(Bounds, LargeSpecsCompile) {
  const std::vector<std::string> texts = {
      "c(t) :- " + Repeat("c(t), ", 20000) + "true.",
      "c(t) :- " + Repeat("{x%} c(x%), ", 1000) + "true.",
      "c(_) :- _ == [" + Repeat("1,", 990) + "1].",
      "c(_) :- " + Repeat("(", 190) + "true" + Repeat(")", 190) + ".",
      "c(t) :- " + Repeat("try {", 190) + "c(t" + Repeat(":T", 990) + ")" + Repeat("}", 190) + ".",
      Repeat("g(_, %) = A(). ", 5000),
      Repeat("q% : scope  q%(s) :- q^(s). ", 5000) + "q5000 : scope  q5000(s) :- s -P-> s.",
      // Inferred sorts that are exponentially large when written out.
      "c(_) :- {" + Repeat("a% b% ", 101) + "} " + Repeat("a% == (a^, a^), b% == (b^, b^), ", 100) +
          "a0 == b0.",
  };
  for (const std::string& text : texts) {
    EXPECT_EQ(PrintRules(CompileTexts({WithSignature(text)}), ""), "") << text.substr(0, 40);
  }
}

}  // namespace
}  // namespace refsynth::spec
