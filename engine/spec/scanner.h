// Statix has no tokens of its own: what a character starts depends on where it stands. So the
// parser asks a Scanner for what it expects next.
#ifndef REFSYNTH_ENGINE_SPEC_SCANNER_H_
#define REFSYNTH_ENGINE_SPEC_SCANNER_H_

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/spec/sources.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// Thrown at the first fault in a module's text.
class SyntaxError : public std::runtime_error {
 public:
  SyntaxError(Position at, const std::string& message) : std::runtime_error(message), at_(at) {}
  Position at() const { return at_; }

 private:
  Position at_;
};

// Always stands after layout. It is a small value: to look ahead, advance a copy.
class Scanner {
 public:
  // One level of brackets, for as long as it lives.
  class Nesting {
   public:
    explicit Nesting(Scanner& scanner);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --scanner_.nesting_; }

   private:
    Scanner& scanner_;
  };

  Scanner(std::string_view text, Position start);

  Position position() const { return start_ + offset_; }
  bool AtEnd() const { return offset_ == text_.size(); }
  // Zero past the end.
  char Peek(size_t ahead = 0) const {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }

  bool At(std::string_view symbol) const { return text_.substr(offset_).starts_with(symbol); }
  bool Take(std::string_view symbol) {
    if (!At(symbol)) return false;
    Advance(symbol.size());
    return true;
  }
  void Expect(std::string_view symbol);

  bool AtKeyword(std::string_view keyword) const;
  bool TakeKeyword(std::string_view keyword);
  void ExpectKeyword(std::string_view keyword);

  // Each gives what stands next, or "" if it has not that form.
  std::string_view PeekWord(size_t ahead = 0) const;  // A letter, then letters, digits and `_`.
  std::string_view PeekIdentifier() const;            // A word that is no keyword.
  std::string_view PeekVariable() const;              // A word and primes, or `_`.
  std::string_view PeekCapitalized() const;           // A sort, constructor or rule name.
  std::string_view PeekModuleName() const;
  std::string_view PeekDigits() const;

  // Passes over what a Peek function gave. If that is empty, `what` was expected.
  syntax::Name TakeName(std::string_view peeked, std::string_view what);
  Scanner After(std::string_view peeked) const;

  // At `(`: the place after the matching `)`. Nothing if there is none or a message template
  // comes first.
  std::optional<Scanner> AfterParentheses() const;

  // At `"`: the text between the quotes, escapes included.
  syntax::Name TakeString();
  // At `$[` or at the `]` that ends a term in a template: reads the text up to and including the
  // next bracket, and returns whether a term follows.
  bool TakeTemplateText(std::string& text);

  [[noreturn]] void Expected(std::string_view what) const;

 private:
  void Advance(size_t bytes);
  void SkipBlockComment();
  std::string_view Ahead(size_t bytes) const { return text_.substr(offset_, bytes); }

  std::string_view text_;
  Position start_;
  uint32_t offset_ = 0;
  uint32_t nesting_ = 0;
};

// The value of what TakeString gave.
std::string Unescape(std::string_view literal);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_SCANNER_H_
