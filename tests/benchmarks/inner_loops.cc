// The solver's and the search's inner loops. A rate that stays level as the size grows shows that
// an operation costs what it touches, not what the program weighs.
#include <benchmark/benchmark.h>

#include <string>

#include "engine/binding/open_locks.h"
#include "engine/binding/open_program.h"
#include "engine/refactor/check.h"
#include "engine/spec/compile.h"
#include "engine/term/aterm.h"
#include "service/packs/pack.h"

namespace refsynth {
namespace {

const Language& Lm() {
  static const auto language = service::CompilePack(service::ReadBuiltinPack("lm"));
  return *language;
}

// One module in which each variable uses an earlier one. It ends in an open initializer.
Program Variables(int64_t count) {
  std::string text = "mod A { var v0 = 1\n";
  for (int64_t index = 1; index < count; ++index) {
    text.append("var v").append(std::to_string(index));
    text.append(" = v").append(std::to_string(index / 2)).append("\n");
  }
  return {{{"program.lm", text + "var last = v0 }"}}};
}

void CompileJavaPack(benchmark::State& state) {
  const service::Pack pack = service::ReadBuiltinPack("java");
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(service::CompilePack(pack));
}
BENCHMARK(CompileJavaPack)->Unit(benchmark::kMillisecond);

void ParseTerms(benchmark::State& state) {
  std::string text = "[";
  for (int index = 0; index < 10'000; ++index) text += R"(Var("x",Add(Name("y"),Int("1"))),)";
  text += "Nothing()]";
  const Budget budget;
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(ParseATerm(text, budget));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}
BENCHMARK(ParseTerms)->Unit(benchmark::kMillisecond);

void SolveDeclarations(benchmark::State& state) {
  const Program program = Variables(state.range(0));
  Budget budget;
  Workspace workspace(Lm(), program, budget);
  workspace.Parse();
  for ([[maybe_unused]] auto round : state) {
    const Analysis analysis(workspace, {});
    benchmark::DoNotOptimize(analysis.solver().errors());
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
  state.counters["steps"] = {static_cast<double>(budget.steps()), benchmark::Counter::kIsRate};
}
BENCHMARK(SolveDeclarations)->Arg(100)->Arg(10'000)->Unit(benchmark::kMicrosecond);

void ForkFillAndUndo(benchmark::State& state) {
  const Program program = Variables(state.range(0));
  const std::string& text = program.files[0].bytes;
  const auto name_at = [](size_t start) {
    return Span{0, static_cast<uint32_t>(start), static_cast<uint32_t>(start + 2)};
  };
  Budget budget;
  Workspace workspace(Lm(), program, budget);
  const Reference lock{name_at(text.rfind("v0")), {name_at(text.find("v0"))}};
  const Ledger ledger = OpenLocks(workspace, std::vector{lock});
  OpenProgram open(workspace, ledger.uses());
  Holes& holes = open.holes();
  const Solver::Mark start = holes.solver.NewMark();
  const Spelling spelling = FindWitnesses(holes, 0)[0].spelling;
  holes.solver.Undo(start);
  for ([[maybe_unused]] auto round : state) {
    const Solver::Mark mark = holes.solver.NewMark();
    holes.Fill(0, spelling);
    benchmark::DoNotOptimize(holes.solver.SolveUntilError());
    holes.solver.Undo(mark);
  }
}
BENCHMARK(ForkFillAndUndo)->Arg(100)->Arg(10'000);

}  // namespace
}  // namespace refsynth
