#include "languages/java/source/lowering.h"

#include <algorithm>

#include "languages/common/syntax_error.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java {

SyntaxNode Lowering::Child(SyntaxNode node, Kind kind) const {
  for (const SyntaxNode child : node.named_children()) {
    if (KindOf(child) == kind) return child;
  }
  return {};
}

bool Lowering::IsAnnotation(SyntaxNode node) const {
  return KindOf(node) == Kind::kAnnotation || KindOf(node) == Kind::kMarkerAnnotation;
}

Range Lowering::Place(SyntaxNode first, SyntaxNode last) const {
  return skeleton_.Original({first.range().start, last.range().end});
}

std::string_view Lowering::Word(SyntaxNode node) const {
  return source_.Text(skeleton_.TokenAt(node.range().start).range);
}

void Lowering::Reject(SyntaxNode node) const {
  const Range first = skeleton_.TokenAt(node.range().start).range;
  ThrowSyntaxError(
      "Java 17 does not allow " + QuoteSource(source_.text().substr(first.start)) + " here",
      source_.Original(first));
}

void Lowering::Apply(std::string_view constructor, uint32_t arity, SyntaxNode node) {
  tree_.AddApply(constructor, arity, Place(node));
}

std::span<const Token> Lowering::Tokens(SyntaxNode node) const {
  // tree-sitter takes a keyword for an identifier wherever the keyword would be an error.
  if (node.text() != Skeleton::kIdentifier) Reject(node);
  return skeleton_.TokensAt(node.range().start);
}

void Lowering::Name(SyntaxNode node) {
  const std::span<const Token> tokens = Tokens(node);
  if (tokens.size() > 1) Reject(node);
  Name(tokens[0].range);
}

void Lowering::DottedName(std::span<const Token> tokens, std::string_view first,
                          std::string_view next) {
  for (size_t index = 0; index < tokens.size(); index += 2) {
    nesting_.Tick();
    Name(tokens[index].range);
    tree_.AddApply(index == 0 ? first : next, index == 0 ? 1 : 2,
                   source_.Original({tokens[0].range.start, tokens[index].range.end}));
  }
}

void Lowering::Name(Range word) {
  const std::string_view text = source_.Text(word);
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
    tree_.AddName(text, source_.Original(word));
  } else {
    tree_.AddName(WithoutIgnorables(text), source_.Original(word));
  }
}

void Lowering::Keyword(SyntaxNode node) { Name(skeleton_.TokenAt(node.range().start).range); }

void Lowering::ListOf(SyntaxNode parent, void (Lowering::*lower)(SyntaxNode)) {
  const uint32_t mark = tree_.pending();
  for (const SyntaxNode child : parent.named_children()) {
    nesting_.Tick();
    (this->*lower)(child);
  }
  EndList(mark);
}

void Lowering::Optional(SyntaxNode node, void (Lowering::*lower)(SyntaxNode)) {
  if (node) (this->*lower)(node);
  tree_.AddList(node ? 1 : 0);
}

}  // namespace refsynth::languages::java
