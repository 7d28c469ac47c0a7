#include "engine/spec/scanner.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "engine/spec/bounds.h"

namespace refsynth::spec {
namespace {

// clang-format off
constexpr auto kKeywords = std::to_array<std::string_view>({
    "and", "astId", "coinductive", "constraint", "constraints", "constructors", "false", "filter",
    "imports", "in", "labels", "maps", "min", "module", "name-resolution", "namespace",
    "namespaces", "new", "occurrenceMatch", "of", "project", "query", "relation", "relations",
    "resolve", "resolveLt", "resolveMatch", "rules", "signature", "sorts", "true", "try", "with"});
// clang-format on

bool IsKeyword(std::string_view word) { return std::ranges::binary_search(kKeywords, word); }

bool IsWordCharacter(char c) { return absl::ascii_isalnum(c) || c == '_'; }

bool IsNameCharacter(char c) { return IsWordCharacter(c) || c == '-' || c == '\''; }

bool IsModuleCharacter(char c) { return IsNameCharacter(c) || c == '.' || c == '~'; }

bool IsOneOf(char c, std::string_view characters) {
  return characters.find(c) != std::string_view::npos;
}

char EscapedBy(char letter) {
  if (letter == 'n') return '\n';
  if (letter == 'r') return '\r';
  return letter == 't' ? '\t' : letter;
}

}  // namespace

Scanner::Nesting::Nesting(Scanner& scanner) : scanner_(scanner) {
  if (scanner.nesting_ == kMaxNesting) {
    throw SyntaxError(scanner.position(),
                      "this is nested more than " + std::to_string(kMaxNesting) + " levels deep");
  }
  ++scanner.nesting_;
}

Scanner::Scanner(std::string_view text, Position start) : text_(text), start_(start) { Advance(0); }

void Scanner::Advance(size_t bytes) {
  offset_ += static_cast<uint32_t>(bytes);
  while (true) {
    while (absl::ascii_isspace(Peek())) ++offset_;
    if (Peek() != '/') return;
    if (Peek(1) == '*') {
      SkipBlockComment();
    } else if (Peek(1) == '/') {
      while (!AtEnd() && Peek() != '\n' && Peek() != '\r') ++offset_;
    } else {
      return;
    }
  }
}

void Scanner::SkipBlockComment() {
  const Position start = position();
  uint32_t depth = 0;
  do {
    if (AtEnd()) throw SyntaxError(start, "this comment is never closed");
    if (At("/*")) {
      ++depth;
      ++offset_;
    } else if (At("*/")) {
      --depth;
      ++offset_;
    }
    ++offset_;
  } while (depth > 0);
}

void Scanner::Expect(std::string_view symbol) {
  if (!Take(symbol)) Expected(Quoted(symbol));
}

bool Scanner::AtKeyword(std::string_view keyword) const {
  return At(keyword) && !IsNameCharacter(Peek(keyword.size()));
}

bool Scanner::TakeKeyword(std::string_view keyword) { return AtKeyword(keyword) && Take(keyword); }

void Scanner::ExpectKeyword(std::string_view keyword) {
  if (!TakeKeyword(keyword)) Expected(Quoted(keyword));
}

std::string_view Scanner::PeekWord(size_t ahead) const {
  if (!absl::ascii_isalpha(Peek(ahead))) return {};
  size_t length = 1;
  while (IsWordCharacter(Peek(ahead + length))) ++length;
  return text_.substr(offset_ + ahead, length);
}

std::string_view Scanner::PeekIdentifier() const {
  const std::string_view word = PeekWord();
  return IsKeyword(word) || AtKeyword("name-resolution") ? std::string_view() : word;
}

std::string_view Scanner::PeekVariable() const {
  if (Peek() == '_') return Ahead(IsWordCharacter(Peek(1)) ? 0 : 1);
  size_t length = PeekWord().size();
  if (length == 0) return {};
  while (Peek(length) == '\'') ++length;
  return Ahead(length) == "new" ? std::string_view() : Ahead(length);
}

std::string_view Scanner::PeekCapitalized() const {
  if (!absl::ascii_isupper(Peek())) return {};
  size_t length = 1;
  while (IsNameCharacter(Peek(length))) ++length;
  if (Peek(length - 1) == '-' && Peek(length) == '>') --length;
  return Ahead(length);
}

std::string_view Scanner::PeekModuleName() const {
  size_t length = 0;
  while (IsModuleCharacter(Peek(length)) ||
         (length > 0 && Peek(length) == '/' && IsModuleCharacter(Peek(length + 1)))) {
    ++length;
  }
  return IsKeyword(Ahead(length)) ? std::string_view() : Ahead(length);
}

std::string_view Scanner::PeekDigits() const {
  size_t length = 0;
  while (absl::ascii_isdigit(Peek(length))) ++length;
  return Ahead(length);
}

syntax::Name Scanner::TakeName(std::string_view peeked, std::string_view what) {
  if (peeked.empty()) Expected(what);
  const syntax::Name name{peeked, position()};
  Advance(peeked.size());
  return name;
}

Scanner Scanner::After(std::string_view peeked) const {
  Scanner after = *this;
  after.Advance(peeked.size());
  return after;
}

std::optional<Scanner> Scanner::AfterParentheses() const {
  Scanner after = *this;
  uint32_t depth = 0;
  do {
    if (after.AtEnd() || after.At("$[")) return std::nullopt;
    if (after.Peek() == '"') {
      after.TakeString();
      continue;
    }
    if (after.Peek() == '(') ++depth;
    if (after.Peek() == ')') --depth;
    after.Advance(1);
  } while (depth > 0);
  return after;
}

syntax::Name Scanner::TakeString() {
  const Position start = position();
  uint32_t length = 1;
  for (; Peek(length) != '"'; ++length) {
    if (offset_ + length >= text_.size() || IsOneOf(Peek(length), "\r\n")) {
      throw SyntaxError(start, "this string is not closed on its line");
    }
    if (Peek(length) == '\t') throw SyntaxError(start + length, "write a tab in a string as \\t");
    if (Peek(length) != '\\') continue;
    if (!IsOneOf(Peek(length + 1), "\"\\trn")) {
      throw SyntaxError(start + length, R"(unknown escape; a string has \" \\ \t \r and \n)");
    }
    ++length;
  }
  const syntax::Name literal{text_.substr(offset_ + 1, length - 1), start};
  Advance(length + 1);
  return literal;
}

bool Scanner::TakeTemplateText(std::string& text) {
  offset_ += Peek() == '$' ? 2 : 1;
  for (; Peek() != '[' && Peek() != ']'; ++offset_) {
    if (AtEnd() || IsOneOf(Peek(), "\r\n")) {
      throw SyntaxError(position(), "this message is not closed on its line");
    }
    if (Peek() == '\t') throw SyntaxError(position(), "write a tab in a message as \\t");
    if (Peek() != '\\') {
      text += Peek();
    } else if (IsOneOf(Peek(1), "[]\\trn")) {
      text += EscapedBy(text_[++offset_]);
    } else {
      throw SyntaxError(position(), R"(unknown escape; a message has \[ \] \\ \t \r and \n)");
    }
  }
  const bool term_follows = Peek() == '[';
  Advance(1);
  return term_follows;
}

void Scanner::Expected(std::string_view what) const {
  std::string message = std::string("expected ").append(what);
  const std::string_view word = PeekWord();
  if (AtEnd()) {
    message += ", but the file ends";
  } else if (!word.empty()) {
    message += (IsKeyword(word) ? ", but found the keyword " : ", but found ") + Quoted(word);
  } else if (absl::ascii_isgraph(Peek())) {
    message += ", but found " + Quoted(Ahead(1));
  } else {
    message += ", but found the byte " + std::to_string(static_cast<unsigned char>(Peek()));
  }
  throw SyntaxError(position(), message);
}

std::string Unescape(std::string_view literal) {
  std::string text;
  for (size_t index = 0; index < literal.size(); ++index) {
    text += literal[index] == '\\' ? EscapedBy(literal[++index]) : literal[index];
  }
  return text;
}

}  // namespace refsynth::spec
