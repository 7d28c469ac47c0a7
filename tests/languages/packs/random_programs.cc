#include "tests/languages/packs/random_programs.h"

#include <set>
#include <stdexcept>

#include "engine/refactor/check.h"
#include "tests/languages/support/tested_language.h"

namespace refsynth {
namespace {

using Names = std::vector<std::string>;

// The writers below do not track types. They put each guess on a line of its own, and the wrong
// guesses are dropped here.
std::string WithoutFaultyLines(const std::string& language_name, std::string text) {
  const TestedLanguage& tested = TestedLanguage::Get(language_name);
  while (true) {
    Budget budget;
    const CheckResult result = Check(tested.language(), tested.Unmark(text).program, {}, budget);
    if (result.well_typed) return text;
    std::set<size_t, std::greater<>> starts;
    for (const Diagnostic& diagnostic : result.diagnostics) {
      if (diagnostic.severity != spec::Severity::kError) continue;
      if (!diagnostic.span || diagnostic.rule.empty()) {
        throw std::logic_error(diagnostic.message + " in\n" + text);
      }
      starts.insert(text.rfind('\n', diagnostic.span->start) + 1);
    }
    for (const size_t start : starts) text.erase(start, text.find('\n', start) + 1 - start);
  }
}

// Arguments are evaluated in no fixed order, but the elements in braces are.
std::string Join(std::initializer_list<std::string> pieces) {
  std::string text;
  for (const std::string& piece : pieces) text += piece;
  return text;
}

std::string LmPath(Dice& dice, const Names& last) {
  std::string path;
  while (dice.OneIn(3)) path += dice.Pick(Names{"A.", "B.", "C."});
  return path + dice.Pick(last);
}

std::string LmMembers(Dice& dice, int depth) {
  const Names all_modules = {"A", "B", "C"};
  const Names all_variables = {"x", "y", "z"};
  std::string text;
  Names variables = all_variables;
  for (size_t count = dice.Below(3); count > 0; --count) {
    text += Join({"var ", dice.Draw(variables), " = 1\n"});
  }
  for (size_t count = dice.Below(3); count > 0; --count) {
    text += Join({"import ", LmPath(dice, all_modules), "::*\n"});
  }
  for (const std::string user : {"u", "v", "w"}) {
    text += Join({"var ", user, " = 2 + ", LmPath(dice, all_variables), "\n"});
  }
  Names modules = all_modules;
  for (size_t count = depth == 0 ? 0 : 1 + dice.Below(2); count > 0; --count) {
    text += Join({"mod ", dice.Draw(modules), " {\n", LmMembers(dice, depth - 1), "}\n"});
  }
  return text;
}

std::string FgjExpression(Dice& dice, const Names& types) {
  std::string text = dice.Pick(Names{"this", "this", "p", "q"});
  if (dice.OneIn(6)) text = Join({"((", dice.Pick(types), ") ", text, ")"});
  do {
    text += dice.Pick(Names{".f", ".g", ".h", ".f", ".g", ".h", ".<>m(p, q)"});
  } while (dice.OneIn(4));
  return text;
}

std::string FgjClass(Dice& dice, const std::string& name, const Names& parents, Names types) {
  const bool generic = name == "B";
  if (generic) types.emplace_back("X");
  std::string text = Join({"class ", name, generic ? "<X extends A<>>" : "<>", " extends ",
                           dice.Pick(parents), " {\n"});
  Names fields = {"f", "g", "h"};
  for (size_t count = 1 + dice.Below(2); count > 0; --count) {
    text += Join({"  ", dice.Pick(types), " ", dice.Draw(fields), ";\n"});
  }
  text += "  " + name + "() { super(); }\n";
  if (dice.OneIn(2)) text += "  <> A<> m(A<> p, A<> q) { return p; }\n";
  for (const std::string suffix : {"1", "2", "3", "4", "5"}) {
    text += Join({"  <Y extends ", dice.Pick(parents), "> Object<> get", name, suffix, "(Y p, ",
                  dice.Pick(types), " q) { return ", FgjExpression(dice, types), "; }\n"});
  }
  return text + "}\n";
}

class ChocoPyWriter {
 public:
  explicit ChocoPyWriter(Dice& dice) : dice_(dice) {}

  std::string Program() && {
    Names names = kNames;
    text_ = "fuel: int = 60\n";
    Variable("", dice_.Draw(names));
    Variable("", dice_.Draw(names));
    Function("", dice_.Draw(names), "", 2);
    Function("", dice_.Draw(names), "", 1);
    Class("A", "object");
    Class("B", "A");
    text_ += "one: A = None\ntwo: B = None\none = A()\ntwo = B()\n";
    text_ += "print(one.m(1))\none = two\nprint(one.m(2))\n";
    Statements("", 12);
    return std::move(text_);
  }

 private:
  inline static const Names kNames = {"a", "b", "c", "d", "e"};

  std::string Number() { return std::to_string(++numbers_); }

  std::string Operand() {
    const std::string name = dice_.Pick(kNames);
    const std::string receiver = dice_.Pick(Names{"self.", "two."});
    return dice_.Pick(
        Names{name, name, name + "(" + Number() + ")", receiver + name, "two.m(3)", "len([1, 2])"});
  }

  void Statements(const std::string& indent, int count) {
    for (; count > 0; --count) {
      text_ += dice_.OneIn(3) ? Join({indent, dice_.Pick(kNames), " = ", Operand(), " + 7\n"})
                              : Join({indent, "print(", Operand(), ")\n"});
    }
  }

  void Variable(const std::string& indent, const std::string& name) {
    text_ += Join({indent, name, ": int = ", Number(), "\n"});
  }

  // The fuel bounds the recursion.
  void Function(const std::string& indent, const std::string& name, const std::string& self,
                int depth) {
    const std::string inner = indent + "    ";
    Names names = kNames;
    text_ += Join({indent, "def ", name, "(", self, dice_.Draw(names), ": int) -> int:\n"});
    text_ += inner + "global fuel\n";
    text_ += Join({inner, dice_.Pick(Names{"global ", "nonlocal "}), dice_.Draw(names), "\n"});
    if (dice_.OneIn(2)) Variable(inner, dice_.Draw(names));
    if (depth > 0) Function(inner, dice_.Draw(names), "", depth - 1);
    text_ += Join({inner, "fuel = fuel - 1\n", inner, "if fuel < 0:\n", inner, "    return 0\n"});
    Statements(inner, 6);
    text_ += Join({inner, "return ", Number(), "\n"});
  }

  void Class(const std::string& name, const std::string& parent) {
    text_ += "class " + name + "(" + parent + "):\n";
    Variable("    ", dice_.Pick(kNames));
    Function("    ", "m", "self: \"" + name + "\", ", 1);
    Function("    ", "only" + name, "self: \"" + name + "\", ", 0);
  }

  Dice& dice_;
  std::string text_;
  int numbers_ = 0;
};

}  // namespace

std::string Dice::Draw(std::vector<std::string>& options) {
  std::swap(options[Below(options.size())], options.back());
  std::string drawn = std::move(options.back());
  options.pop_back();
  return drawn;
}

std::string RandomLm(Dice& dice) { return WithoutFaultyLines("lm", LmMembers(dice, 3)); }

std::string RandomFgj(Dice& dice) {
  const Names types = {"A<>", "B<A<>>", "C<>", "D<>"};
  return WithoutFaultyLines(
      "fgj", Join({FgjClass(dice, "A", {"Object<>"}, types), FgjClass(dice, "B", {"A<>"}, types),
                   FgjClass(dice, "C", {"A<>", "B<A<>>"}, types),
                   FgjClass(dice, "D", {"A<>", "C<>"}, types)}));
}

std::string RandomChocoPy(Dice& dice) {
  return WithoutFaultyLines("chocopy", ChocoPyWriter(dice).Program());
}

}  // namespace refsynth
