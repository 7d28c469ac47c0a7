#include "languages/java/source/javadoc.h"

#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "languages/common/characters.h"
#include "languages/common/nesting.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java {
namespace {

class JavadocParser {
 public:
  JavadocParser(std::string_view text, Range comment)
      : is_markdown_(text[comment.start + 1] == '/'),
        text_(text.substr(0, comment.end - (is_markdown_ ? 0 : 2))),
        first_(comment.start),
        at_(comment.start) {}

  std::vector<DocReference> Run(const Budget& budget) {
    Nesting polling(budget);
    std::vector<DocReference> references;
    const std::string_view signs = is_markdown_ ? "@[`" : "@";
    for (size_t sign = text_.find_first_of(signs, at_); sign != std::string_view::npos;
         sign = text_.find_first_of(signs, at_)) {
      polling.Tick();
      at_ = static_cast<uint32_t>(sign + 1);
      if (text_[sign] == '`') {
        SkipCode();
      } else if (std::optional<DocReference> reference = text_[sign] == '@' ? Tag() : Link()) {
        references.push_back(*std::move(reference));
      }
    }
    return references;
  }

 private:
  char Peek(uint32_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  bool Accept(std::string_view expected) {
    if (!text_.substr(at_).starts_with(expected)) return false;
    at_ += static_cast<uint32_t>(expected.size());
    return true;
  }

  // Also the stars or slashes that start a line.
  void SkipBlanks() {
    while (absl::ascii_isspace(static_cast<unsigned char>(Peek())) || Peek() == margin()) ++at_;
  }

  char margin() const { return is_markdown_ ? '/' : '*'; }
  bool WordAt(uint32_t ahead) const { return WordLength(text_.substr(at_ + ahead)) > 0; }

  Range Word() {
    const uint32_t start = at_;
    at_ += WordLength(text_.substr(at_));
    return {start, at_};
  }

  bool StartsLine(uint32_t offset) const {
    const size_t before = text_.find_last_not_of(is_markdown_ ? " \t/" : " \t*", offset - 1);
    return before == std::string_view::npos || before <= first_ || text_[before] == '\n' ||
           text_[before] == '\r';
  }

  // Just after an `@`.
  std::optional<DocReference> Tag() {
    const uint32_t sign = at_ - 1;
    const Range word = Word();
    const std::string_view tag = text_.substr(word.start, word.end - word.start);
    SkipBlanks();
    if (text_[sign - 1] == '{') {
      if (tag == "link" || tag == "linkplain" || tag == "value") return Reference();
      if (tag == "code" || tag == "literal" || tag == "snippet") SkipPast('{', '}');
    } else if (StartsLine(sign)) {
      if (tag == "see" || tag == "throws" || tag == "exception") return Reference();
      if (tag == "param") return Parameter();
    }
    return std::nullopt;
  }

  // Just after a `[` in Markdown. In `[text](url)` and `[text][name]` it starts no name.
  std::optional<DocReference> Link() {
    const uint32_t start = at_;
    if (text_[start - 2] == '\\' || IsWordByte(text_[start - 2])) return std::nullopt;
    std::optional<DocReference> reference = Reference();
    if (Accept("]") && Peek() != '(' && Peek() != ':' && (Peek() != '[' || Peek(1) == ']'))
      return reference;
    at_ = start;
    return std::nullopt;
  }

  // Just after a backtick. Code ends at as many backticks as it began with.
  void SkipCode() {
    const uint32_t start = at_ - 1;
    while (Peek() == '`') ++at_;
    const size_t end = text_.find(text_.substr(start, at_ - start), at_);
    if (end != std::string_view::npos) at_ = static_cast<uint32_t>(end + at_ - start);
  }

  // Just after an opening bracket.
  void SkipPast(char open, char close) {
    for (int depth = 1; depth > 0 && at_ < text_.size(); ++at_) {
      depth += (Peek() == open ? 1 : 0) - (Peek() == close ? 1 : 0);
    }
  }

  std::optional<DocReference> Parameter() {
    using Kind = DocReference::Kind;
    const Kind kind = Accept("<") ? Kind::kTypeParameter : Kind::kParameter;
    const Range name = Word();
    if (name.empty()) return std::nullopt;
    return DocReference{.kind = kind, .name = name};
  }

  std::vector<Range> DottedName() {
    std::vector<Range> words;
    if (!WordAt(0)) return words;
    words.push_back(Word());
    while (Peek() == '.' && WordAt(1)) {
      ++at_;
      words.push_back(Word());
    }
    return words;
  }

  std::optional<DocReference> Reference() {
    DocReference reference{.type = DottedName()};
    if (Accept("/")) reference.type = DottedName();  // After a module's name.
    if (Accept("<")) SkipPast('<', '>');
    if (Accept("#")) {
      reference.kind = DocReference::Kind::kField;
      reference.name = Word();
    } else if (Peek() == '(' && reference.type.size() == 1) {
      reference.name = reference.type[0];
      reference.type.clear();
    }
    if (!reference.name.empty() && Accept("(") && Parameters(reference.parameters)) {
      reference.kind = DocReference::Kind::kMethod;
    } else if (reference.name.empty() || reference.kind != DocReference::Kind::kField) {
      reference.kind = DocReference::Kind::kType;
      if (reference.type.empty()) return std::nullopt;
    }
    return reference;
  }

  bool Parameters(std::vector<DocReference::Parameter>& parameters) {
    SkipBlanks();
    if (Accept(")")) return true;
    do {
      SkipBlanks();
      DocReference::Parameter parameter{DottedName()};
      if (parameter.type.empty()) return false;
      if (Accept("<")) SkipPast('<', '>');
      parameter.dimensions = Dimensions();
      Word();  // The parameter's name.
      parameter.dimensions += Dimensions();
      parameters.push_back(std::move(parameter));
    } while (Accept(","));
    return Accept(")");
  }

  uint32_t Dimensions() {
    uint32_t count = 0;
    for (SkipBlanks(); Accept("[]") || Accept("\\[\\]") || Accept("..."); SkipBlanks()) ++count;
    return count;
  }

  bool is_markdown_;
  std::string_view text_;
  uint32_t first_;
  uint32_t at_;
};

}  // namespace

std::vector<DocReference> ParseJavadoc(std::string_view text, Range comment, const Budget& budget) {
  return JavadocParser(text, comment).Run(budget);
}

}  // namespace refsynth::languages::java
