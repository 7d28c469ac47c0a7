#include "languages/chocopy/names.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "languages/common/characters.h"

namespace refsynth::languages::chocopy {
namespace {

// Sorted.
constexpr auto kKeywords = std::to_array<std::string_view>({
    "False", "None",     "True",  "and",    "as",   "assert", "async",  "await",    "break",
    "class", "continue", "def",   "del",    "elif", "else",   "except", "finally",  "for",
    "from",  "global",   "if",    "import", "in",   "is",     "lambda", "nonlocal", "not",
    "or",    "pass",     "raise", "return", "try",  "while",  "with",   "yield",
});

// Latin, Greek, Cyrillic, Armenian, Hebrew, Arabic, kana, Han and Hangul letters that NFKC keeps.
constexpr auto kStableLetters = std::to_array<std::pair<char32_t, char32_t>>({
    {0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x131},    {0x134, 0x13E},   {0x141, 0x148},
    {0x14A, 0x17E},   {0x180, 0x1C3},   {0x1CD, 0x1F0},   {0x1F4, 0x2AF},   {0x386, 0x386},
    {0x388, 0x38A},   {0x38C, 0x38C},   {0x38E, 0x3A1},   {0x3A3, 0x3CE},   {0x400, 0x481},
    {0x48A, 0x52F},   {0x531, 0x556},   {0x561, 0x586},   {0x5D0, 0x5EA},   {0x621, 0x64A},
    {0x1E00, 0x1E99}, {0x1E9C, 0x1EFF}, {0x3041, 0x3096}, {0x30A1, 0x30FA}, {0x30FC, 0x30FC},
    {0x4E00, 0x9FEF}, {0xAC00, 0xD7A3},
});

constexpr auto kFunctions = std::to_array<std::string_view>({"input", "len", "print"});
constexpr std::string_view kObjectMember = "object.";

bool ContinuesName(char32_t code) {
  if (code < 0x80) return code == '_' || absl::ascii_isalnum(static_cast<unsigned char>(code));
  return std::ranges::any_of(kStableLetters, [code](const auto& letters) {
    return letters.first <= code && code <= letters.second;
  });
}

class PythonLibrary : public Library {
 public:
  std::vector<Edge> Edges(std::string_view /*scope*/) const override { return {}; }

  void Data(std::string_view /*scope*/, std::string_view relation,
            std::optional<std::string_view> name, Tree& out) const override {
    if (relation == "builtin") {
      for (const std::string_view function : kFunctions) {
        if (name.value_or(function) == function) out.AddLibraryName(function, function);
      }
      if (name.value_or("__init__") == "__init__") AddMember("__init__", out);
    } else if (relation == "reserved" && name && IsReserved(*name)) {
      AddMember(*name, out);
      out.AddApply(name->ends_with("__") ? "Special" : "Private", 0);
      out.AddTuple(2);
    }
  }

  std::optional<std::string> NameOf(std::string_view symbol) const override {
    if (std::ranges::find(kFunctions, symbol) != kFunctions.end()) return std::string(symbol);
    if (!symbol.starts_with(kObjectMember)) return std::nullopt;
    const std::string_view name = symbol.substr(kObjectMember.size());
    if (!IsReserved(name) || !IsIdentifier(name)) return std::nullopt;
    return std::string(name);
  }

 private:
  static void AddMember(std::string_view name, Tree& out) {
    out.AddLibraryName(name, std::string(kObjectMember).append(name));
  }
};

}  // namespace

bool IsKeyword(std::string_view word) { return std::ranges::binary_search(kKeywords, word); }

bool IsIdentifier(std::string_view word) {
  if (word.empty() || absl::ascii_isdigit(word[0])) return false;
  while (!word.empty()) {
    const Character next = FirstCharacter(word);
    if (!ContinuesName(next.code)) return false;
    word.remove_prefix(next.bytes);
  }
  return true;
}

std::shared_ptr<const Library> MakePythonLibrary() { return std::make_shared<PythonLibrary>(); }

}  // namespace refsynth::languages::chocopy
