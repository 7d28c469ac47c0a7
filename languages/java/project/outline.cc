#include "languages/java/project/outline.h"

#include <algorithm>

#include "absl/strings/ascii.h"

namespace refsynth::languages::java {
namespace {

bool IsWordByte(char c) {
  return absl::ascii_isalnum(c) || c == '_' || c == '$' || !absl::ascii_isascii(c);
}

std::string_view Take(std::string_view& rest, size_t size) {
  const std::string_view taken = rest.substr(0, size);
  rest.remove_prefix(taken.size());
  return taken;
}

std::string_view TakeWord(std::string_view& rest) {
  return Take(rest, std::ranges::find_if_not(rest, IsWordByte) - rest.begin());
}

void SkipBlanks(std::string_view& rest) {
  while (!rest.empty() && absl::ascii_isspace(rest[0])) rest.remove_prefix(1);
}

// A word, a literal or one sign; empty at the end.
std::string_view TakeToken(std::string_view& rest) {
  for (SkipBlanks(rest); rest.starts_with("//") || rest.starts_with("/*"); SkipBlanks(rest)) {
    if (Take(rest, 2) == "//") {
      Take(rest, rest.find_first_of("\r\n"));
    } else {
      Take(rest, rest.find("*/"));
      Take(rest, 2);
    }
  }
  if (rest.empty() || IsWordByte(rest[0])) return TakeWord(rest);
  if (rest[0] != '"' && rest[0] != '\'') return Take(rest, 1);
  const std::string_view quote = rest.substr(0, rest.starts_with(R"(""")") ? 3 : 1);
  size_t end = quote.size();
  while (end < rest.size() && !rest.substr(end).starts_with(quote))
    end += rest[end] == '\\' ? 2 : 1;
  return Take(rest, end + quote.size());
}

}  // namespace

std::string PackageOf(std::string_view text) {
  // Only annotations may come first.
  int parentheses = 0;
  for (std::string_view token; (token = TakeToken(text)) != "package";) {
    if (token == "(") ++parentheses;
    if (token == ")") --parentheses;
    if (token.empty() || token == ";" || (token == "{" && parentheses == 0)) return "";
  }
  std::string name;
  for (std::string_view token = TakeToken(text);
       token == "." || (!token.empty() && IsWordByte(token[0])); token = TakeToken(text)) {
    name += token;
  }
  return name;
}

std::string PathByPackage(const SourceText& source) {
  std::string path = PackageOf(source.text);
  std::ranges::replace(path, '.', '/');
  if (!path.empty()) path += '/';
  return path + source.path.substr(source.path.rfind('/') + 1);
}

void ForEachDottedName(std::string_view text, const std::function<void(std::string_view)>& take) {
  std::string name;
  while (!text.empty()) {
    name = TakeWord(text);
    if (name.empty()) {
      text.remove_prefix(1);
      continue;
    }
    const size_t first_size = name.size();
    for (SkipBlanks(text); text.starts_with('.'); SkipBlanks(text)) {
      name += Take(text, 1);
      // A sentence may end before a name starts, so what follows a gap is read on its own too.
      if (text.empty() || absl::ascii_isspace(text[0])) {
        std::string_view ahead = text;
        SkipBlanks(ahead);
        name += TakeWord(ahead);
        break;
      }
      name += TakeWord(text);
    }
    if (name.size() > first_size) take(name);
  }
}

}  // namespace refsynth::languages::java
