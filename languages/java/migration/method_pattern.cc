#include "languages/java/migration/method_pattern.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "engine/term/error.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java::migration {
namespace {

// An element for which `is_gap` holds stands for any number of items. Only the last gap is ever
// widened, which keeps the time quadratic.
bool MatchesWithGaps(const auto& pattern, const auto& items, auto is_gap, auto fits) {
  size_t at = 0;
  std::optional<size_t> gap;
  for (size_t item = 0, after_gap = 0; item < items.size();) {
    if (at < pattern.size() && is_gap(pattern[at])) {
      gap = at++;
      after_gap = item;
    } else if (at < pattern.size() && fits(pattern[at], items[item])) {
      ++at;
      ++item;
    } else if (gap) {
      at = *gap + 1;
      item = ++after_gap;
    } else {
      return false;
    }
  }
  return std::all_of(pattern.begin() + at, pattern.end(), is_gap);
}

bool MatchesWord(std::string_view pattern, std::string_view word) {
  return MatchesWithGaps(
      pattern, word, [](char c) { return c == '*'; }, std::equal_to<>());
}

std::vector<std::string> Segments(std::string_view name) {
  return absl::StrSplit(std::string(name), absl::ByAnyChar(".$"));
}

size_t StripBrackets(std::string_view& type) {
  size_t dimensions = 0;
  for (; type.ends_with("[]"); ++dimensions) type.remove_suffix(2);
  return dimensions;
}

bool MatchesType(std::string_view pattern, std::string_view type) {
  constexpr std::string_view kImplied = "java.lang.";
  if (pattern == "*") return true;
  if (StripBrackets(pattern) != StripBrackets(type)) return false;
  if (pattern == "*") return true;
  if (type.starts_with(kImplied) && type.substr(kImplied.size()) == pattern) return true;
  // This takes in the unnamed package too.
  if (pattern.starts_with("*..")) pattern.remove_prefix(2);
  return MatchesWithGaps(
      Segments(pattern), Segments(type), [](const std::string& word) { return word.empty(); },
      MatchesWord);
}

bool IsWordPattern(std::string_view word) {
  return IsKeyword(word) || IsIdentifier(absl::StrReplaceAll(std::string(word), {{"*", "X"}}));
}

bool IsTypePattern(std::string_view type) {
  StripBrackets(type);
  const std::vector<std::string> words = Segments(type);
  return !words.front().empty() && !words.back().empty() &&
         std::ranges::all_of(words, [](auto& word) { return word.empty() || IsWordPattern(word); });
}

// Without white space and type arguments.
std::string Erased(std::string_view types) {
  std::string erased;
  int depth = 0;
  for (const char c : types) {
    if (c == '<') ++depth;
    if (depth == 0 && !absl::ascii_isspace(static_cast<unsigned char>(c))) erased += c;
    if (c == '>' && depth > 0) --depth;
  }
  return depth == 0 ? erased : std::string(types);
}

std::string Trimmed(std::string_view text) {
  return std::string(absl::StripAsciiWhitespace(std::string(text)));
}

}  // namespace

MethodPattern::MethodPattern(std::string_view text) {
  const auto require = [&](bool holds) {
    if (holds) return;
    throw Error(
        ErrorKind::kBadInput,
        "'" + std::string(text) + "' is no method pattern such as 'a.b.Type name(int, ..)'");
  };
  const std::string whole = Trimmed(text);
  const size_t open = whole.find('(');
  require(open != std::string::npos && whole.ends_with(')'));
  const std::string head = Trimmed(whole.substr(0, open));
  const size_t separator = head.find_last_of("# \t\n");
  require(separator != std::string::npos);
  class_ = Erased(head.substr(0, separator));
  name_ = head.substr(separator + 1);
  require(IsTypePattern(class_) && (is_of_constructor() || IsWordPattern(name_)));
  require(Trimmed(head.substr(0, separator)).find(' ') >= head.find('<'));
  const std::string list = Erased(whole.substr(open + 1, whole.size() - open - 2));
  if (!list.empty()) parameters_ = absl::StrSplit(list, ',');
  for (std::string& parameter : parameters_) {
    if (parameter.ends_with("...")) parameter.replace(parameter.size() - 3, 3, "[]");
    require(parameter == ".." || IsTypePattern(parameter));
  }
}

bool MethodPattern::MatchesClass(std::string_view canonical_name) const {
  return MatchesType(class_, canonical_name);
}

bool MethodPattern::MatchesName(std::string_view name) const { return MatchesWord(name_, name); }

bool MethodPattern::MatchesParameters(const std::vector<std::string>& types) const {
  return MatchesWithGaps(
      parameters_, types, [](const std::string& type) { return type == ".."; }, MatchesType);
}

std::optional<std::string> MethodPattern::plain_class() const {
  if (class_.find('*') != std::string::npos || class_.find("..") != std::string::npos) return {};
  return absl::StrReplaceAll(class_, {{"$", "."}});
}

std::optional<std::string> MethodPattern::plain_name() const {
  if (name_.find('*') != std::string::npos) return std::nullopt;
  return name_;
}

}  // namespace refsynth::languages::java::migration
