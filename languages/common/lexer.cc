#include "languages/common/lexer.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "languages/common/characters.h"
#include "languages/common/syntax_error.h"

namespace refsynth::languages {
namespace {

bool IsKeyword(const Vocabulary& vocabulary, std::string_view word) {
  return std::ranges::find(vocabulary.keywords, word) != vocabulary.keywords.end();
}

size_t WordLength(const Vocabulary& vocabulary, std::string_view text) {
  size_t length = 0;
  while (length < text.size()) {
    const Character next = FirstCharacter(text.substr(length));
    const bool fits = IsLetter(next.code) || (length > 0 && next.code >= '0' && next.code <= '9') ||
                      (next.code == '_' && vocabulary.underscore_is_letter);
    if (!fits) break;
    length += next.bytes;
  }
  return length;
}

Range RangeAt(size_t start, size_t length) {
  return {static_cast<uint32_t>(start), static_cast<uint32_t>(start + length)};
}

}  // namespace

bool Vocabulary::IsName(std::string_view text) const {
  return !text.empty() && WordLength(*this, text) == text.size() && !IsKeyword(*this, text);
}

Lexer::Lexer(std::string_view text, const Vocabulary& vocabulary, const Budget& budget)
    : text_(text), vocabulary_(&vocabulary), budget_(&budget) {
  Scan();
}

Token Lexer::Take() {
  const Token taken = next_;
  taken_end_ = taken.range.end;
  Scan();
  return taken;
}

bool Lexer::Accept(std::string_view keyword_or_sign) {
  if (!At(keyword_or_sign)) return false;
  Take();
  return true;
}

void Lexer::Expect(std::string_view keyword_or_sign) {
  if (!Accept(keyword_or_sign)) Fail(QuoteSource(keyword_or_sign));
}

Token Lexer::ExpectName() {
  if (!At(Token::Kind::kName)) Fail("a name");
  return Take();
}

void Lexer::Fail(std::string_view expected) const {
  ThrowSyntaxError("expected " + std::string(expected) + " but found " + QuoteSource(next_.text),
                   next_.range);
}

void Lexer::Tick() {
  constexpr uint32_t kTicksPerPoll = 4096;
  if (ticks_++ % kTicksPerPoll == 0) budget_->Poll();
}

size_t Lexer::SkipLayout(size_t offset) {
  while (offset < text_.size()) {
    Tick();
    const std::string_view rest = text_.substr(offset);
    if (absl::ascii_isspace(rest[0])) {
      ++offset;
    } else if (rest.starts_with("//")) {
      offset += std::min(rest.find_first_of("\r\n"), rest.size());
    } else if (rest.starts_with("/*")) {
      const size_t close = rest.find("*/", 2);
      if (close == std::string_view::npos) {
        ThrowSyntaxError("the comment is never closed", RangeAt(offset, 2));
      }
      offset += close + 2;
    } else {
      break;
    }
  }
  return offset;
}

void Lexer::Scan() {
  const size_t start = SkipLayout(taken_end_);
  const std::string_view rest = text_.substr(start);
  Token::Kind kind = Token::Kind::kKeywordOrSign;
  size_t length = WordLength(*vocabulary_, rest);
  if (rest.empty()) {
    kind = Token::Kind::kEnd;
  } else if (length > 0) {
    if (!IsKeyword(*vocabulary_, rest.substr(0, length))) kind = Token::Kind::kName;
  } else if (absl::ascii_isdigit(rest[0])) {
    kind = Token::Kind::kInteger;
    while (length < rest.size() && absl::ascii_isdigit(rest[length])) ++length;
  } else {
    const auto sign = std::ranges::find_if(
        vocabulary_->signs, [rest](std::string_view each) { return rest.starts_with(each); });
    if (sign == vocabulary_->signs.end()) {
      length = FirstCharacter(rest).bytes;
      ThrowSyntaxError("unexpected character " + QuoteSource(rest.substr(0, length)),
                       RangeAt(start, length));
    }
    length = sign->size();
  }
  next_ = {kind, rest.substr(0, length), RangeAt(start, length)};
}

}  // namespace refsynth::languages
