#include "languages/java/source/skeleton.h"

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <span>
#include <utility>

#include "absl/strings/ascii.h"
#include "languages/common/nesting.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java {
namespace {

bool IsAnyOf(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, text) != choices.end();
}

std::string_view SpellNumber(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  const char suffix = absl::ascii_tolower(static_cast<unsigned char>(text.back()));
  if (suffix == 'l') return Skeleton::kLong;
  if (text.find_first_of(hexadecimal ? "pP" : ".eEfFdD") != std::string_view::npos) {
    return suffix == 'f' ? Skeleton::kFloat : Skeleton::kDouble;
  }
  if (hexadecimal) text.remove_prefix(2);
  int8_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, hexadecimal ? 16 : 10);
  return error == std::errc() && end == text.end() ? Skeleton::kSmallInt : Skeleton::kInt;
}

// Chooses the spelling of each token, in order. An empty one drops the token.
class Speller {
 public:
  Speller(const Unescaped& source, std::span<const Token> tokens)
      : source_(source), tokens_(tokens) {}

  std::string_view Spell(size_t index) {
    at_ = index;
    const std::string_view text = Text(0);
    switch (tokens_[at_].kind) {
      case TokenKind::kIdentifier:
        if (StartsSealed(0) || StartsNonSealed(0)) return {};
        return IsContextualKeyword(text) ? text : Skeleton::kIdentifier;
      case TokenKind::kKeyword:
        if (text == "switch") switch_depths_.push_back(depth_);
        return text;
      case TokenKind::kNumber:
        return SpellNumber(text);
      case TokenKind::kCharacter:
        return Skeleton::kCharacter;
      case TokenKind::kString:
        return Skeleton::kString;
      case TokenKind::kSign:
        break;
    }
    return SpellSign(text);
  }

  // The last token of the name that starts at the token just spelled. After a dot each word stays
  // by itself, since it selects from what is no name.
  size_t EndOfName() const {
    ptrdiff_t last = 0;
    if (Text(-1) == ".") return at_;
    while (Text(last + 1) == "." && IsName(last + 2)) last += 2;
    return at_ + static_cast<size_t>(last);
  }

 private:
  // Empty outside the file.
  std::string_view Text(ptrdiff_t ahead) const {
    const size_t index = at_ + static_cast<size_t>(ahead);
    return index < tokens_.size() ? source_.Text(tokens_[index].range) : std::string_view();
  }

  bool Is(ptrdiff_t ahead, TokenKind kind) const {
    const size_t index = at_ + static_cast<size_t>(ahead);
    return index < tokens_.size() && tokens_[index].kind == kind;
  }
  bool IsName(ptrdiff_t ahead) const { return Is(ahead, TokenKind::kIdentifier); }

  std::string_view SpellSign(std::string_view text) {
    switch (text[0]) {
      case '.':
        return text.size() > 1 ? "[]" : text;
      case '-':
        return StartsNonSealed(-1) ? std::string_view() : text;
      case '{':
        ++depth_;
        break;
      case '}':
        --depth_;
        while (!switch_depths_.empty() && switch_depths_.back() >= depth_)
          switch_depths_.pop_back();
        break;
      case '(':
        doubled_ = EnclosesOperand();
        return doubled_ ? "((" : text;
      case ')':
        return std::exchange(doubled_, false) ? "))" : text;
      default:
        break;
    }
    return text;
  }

  // At `(a.b) +` or `(a.b) -`.
  bool EnclosesOperand() const {
    if (IsName(-1) || !IsName(1)) return false;
    ptrdiff_t next = 2;
    while (Text(next) == "." && IsName(next + 1)) next += 2;
    return Text(next) == ")" && IsAnyOf(Text(next + 1), {"+", "-"}) && Text(next + 2) != ">";
  }

  bool StartsSealed(ptrdiff_t ahead) const {
    return Text(ahead) == "sealed" &&
           IsAnyOf(Text(ahead + 1), {"class", "interface", "abstract", "static", "strictfp",
                                     "public", "protected", "private", "@"});
  }

  bool StartsNonSealed(ptrdiff_t ahead) const {
    return Text(ahead) == "non" && Text(ahead + 1) == "-" && StartsSealed(ahead + 2);
  }

  // JLS 3.9.
  bool IsContextualKeyword(std::string_view word) {
    if (in_module_) return IsModuleKeyword(word);
    if (word == "record") return IsName(1) && IsAnyOf(Text(2), {"(", "<"});
    if (word == "permits") return (IsName(-1) || Text(-1) == ">") && IsName(1);
    if (word == "yield") return StartsYield();
    if (depth_ > 0 || Text(-1) == ".") return false;
    in_module_ = word == "module" && IsName(1);
    return in_module_ || (word == "open" && Text(1) == "module");
  }

  bool IsModuleKeyword(std::string_view word) const {
    if (!IsName(1) && Text(1) != "static") return false;
    return IsAnyOf(Text(-1), {"{", ";"}) ||
           (Text(-1) != "." && IsAnyOf(word, {"transitive", "to", "with"}));
  }

  bool StartsYield() const {
    if (switch_depths_.empty() || !IsAnyOf(Text(-1), {";", "{", "}", ":", ")", "else", "do"})) {
      return false;
    }
    const std::string_view next = Text(1);
    if (!Is(1, TokenKind::kSign)) return next != "instanceof";
    if (IsAnyOf(next, {"+", "-"}) && Text(2) == next) return Text(3) != ";";
    return IsAnyOf(next, {"(", "~", "!", "+", "-"}) && !IsAnyOf(Text(2), {"=", ">"});
  }

  const Unescaped& source_;
  std::span<const Token> tokens_;
  size_t at_ = 0;
  int depth_ = 0;
  // The depth of braces at each `switch` whose block has not ended.
  std::vector<int> switch_depths_;
  bool doubled_ = false;
  bool in_module_ = false;
};

}  // namespace

Skeleton::Skeleton(const Unescaped& source, const Budget& budget)
    : source_(source), tokens_(Tokenize(source, budget)) {
  Nesting polling(budget);
  Speller speller(source, tokens_);
  for (size_t index = 0; index < tokens_.size(); ++index) {
    polling.Tick();
    const std::string_view spelling = speller.Spell(index);
    if (!spelling.empty()) {
      const auto first = static_cast<uint32_t>(index);
      if (spelling == kIdentifier) index = speller.EndOfName();
      Append(spelling, {first, static_cast<uint32_t>(index)});
    } else if (!tokens_[index].doc.empty()) {
      tokens_[index + 1].doc = tokens_[index].doc;
    }
  }
}

void Skeleton::Append(std::string_view spelling, Origin origin) {
  if (!text_.empty()) {
    const Token& last = tokens_[origins_.back().last];
    const auto joins = [](char sign) {
      return std::string_view("+-<>=&|:/*").find(sign) != std::string_view::npos;
    };
    const bool words = IsWordByte(text_.back()) && IsWordByte(spelling[0]);
    const bool parted = last.range.end != tokens_[origin.first].range.start;
    if (words || (parted && joins(text_.back()) && joins(spelling[0]))) text_ += ' ';
  }
  text_ += spelling;
  while (origins_.size() < text_.size()) origins_.push_back(origin);
}

Range Skeleton::Original(Range range) const {
  if (!range.empty()) {
    return source_.Original(
        {TokenAt(range.start).range.start, TokensAt(range.end - 1).back().range.end});
  }
  const uint32_t end = range.start == 0 ? 0 : TokensAt(range.start - 1).back().range.end;
  return source_.Original({end, end});
}

}  // namespace refsynth::languages::java
