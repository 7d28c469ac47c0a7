#ifndef REFSYNTH_LANGUAGES_COMMON_LEXER_H_
#define REFSYNTH_LANGUAGES_COMMON_LEXER_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/term/budget.h"
#include "engine/term/error.h"

namespace refsynth::languages {

// The words and signs of a language whose comments are `//` and `/* */`. A name is a letter, then
// letters and digits; letters beyond ASCII count.
struct Vocabulary {
  std::span<const std::string_view> keywords;
  // The first that fits is taken, so a longer sign stands before its prefix.
  std::span<const std::string_view> signs;
  bool underscore_is_letter = false;

  bool IsName(std::string_view text) const;
};

struct Token {
  enum class Kind : uint8_t { kName, kInteger, kKeywordOrSign, kEnd };
  Kind kind = Kind::kEnd;
  std::string_view text;
  Range range;
};

// Tokens for a recursive-descent parser. A copy is a saved position, for looking ahead. Every
// member that moves on polls the budget and may throw Error(kSyntax).
class Lexer {
 public:
  // All three must outlive the lexer.
  Lexer(std::string_view text, const Vocabulary& vocabulary, const Budget& budget);

  const Token& peek() const { return next_; }
  bool At(Token::Kind kind) const { return next_.kind == kind; }
  bool At(std::string_view keyword_or_sign) const {
    return At(Token::Kind::kKeywordOrSign) && next_.text == keyword_or_sign;
  }

  Token Take();
  bool Accept(std::string_view keyword_or_sign);
  void Expect(std::string_view keyword_or_sign);
  Token ExpectName();
  // Reports that `expected`, such as "an expression", is not what comes next.
  [[noreturn]] void Fail(std::string_view expected) const;

  // Where the next token starts, and the range from such a place to the end of the last one taken.
  uint32_t position() const { return next_.range.start; }
  Range Since(uint32_t start) const { return {start, start < taken_end_ ? taken_end_ : start}; }

 private:
  size_t SkipLayout(size_t offset);
  void Scan();
  void Tick();

  std::string_view text_;
  const Vocabulary* vocabulary_;
  const Budget* budget_;
  Token next_;
  uint32_t taken_end_ = 0;
  uint32_t ticks_ = 0;
};

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_LEXER_H_
