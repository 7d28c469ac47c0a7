#include "languages/java/source/tokens.h"

#include <string>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "languages/common/characters.h"
#include "languages/common/nesting.h"
#include "languages/common/syntax_error.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java {
namespace {

class Tokenizer {
 public:
  explicit Tokenizer(const Unescaped& source) : source_(source), text_(source.text()) {}

  std::vector<Token> Run(const Budget& budget) {
    Nesting polling(budget);
    std::vector<Token> tokens;
    Range doc;
    while (SkipBlanks()) {
      polling.Tick();
      start_ = at_;
      if (Accept("//")) {
        const bool is_doc = Peek(0) == '/';
        while (at_ < text_.size() && !AtLineEnd()) ++at_;
        if (is_doc) doc = {ContinuesMarkdown(doc) ? doc.start : start_, at_};
      } else if (Accept("/*")) {
        const bool is_doc = Peek(0) == '*' && Peek(1) != '/';
        const size_t end = text_.find("*/", at_);
        if (end == std::string_view::npos) FailUnclosed("comment");
        at_ = static_cast<uint32_t>(end + 2);
        if (is_doc) doc = {start_, at_};
      } else {
        const TokenKind kind = Next();
        tokens.push_back({kind, {start_, at_}, doc});
        doc = {};
      }
    }
    return tokens;
  }

 private:
  char Peek(size_t ahead) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  bool AtLineEnd() const { return text_[at_] == '\n' || text_[at_] == '\r'; }
  bool DigitAt(size_t ahead) const {
    return absl::ascii_isdigit(static_cast<unsigned char>(Peek(ahead)));
  }

  bool Accept(std::string_view expected) {
    if (text_[at_] != expected[0] || !text_.substr(at_).starts_with(expected)) return false;
    at_ += static_cast<uint32_t>(expected.size());
    return true;
  }

  // Whether the comment at `start_` stands on the line after a `///` comment.
  bool ContinuesMarkdown(Range doc) const {
    if (doc.empty() || text_[doc.start + 1] != '/') return false;
    const std::string_view between = text_.substr(doc.end, start_ - doc.end);
    return between.find_first_not_of(" \t\f", between.starts_with("\r\n") ? 2 : 1) ==
           std::string_view::npos;
  }

  bool SkipBlanks() {
    constexpr char kEndOfFileMark = 0x1A;
    for (; at_ < text_.size(); ++at_) {
      const char next = text_[at_];
      const bool blank = next == ' ' || next == '\t' || next == '\f' || next == kEndOfFileMark;
      if (!blank && !AtLineEnd()) return true;
    }
    return false;
  }

  [[noreturn]] void FailUnclosed(const std::string& what) const {
    ThrowSyntaxError("this " + what + " does not end", source_.Original({start_, start_ + 1}));
  }

  [[noreturn]] void FailCharacter() const {
    const auto [code, bytes] = FirstCharacter(text_.substr(at_));
    ThrowSyntaxError(
        absl::StrCat("Java allows the character U+",
                     absl::AsciiStrToUpper(absl::StrCat(absl::Hex(code, absl::kZeroPad4))),
                     " only in comments and literals"),
        source_.Original({at_, at_ + static_cast<uint32_t>(bytes)}));
  }

  TokenKind Next() {
    at_ += WordLength(text_.substr(at_));
    if (at_ > start_) {
      return IsKeyword(source_.Text({start_, at_})) ? TokenKind::kKeyword : TokenKind::kIdentifier;
    }
    if (DigitAt(0) || (Peek(0) == '.' && DigitAt(1))) {
      Number();
      return TokenKind::kNumber;
    }
    if (Accept("'")) {
      Quoted("'");
      return TokenKind::kCharacter;
    }
    for (const std::string_view quote : {R"(""")", R"(")"}) {
      if (Accept(quote)) {
        Quoted(quote);
        return TokenKind::kString;
      }
    }
    if (!absl::ascii_isgraph(static_cast<unsigned char>(text_[at_]))) FailCharacter();
    if (!Accept("...")) ++at_;
    return TokenKind::kSign;
  }

  void Number() {
    const char exponent = Peek(1) == 'x' || Peek(1) == 'X' ? 'p' : 'e';
    while (IsWordByte(Peek(0)) || Peek(0) == '.') {
      const bool signs = absl::ascii_tolower(static_cast<unsigned char>(Peek(0))) == exponent;
      at_ += signs && (Peek(1) == '+' || Peek(1) == '-') ? 2 : 1;
    }
  }

  void Quoted(std::string_view quote) {
    while (at_ < text_.size() && (quote.size() > 1 || !AtLineEnd())) {
      if (Accept(quote)) return;
      at_ += text_[at_] == '\\' ? 2 : 1;
    }
    FailUnclosed("literal");
  }

  const Unescaped& source_;
  std::string_view text_;
  uint32_t start_ = 0;
  uint32_t at_ = 0;
};

}  // namespace

std::vector<Token> Tokenize(const Unescaped& source, const Budget& budget) {
  return Tokenizer(source).Run(budget);
}

}  // namespace refsynth::languages::java
