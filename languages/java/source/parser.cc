#include "languages/java/source/parser.h"

#include <algorithm>

#include "languages/common/syntax_error.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java {

bool Parser::Accept(std::string_view text) {
  if (!Is(text)) return false;
  ++at_;
  return true;
}

bool Parser::AcceptOperator(std::string_view sign) {
  if (!Is(sign.substr(0, 1)) || tokens_.Operator(at_) != sign) return false;
  at_ += sign.size();
  return true;
}

void Parser::Expect(std::string_view text) {
  if (!Accept(text)) Fail("`" + std::string(text) + "`");
}

void Parser::Fail(std::string_view expected) const {
  ThrowSyntaxError(
      "invalid syntax at " + QuoteSource(tokens_.Text(at_)) + ": expected " + std::string(expected),
      source_.Original(tokens_[at_].range));
}

void Parser::Apply(std::string_view constructor, uint32_t arity, Place start) {
  const uint32_t first = tokens_[start].range.start;
  const uint32_t last = at_ > start ? tokens_[at_ - 1].range.end : first;
  tree_.AddApply(constructor, arity, source_.Original({first, last}));
}

void Parser::Wrap(std::string_view constructor, uint32_t times) {
  for (; times > 0; --times) tree_.AddApply(constructor, 1, tree_[tree_.root()].range);
}

void Parser::Name() {
  if (!tokens_.IsName(at_)) Fail("a name");
  nesting_.Tick();
  Name(tokens_[at_++].range);
}

void Parser::Name(Range word) {
  const std::string_view text = source_.Text(word);
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
    tree_.AddName(text, source_.Original(word));
  } else {
    tree_.AddName(WithoutIgnorables(text), source_.Original(word));
  }
}

void Parser::Separated(Step item, std::string_view separator) {
  const uint32_t mark = tree_.pending();
  do {
    (this->*item)();
  } while (Accept(separator));
  EndList(mark);
}

void Parser::Enclosed(std::string_view open, Step item, std::string_view close) {
  Expect(open);
  Is(close) ? tree_.AddList(0) : Separated(item);
  Expect(close);
}

void Parser::Optional(bool is_there, Step item) {
  if (is_there) (this->*item)();
  tree_.AddList(is_there ? 1 : 0);
}

}  // namespace refsynth::languages::java
