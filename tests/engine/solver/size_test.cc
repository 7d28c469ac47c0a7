// Large inputs: nothing overflows the stack, and the count of steps grows with the input alone.
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "engine/term/heap.h"
#include "tests/engine/support/term_language.h"

namespace refsynth {
namespace {

// `Let` opens a scope for the rest of its block; `Def` declares in the block's own.
const TermLanguage& Blocks() {
  static const TermLanguage language(R"(
signature
  sorts Item constructors
    Let : string -> Item   Def : string -> Item   Use : string -> Item
    Block : list(Item) -> Item   Same : Item * Item -> Item
  name-resolution labels P
  relations var : string
rules
  programOk : Item
  programOk(item) :- {s} new s, itemsOk(s, s, [item]).
  itemsOk : scope * scope * list(Item)
  itemsOk(_, _, []).
  itemsOk(b, s, [Let(x)|rest]) :- {t} new t, t -P-> s, !var[x] in t, itemsOk(b, t, rest).
  itemsOk(b, s, [Def(x)|rest]) :- !var[x] in b, itemsOk(b, s, rest).
  itemsOk(b, s, [Use(x)|rest]) :- useOk(s, x), itemsOk(b, s, rest).
  itemsOk(b, s, [Block(items)|rest]) :- {t} new t, t -P-> s, itemsOk(t, t, items),
    itemsOk(b, s, rest).
  itemsOk(b, s, [Same(x, y)|rest]) :- x == y | error $[[x] is not [y]], itemsOk(b, s, rest).
  useOk : scope * string
  useOk(s, x) :- {d} @x.ref := d,
    query var filter P* and eq(x) min $ < P project $ in s |-> [d] | error "unknown" @x.
)",
                                     {.program_predicate = "programOk", .explicit_refs = true});
  return language;
}

std::string DeclareThenUse(const std::string& declaration, int count) {
  std::string items;
  for (const std::string& form : {declaration, std::string("Use")}) {
    for (int index = 0; index < count; ++index) {
      items.append(form).append("(\"x").append(std::to_string(index)).append("\"),");
    }
  }
  return "Block([" + items + "Block([])])";
}

TEST(SizeTest, StepsGrowWithTheProgram) {
  for (const char* declaration : {"Def", "Let"}) {
    uint64_t small = 0;
    uint64_t large = 0;
    EXPECT_TRUE(Blocks().Check(DeclareThenUse(declaration, 500), &small).well_typed);
    EXPECT_TRUE(Blocks().Check(DeclareThenUse(declaration, 5000), &large).well_typed);
    EXPECT_LT(large, 13 * small) << declaration;
  }
}

TEST(SizeTest, DeepTermsAreSolvedComparedAndShown) {
  constexpr size_t kDepth = 100'000;
  const auto nest = [](const std::string& item) {
    return Repeat("Block([", kDepth) + item + Repeat("])", kDepth);
  };
  EXPECT_TRUE(Blocks().Check("Block([Def(\"x\")," + nest("Use(\"x\")") + "])").well_typed);
  const std::string a = nest("Def(\"a\")");
  EXPECT_TRUE(Blocks().Check("Same(" + a + "," + a + ")").well_typed);
  const CheckResult result = Blocks().Check("Same(" + a + "," + nest("Def(\"b\")") + ")");
  ASSERT_EQ(result.diagnostics.size(), 1);
  EXPECT_EQ(result.diagnostics[0].message, "Block([Block([...])]) is not Block([Block([...])])");
}

TEST(SizeTest, LeapsFindTheNearestDeclaration) {
  std::mt19937 random(7);
  std::string text = "Block([";
  std::vector<std::map<std::string, uint32_t>> visible(1);
  std::vector<std::optional<uint32_t>> expected;
  for (int step = 0; step < 6000; ++step) {
    const std::string name = "\"x" + std::to_string(random() % 900) + "\"";
    const auto choice = random() % 100;
    if (choice < 2) {
      text += "Block([";
      visible.push_back(visible.back());
    } else if (choice < 4 && visible.size() > 1) {
      text += "Block([])]),";
      visible.pop_back();
    } else if (choice < 50) {
      visible.back()[name] = text.size() + 4;
      text += "Let(" + name + "),";
    } else {
      expected.emplace_back();
      if (visible.back().contains(name)) expected.back() = visible.back()[name];
      text += "Use(" + name + "),";
    }
  }
  text += "Block([])" + Repeat("])", visible.size());
  Budget budget;
  std::vector<std::optional<uint32_t>> found;
  for (const Reference& use : Lock(Blocks().language(), Blocks().Parse(text), budget).references) {
    found.push_back(use.target.name ? std::optional(use.target.name->start) : std::nullopt);
  }
  EXPECT_EQ(found, expected);
}

TEST(SizeTest, MemoryLimitStopsAJob) {
  Budget budget({.memory_bytes = 1 << 20});
  try {
    Check(Blocks().language(), Blocks().Parse(DeclareThenUse("Let", 8000)), {}, budget);
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kMemoryLimit);
  }
}

TEST(HeapTest, UndoRestoresEveryWordOfAMap) {
  std::mt19937 random(3);
  Budget budget;
  Heap heap({}, budget);
  HeapMap map(heap, heap.Add({0}));
  struct Fork {
    Heap::Mark mark;
    std::vector<uint32_t> words;
    std::map<uint32_t, uint32_t> model;
  };
  std::vector<Fork> forks;
  std::map<uint32_t, uint32_t> model;
  for (uint32_t step = 1; step < 4000; ++step) {
    const auto choice = random() % 100;
    if (choice < 4) {
      forks.push_back({heap.NewMark(), {heap.words().begin(), heap.words().end()}, model});
    } else if (choice < 7 && !forks.empty()) {
      heap.Undo(forks.back().mark);
      ASSERT_EQ(std::vector(heap.words().begin(), heap.words().end()), forks.back().words);
      model = forks.back().model;
      forks.pop_back();
    }
    const uint32_t key = random() % 500;
    ASSERT_EQ(map.Get(key), model.contains(key) ? model[key] : 0);
    map.Put(key, model[key] = step);
  }
}

}  // namespace
}  // namespace refsynth
