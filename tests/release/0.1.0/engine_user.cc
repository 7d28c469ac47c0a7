// Uses the engine as its headers of 0.1.0 allowed. Structs are built by position and by name, and
// taken apart by structured bindings, since users write all three.
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <optional>
#include <source_location>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/graph/library.h"
#include "engine/refactor/check.h"
#include "engine/refactor/edits.h"
#include "engine/refactor/encoding.h"
#include "engine/refactor/front_end.h"
#include "engine/refactor/language.h"
#include "engine/refactor/program.h"
#include "engine/refactor/rename.h"
#include "engine/refactor/synthesize.h"
#include "engine/refactor/unlock.h"
#include "engine/spec/compile.h"
#include "engine/spec/spec.h"
#include "engine/term/aterm.h"
#include "engine/term/budget.h"
#include "engine/term/error.h"
#include "engine/term/symbols.h"
#include "engine/term/tree.h"

using namespace refsynth;

namespace {

void Require(bool holds, std::source_location where = std::source_location::current()) {
  if (holds) return;
  std::cerr << where.file_name() << ":" << where.line() << ": this does not hold\n";
  std::exit(1);
}

// In this language `+x` declares x, `x` uses it, and `^x` uses the library's x.
constexpr const char* kRules = R"(module words
signature
  sorts Word
  constructors
    Declare : string -> Word
    Use     : string -> Word
    Outer   : string -> Word
  relations var : string
  name-resolution labels P
rules
  projectOk : scope * scope
  projectOk(s, library) :- s -P-> library.
  fileOk maps wordOk(*, list(*))
  wordOk : scope * Word
  wordOk(s, Declare(x)) :- !var[x] in s.
  wordOk(s, Use(x)) :- {d}
    query var filter P* and eq(x) min $ < P in s |-> [(_, d)] | error "unbound" @x, @x.ref := d.
  wordOk(s, Outer(x)) :- {d} query var filter P+ and eq(x) in s |-> [(_, d)], @x.ref := d.
)";

class Words final : public FrontEnd {
 public:
  Tree Parse(std::string_view text, const Budget& budget) const override {
    Tree tree;
    for (uint32_t start = 0, end = 0; start < text.size(); start = end + 1) {
      budget.Poll();
      for (end = start; end < text.size() && text[end] != ' ';) ++end;
      const char sign = text[start];
      const uint32_t first = start + (sign == '+' || sign == '^' ? 1 : 0);
      const std::string_view name = text.substr(first, end - first);
      if (!IsName(name)) throw Error(ErrorKind::kSyntax, "no name", Span{0, start, end});
      tree.AddName(name, {first, end});
      tree.AddApply(sign == '+' ? "Declare" : (sign == '^' ? "Outer" : "Use"), 1,
                    Range{.start = start, .end = end});
    }
    tree.AddList(tree.pending(), {0, static_cast<uint32_t>(text.size())});
    return tree;
  }

  std::string Print(const Tree& tree, NodeId reference) const override {
    if (tree[reference].kind != NodeKind::kApply) return std::string(tree.Text(reference));
    return (tree.Text(reference) == "Outer" ? "^" : "") + Print(tree, tree.Children(reference)[0]);
  }

  bool IsName(std::string_view name) const override {
    return !name.empty() && name.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == name.npos;
  }
};

class Prelude final : public Library {
 public:
  std::vector<Edge> Edges(std::string_view scope) const override {
    return scope.empty() ? std::vector<Edge>{{"P", "core"}} : std::vector<Edge>{};
  }
  void Data(std::string_view scope, std::string_view relation, std::optional<std::string_view> name,
            Tree& out) const override {
    if (scope == "core" && relation == "var" && name.value_or("pi") == "pi") {
      out.AddLibraryName("pi", "core.pi");
    }
  }
  std::optional<std::string> NameOf(std::string_view symbol) const override {
    return symbol == "core.pi" ? std::optional<std::string>("pi") : std::nullopt;
  }
};

std::optional<spec::ModuleText> Load(const std::string& module) {
  if (module != "words") return std::nullopt;
  return spec::ModuleText{"words.stx", kRules};
}

Program ProgramOf(const std::string& text) {
  return {{{"a.words", text, false}}, std::make_shared<Prelude>()};
}

std::string Apply(std::string text, const Outcome& outcome) {
  const auto& [edits, moves, refusals] = outcome;
  Require(moves.empty() && refusals.empty());
  for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
    const auto& [span, bytes] = *edit;
    const auto [file, start, end] = span;
    Require(file == 0);
    text.replace(start, end - start, bytes);
  }
  return text;
}

template <typename Call>
Error ErrorOf(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return error;
  }
  return {ErrorKind::kInternal, "nothing was thrown"};
}

void UseSpecs() {
  Require(spec::DeclaredModuleName(kRules) == "words");
  const spec::Compilation broken = spec::CompileText({"b.stx", "module b imports gone"}, Load);
  const spec::Problem& problem = broken.problems.at(0);
  Require(!broken.spec && problem.severity == spec::Severity::kError && problem.line == 1 &&
          spec::Format(problem).starts_with("b.stx:1:"));
  Budget budget;
  const spec::ModuleText test{.file = "t.stxtest", .text = "resolve {n} n == 1"};
  const SpecTestResult result = RunSpecTest(spec::CompileText(test, Load).spec, budget);
  const auto& [name, value] = result.bindings.at(0);
  Require(result.succeeds && name == "n" && value == "1" && result.properties.empty());
}

void UseTermsAndText() {
  const Tree parsed = ParseATerm(R"(F("a", [1]))", Budget());
  Tree tree;
  tree.AddCopy(parsed, parsed.root());
  tree.AddString("s");
  tree.AddInteger(-2);
  tree.AddTuple(3);
  Require(PrintATerm(tree, tree.root()) == R"((F("a",[1]),"s",-2))");
  Require(tree[tree.root()].arity() == 3 && tree.First(tree.root()) == 0);
  Require(QuoteATerm("\"") == R"("\"")");
  SymbolTable symbols;
  const Symbol symbol = symbols.Intern("a");
  Require(symbols.Find("a") == symbol && symbols.Text(symbol) == "a");
  const DecodedText latin("\xE9x");
  Require(latin.encoding() == Encoding::kLatin1 && latin.text() == "éx" && latin.ToFile(2) == 1 &&
          latin.ToText(1) == 2 && latin.Encode("é") == "\xE9" && !IsValidUtf8("\xE9x"));
}

void UseCheck(const Language& language) {
  Budget budget(Limits{std::chrono::steady_clock::time_point::max(), 100000, 1U << 30U, 100, 1});
  const auto [well_typed, diagnostics, dot] = Check(language, ProgramOf("+a b"), {true}, budget);
  const auto& [severity, message, span, rule] = diagnostics.at(0);
  Require(!well_typed && dot.starts_with("digraph") && severity == spec::Severity::kError &&
          message == "unbound" && span == Span{0, 3, 4} && rule.starts_with("words.stx:"));
  const Program term{.files = {{.name = "t", .bytes = R"([Use("pi")])", .is_aterm = true}},
                     .library = std::make_shared<Prelude>()};
  Require(Check(language, term, {.scope_graph = false}, budget).well_typed);
}

void UseLockAndUnlock(const Language& language) {
  Budget budget(Limits{.steps = 100000, .nesting = 100, .threads = 2});
  const auto [references, diagnostics] = Lock(language, ProgramOf("+ab ab pi"), budget);
  const auto& [name, target, receiver] = references.at(0);
  const auto& [declaration, symbol] = target;
  Require(diagnostics.empty() && name == Span{0, 4, 6} && declaration == Span{0, 1, 3} &&
          symbol.empty() && receiver.empty() && target.known() && !references[0].is_override());
  Require(references.at(1).target == Target{std::nullopt, "core.pi"});
  Require(Apply("+pi ab pi", Unlock(language, ProgramOf("+pi ab pi"), references, budget)) ==
          "+pi pi ^pi");

  bool has_progressed = false;
  const Progress progress = [&](std::string_view, uint64_t, uint64_t) { has_progressed = true; };
  const Reference lock{{0, 3, 4}, {Span{0, 1, 2}, ""}, ""};
  Require(Apply("+a b", Unlock(language, ProgramOf("+a b"), {lock}, budget, progress)) == "+a a");
  Require(has_progressed);
}

void UseRename(const Language& language) {
  Budget budget;
  const Program program = ProgramOf("+a a pi");
  Require(Apply("+a a pi", Rename(language, program, {{0, 1, "pi"}}, budget)) == "+pi pi ^pi");
  const Renaming illegal{.file = 0, .offset = 1, .new_name = "?"};
  const Outcome refused = Rename(language, program, {illegal}, budget, {});
  const auto& [reason, message, lock, reference, target, culprit] = refused.refusals.at(0);
  Require(reason == Refusal::Reason::kIllegalName && !message.empty() && !lock && !culprit.known());
  const auto [file, new_name] = FileMove{1, "b.words"};
  Require(file == 1 && new_name == "b.words");
}

void UseSynthesis(const Language& language, const SynthesisOptions& options) {
  Budget budget;
  const Program program = ProgramOf("pi");
  const Reference lock{.name = {.file = 0, .start = 0, .end = 2}, .target = {.symbol = "core.pi"}};
  Synthesis synthesis(language, program, {lock}, options, budget);
  std::vector<std::string> texts;
  std::optional<LockEnd> end;
  while (!synthesis.done()) {
    for (const SynthesisEvent& event : synthesis.Advance()) {
      static_assert(std::variant_size_v<SynthesisEvent> == 3, "a visitor would miss the new kind");
      if (const auto* candidate = std::get_if<Candidate>(&event)) {
        const auto& [index, replaces, term, text, path] = *candidate;
        Require(index == 0 && replaces == lock.name && term.size() == 2 &&
                path.back() == lock.target);
        texts.push_back(text);
      } else {
        end = std::get<LockEnd>(event);
      }
    }
  }
  const auto& [index, reason, message, culprit] = end.value();
  Require(texts == std::vector<std::string>{"pi", "^pi"} && reason == LockEnd::Reason::kExhausted);
}

void UseErrors(const Language& language) {
  Budget budget;
  const Error syntax = ErrorOf([&] { Lock(language, ProgramOf("a ?"), budget); });
  Require(syntax.kind() == ErrorKind::kSyntax && syntax.span() == Span{0, 2, 3});
  Budget cancelled;
  cancelled.Cancel();
  Require(ErrorOf([&] { Lock(language, ProgramOf("pi"), cancelled); }).kind() ==
          ErrorKind::kCancelled);
}

}  // namespace

int main() {
  UseSpecs();
  UseTermsAndText();
  const auto [compiled, problems] = spec::CompileModule("words", Load);
  Require(compiled && problems.empty());
  const Manifest by_position{
      "",   "projectOk", "fileOk", {"Use", "Outer"}, {}, {{"Use(name)", "Outer(name)", {}}},
      true, {}};
  const Manifest by_name{.project_predicate = "projectOk",
                         .file_predicate = "fileOk",
                         .reference_constructors = {"Use", "Outer"},
                         .qualifier_constructors = {},
                         .respellings = {{.from = "Use(name)", .to = "Outer(name)", .require = {}}},
                         .explicit_refs = true,
                         .always_checked_constructors = {"Outer"}};
  for (const Manifest& manifest : {by_position, by_name}) {
    const Language language(compiled, manifest, std::make_shared<Words>());
    Require(language.reference_constructors() == manifest.reference_constructors);
    UseCheck(language);
    UseLockAndUnlock(language);
    UseRename(language);
    UseSynthesis(language, {5, 0});
    UseSynthesis(language, {.max_candidates = 0, .max_names = 3});
    UseErrors(language);
  }
}
