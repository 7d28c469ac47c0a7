#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>

#include "absl/strings/ascii.h"
#include "engine/refactor/check.h"
#include "tests/languages/packs/random_programs.h"
#include "tests/languages/support/tested_language.h"

namespace refsynth {
namespace {

using Texts = std::vector<std::string>;

std::vector<Reference> ReferencesOf(const TestedLanguage& tested, const std::string& text) {
  Budget budget;
  return Lock(tested.language(), tested.Unmark(text).program, budget).references;
}

// --- Candidates against brute force

constexpr uint32_t kLongestPath = 4;

// A program with one path cut out.
struct Gap {
  std::string before;
  std::string after;
  Span target;  // In `before + after`.

  std::string Marked() const {
    std::string text = before + "[[->t]]" + after;
    return text.insert(Shifted(7).end, "[[@t]]");
  }
  Span Shifted(size_t filling) const {
    const auto shift = static_cast<uint32_t>(target.start < before.size() ? 0 : filling);
    return {0, target.start + shift, target.end + shift};
  }
};

// A new use of any variable, at any line.
Gap NewUse(const std::string& text, Dice& dice) {
  const size_t line = text.rfind('\n', dice.Below(text.size())) + 1;
  Gap gap{text.substr(0, line) + "var fresh = ", "\n" + text.substr(line)};
  const std::string whole = gap.before + gap.after;
  std::vector<Span> variables;
  for (uint32_t at = 0; at < whole.size(); ++at) {
    if (whole.compare(at, 4, "var ") == 0 && whole[at + 5] == ' ') {
      variables.push_back({0, at + 4, at + 5});
    }
  }
  gap.target = dice.Pick(variables);
  return gap;
}

// The import keeps its target, on which other lines depend.
std::vector<Gap> Imports(const std::string& text) {
  std::vector<Gap> gaps;
  for (const Reference& reference : ReferencesOf(TestedLanguage::Get("lm"), text)) {
    const uint32_t end = reference.name.end;
    if (text[end] != ':') continue;
    const auto start = static_cast<uint32_t>(text.rfind(' ', end) + 1);
    const Span target = reference.target.name.value_or(Span{});
    const uint32_t shift = target.start < start ? 0 : end - start;
    gaps.push_back(
        {text.substr(0, start), text.substr(end), {0, target.start - shift, target.end - shift}});
  }
  return gaps;
}

Texts BruteForce(const Gap& gap) {
  const TestedLanguage& lm = TestedLanguage::Get("lm");
  Texts paths = {(gap.before + gap.after).substr(gap.target.start, 1)};
  for (size_t index = 0; paths[index].size() < 2 * kLongestPath - 1; ++index) {
    for (const char* module : {"A.", "B.", "C."}) paths.push_back(module + paths[index]);
  }
  std::erase_if(paths, [&](const std::string& path) {
    const std::string text = gap.before + path + gap.after;
    return !lm.Errors(text).empty() ||
           std::ranges::none_of(ReferencesOf(lm, text), [&](const Reference& reference) {
             return reference.name.end == gap.before.size() + path.size() &&
                    reference.target.name == gap.Shifted(path.size());
           });
  });
  return paths;
}

TEST(LmProperties, CandidatesEqualBruteForce) {
  int none = 0;
  int several = 0;
  for (uint32_t seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const std::string text = RandomLm(dice);
    std::vector<Gap> gaps = {NewUse(text, dice), NewUse(text, dice)};
    if (const auto imports = Imports(text); !imports.empty()) gaps.push_back(dice.Pick(imports));
    for (const Gap& gap : gaps) {
      const Texts expected = BruteForce(gap);
      const Texts found =
          TestedLanguage::Get("lm").Candidates(gap.Marked(), {.max_names = kLongestPath}).at(0);
      ASSERT_THAT(found, testing::UnorderedElementsAreArray(expected)) << gap.Marked();
      ASSERT_TRUE(std::ranges::is_sorted(found, {}, &std::string::size)) << gap.Marked();
      none += expected.empty() ? 1 : 0;
      several += expected.size() > 1 ? 1 : 0;
    }
  }
  EXPECT_GE(none, 10);
  EXPECT_GE(several, 20);
}

// --- Locking and renaming

struct Subject {
  std::string language;
  std::function<std::string(Dice&)> generate;
  // Most renames stay within one of these groups, where captures are likely.
  std::vector<Texts> alike;
  Texts other_names;
  // Whether the name that ends at this offset is syntax that a repair may add or replace.
  std::function<bool(const std::string& text, size_t end)> is_qualifier;
};

Subject Lm() {
  return {"lm",
          RandomLm,
          {{"x", "y", "z"}, {"A", "B", "C"}},
          {"x", "A", "fresh"},
          [](const std::string& text, size_t end) { return text[end] == '.'; }};
}

Subject Fgj() {
  return {"fgj",
          RandomFgj,
          {{"f", "g", "h"}},
          {"m", "getA1", "p", "X", "A", "this", "fresh"},
          [](const std::string& text, size_t end) {
            return text[text.find_last_of(":()\n{", end - 1)] == ':';
          }};
}

Subject ChocoPy() {
  return {"chocopy",
          RandomChocoPy,
          {{"a", "b", "c", "d", "e"}},
          {"a", "m", "onlyA", "A", "self", "len", "print", "int", "__x", "fresh"},
          [](const std::string& /*text*/, size_t /*end*/) { return false; }};
}

size_t CountWords(std::string_view text) {
  size_t words = 0;
  bool inside = false;
  for (const char character : text) {
    const bool letter = absl::ascii_isalnum(character) || character == '_';
    words += letter && !inside ? 1 : 0;
    inside = letter;
  }
  return words;
}

// Each reference's line and target, in terms that neither a new name nor a repair changes.
Texts Bindings(const Subject& subject, const std::string& text) {
  std::vector<size_t> line_ends;
  for (size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1)) {
    line_ends.push_back(at);
  }
  const auto line_of = [&line_ends](Span span) {
    return std::to_string(std::ranges::lower_bound(line_ends, span.start) - line_ends.begin());
  };
  Texts bindings;
  for (const Reference& reference : ReferencesOf(TestedLanguage::Get(subject.language), text)) {
    if (subject.is_qualifier(text, reference.name.end)) continue;
    std::string target = reference.target.symbol;
    if (const auto name = reference.target.name) {
      const size_t line_start = text.rfind('\n', name->start) + 1;
      target = line_of(*name) + " word " +
               std::to_string(CountWords(text.substr(line_start, name->start - line_start)));
    }
    bindings.push_back(line_of(reference.name) + " -> " + target);
  }
  return bindings;
}

struct Renames {
  int refused = 0;
  int repaired = 0;
  Texts before;
  Texts after;
};

struct Original {
  std::string text;
  std::vector<Reference> references;
  Texts bindings;

  std::string NameAt(Span span) const { return text.substr(span.start, span.end - span.start); }
};

void RenameOnce(const Subject& subject, const Original& original, Dice& dice, Renames& renames) {
  const TestedLanguage& tested = TestedLanguage::Get(subject.language);
  const std::string& text = original.text;
  std::vector<Reference> uses = original.references;
  const bool stays_alike = !dice.OneIn(3);
  const Texts names = stays_alike ? dice.Pick(subject.alike) : subject.other_names;
  std::erase_if(uses, [&](const Reference& use) {
    return stays_alike && std::ranges::count(names, original.NameAt(use.name)) == 0;
  });
  if (uses.empty()) return;
  const Reference use = dice.Pick(uses);
  const Span at = dice.OneIn(2) ? use.name : use.target.name.value_or(use.name);
  const std::string new_name = dice.Pick(names);
  if (original.NameAt(at) == new_name) return;
  const std::string marked = std::string(text).insert(at.start, "^");
  SCOPED_TRACE("to " + new_name + " in\n" + marked);

  const std::string result = tested.Rename(marked, new_name);
  if (result.starts_with("refused")) {
    EXPECT_TRUE(new_name != "fresh" || !use.target.name) << result;
    ++renames.refused;
    return;
  }
  EXPECT_NE(result, text);
  EXPECT_THAT(tested.Errors(result), testing::IsEmpty()) << result;
  EXPECT_TRUE(Bindings(subject, result) == original.bindings) << result;
  renames.repaired += CountWords(result) != CountWords(text) ? 1 : 0;
  renames.before.push_back(text);
  renames.after.push_back(result);
}

Renames RenameAtRandom(const Subject& subject) {
  Renames renames;
  for (uint32_t seed = 0; seed < 40 && !testing::Test::HasFailure(); ++seed) {
    Dice dice(seed);
    const std::string text = subject.generate(dice);
    const Original original{text, ReferencesOf(TestedLanguage::Get(subject.language), text),
                            Bindings(subject, text)};
    for (int round = 0; round < 16; ++round) RenameOnce(subject, original, dice, renames);
  }
  EXPECT_GE(renames.after.size(), 120);
  EXPECT_GE(renames.refused, 100);
  return renames;
}

// One interpreter runs them all.
std::string RunPython(const Texts& programs) {
  const std::string script = testing::TempDir() + "chocopy_" + std::to_string(getpid()) + ".py";
  std::ofstream out(script);
  for (size_t index = 0; index < programs.size(); ++index) {
    out << "print('program " << index << "')\nexec('''" << programs[index] << "''', {})\n";
  }
  out.close();
  FILE* const python = popen(("python3 '" + script + "'").c_str(), "r");
  std::string output;
  std::array<char, 4096> buffer{};
  while (python != nullptr && std::feof(python) == 0 && std::ferror(python) == 0) {
    output.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), python));
  }
  EXPECT_TRUE(python != nullptr && pclose(python) == 0);
  std::filesystem::remove(script);
  return output;
}

TEST(LmProperties, RenameIsRefusedOrKeepsEveryBinding) {
  EXPECT_GE(RenameAtRandom(Lm()).repaired, 15);
}

TEST(FgjProperties, RenameIsRefusedOrKeepsEveryBinding) {
  EXPECT_GE(RenameAtRandom(Fgj()).repaired, 40);
}

TEST(ChocoPyProperties, RenameIsRefusedOrKeepsBindingsAndOutput) {
  const Renames renames = RenameAtRandom(ChocoPy());
  const std::string expected = RunPython(renames.before);
  EXPECT_GE(std::ranges::count(expected, '\n'), 10 * renames.before.size());
  const std::string actual = RunPython(renames.after);
  const auto same = std::ranges::mismatch(expected, actual).in1 - expected.begin();
  EXPECT_TRUE(expected == actual) << expected.substr(expected.rfind("program", same), 12);
}

TEST(AllProperties, LockThenUnlockGivesTheSameBytes) {
  for (const Subject& subject : {Lm(), Fgj(), ChocoPy()}) {
    const TestedLanguage& tested = TestedLanguage::Get(subject.language);
    for (uint32_t seed = 100; seed < 130; ++seed) {
      Dice dice(seed);
      const std::string text = subject.generate(dice);
      const std::string locked = tested.Lock(text);
      ASSERT_NE(locked, text);
      ASSERT_THAT(locked, testing::Not(testing::HasSubstr("?")));
      ASSERT_EQ(tested.Unlock(locked), text);
    }
  }
}

}  // namespace
}  // namespace refsynth
