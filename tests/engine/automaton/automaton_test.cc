#include "engine/graph/automaton.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/spec/compile.h"
#include "engine/term/error.h"

namespace refsynth {
namespace {

using spec::LabelId;
using spec::Regex;

// A spec with one query, which has `clauses`. The labels A, B and C have the ids 1 to 3.
std::shared_ptr<const spec::Spec> SpecWith(const std::string& clauses) {
  const std::string text = "resolve {s} query r " + clauses +
                           " in s |-> _ signature name-resolution labels A B C relations r : int";
  const spec::Compilation compilation = spec::CompileText({"test", text}, nullptr);
  if (!compilation.spec) throw Error(ErrorKind::kInternal, Format(compilation.problems[0]));
  return compilation.spec;
}

// Each step is its label, the next state, and in brackets the labels that shadow it.
std::string DescribeAutomaton(const std::string& clauses) {
  const auto spec = SpecWith(clauses);
  const auto name = [&](LabelId id) {
    return id == spec::kEndOfPath ? "$" : spec->labels[id].name;
  };
  std::string out;
  for (const Automaton::State& state : BuildAutomaton(*spec, spec->queries[0]).states) {
    for (const Automaton::Step& step : state.steps) {
      out += name(step.label) + (step.label == spec::kEndOfPath ? "" : std::to_string(step.next));
      for (const uint32_t nearer : step.nearer) out += "[" + name(state.steps[nearer].label) + "]";
      out += " ";
    }
    out += ";";
  }
  return out;
}

TEST(Automaton, HasOnlyLiveStepsInShadowingOrder) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "$ A0 B0 C0 ;"},
      {"filter e", "$ ;"},
      {"filter 0", ";"},
      {"filter A* B?", "$ A0 B1 ;$ ;"},
      {"filter A B & A C", ";"},
      {"filter C | (A+ & ~(A*))", "C1 ;$ ;"},
      {"min C < B, B < $", "A0 C0 B0[C] $[C][B] ;"},
      {"filter (A|C)* min C < B, B < A", "$ C0 A0[C] ;"},
  };
  for (const auto& [clauses, states] : cases) EXPECT_EQ(DescribeAutomaton(clauses), states);
}

// The definition of a regex, tried on every way to split the path.
bool Matches(const Regex& regex, std::span<const LabelId> path, size_t operand = 0) {
  const auto matches = [&](const Regex& part) { return Matches(part, path); };
  switch (regex.kind) {
    case Regex::Kind::kNothing:
      return false;
    case Regex::Kind::kEmptyPath:
      return path.empty();
    case Regex::Kind::kLabel:
      return path.size() == 1 && path[0] == regex.label;
    case Regex::Kind::kOr:
      return std::ranges::any_of(regex.operands, matches);
    case Regex::Kind::kAnd:
      return std::ranges::all_of(regex.operands, matches);
    case Regex::Kind::kNot:
      return !matches(regex.operands[0]);
    case Regex::Kind::kConcat:
    case Regex::Kind::kStar:
      break;
  }
  const bool star = regex.kind == Regex::Kind::kStar;
  if (star ? path.empty() : operand == regex.operands.size()) return path.empty();
  for (size_t split = star ? 1 : 0; split <= path.size(); ++split) {
    if (Matches(regex.operands[operand], path.first(split)) &&
        Matches(regex, path.subspan(split), star ? 0 : operand + 1)) {
      return true;
    }
  }
  return false;
}

bool Accepts(const Automaton& automaton, std::vector<LabelId> path) {
  path.push_back(spec::kEndOfPath);
  uint32_t state = 0;
  for (const LabelId label : path) {
    const std::vector<Automaton::Step>& steps = automaton.states[state].steps;
    const auto step = std::ranges::find(steps, label, &Automaton::Step::label);
    if (step == steps.end()) return false;
    state = step->next;
  }
  return true;
}

std::string RandomRegex(std::mt19937& random, int depth) {
  if (depth == 0) return {"AABBe0"[random() % 6]};
  const std::string operand = "(" + RandomRegex(random, depth - 1) + ")";
  const char operation = "~*+?  ||&"[random() % 9];
  if (operation == '~') return operation + operand;
  if (std::string_view("*+?").find(operation) != std::string::npos) return operand + operation;
  return operand + operation + "(" + RandomRegex(random, depth - 1) + ")";
}

TEST(Automaton, AcceptsWhatTheRegexMatches) {
  std::vector<std::vector<LabelId>> paths = {{}};
  for (size_t index = 0; paths[index].size() < 4; ++index) {
    for (const LabelId label : {1, 2, 3}) {
      paths.push_back(paths[index]);
      paths.back().push_back(label);
    }
  }
  std::seed_seq seed = {1};
  std::mt19937 random(seed);
  for (int round = 0; round < 200; ++round) {
    const std::string regex = RandomRegex(random, 1 + round % 4);
    const auto spec = SpecWith("filter " + regex);
    const Automaton automaton = BuildAutomaton(*spec, spec->queries[0]);
    for (const std::vector<LabelId>& path : paths) {
      ASSERT_EQ(Accepts(automaton, path), Matches(spec->queries[0].regex, path))
          << regex << " on " << testing::PrintToString(path);
    }
  }
}

TEST(Automaton, RefusesAnExponentialRegex) {
  std::string regex = "filter (A|B)* A";
  for (int count = 0; count < 30; ++count) regex += " (A|B)";
  try {
    ADD_FAILURE() << DescribeAutomaton(regex);
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kBadSpec);
    EXPECT_STREQ(error.what(), "test:1:13: the automaton for this query's regex is too large");
  }
}

}  // namespace
}  // namespace refsynth
