// tree-sitter's parse of a text, copied into one array so that walking it costs almost nothing:
//
//   const Grammar grammar(tree_sitter_python());
//   const SyntaxKind kCall = grammar.Kind("call");
//   const SyntaxTree syntax(grammar, text, budget);
//   for (SyntaxNode child : syntax.root().named_children()) {
//     if (child.kind() == kCall) Lower(child.Child(kFunctionField));
//   }
#ifndef REFSYNTH_LANGUAGES_COMMON_SYNTAX_TREE_H_
#define REFSYNTH_LANGUAGES_COMMON_SYNTAX_TREE_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/error.h"

struct TSLanguage;

namespace refsynth::languages {

// Both are small numbers that can index a table. No kind and no field is 0.
using SyntaxKind = uint16_t;
using SyntaxField = uint16_t;

// Looks names up once, so that a lowering compares numbers. An unknown name is Error(kInternal).
class Grammar {
 public:
  explicit Grammar(const TSLanguage* language) : language_(language) {}

  // A named node, such as "call".
  SyntaxKind Kind(std::string_view name) const;
  // A keyword or sign, such as "(".
  SyntaxKind Token(std::string_view text) const;
  SyntaxField Field(std::string_view name) const;

  std::string_view KindName(SyntaxKind kind) const;
  const TSLanguage* language() const { return language_; }

 private:
  SyntaxKind Find(std::string_view name, bool named) const;

  const TSLanguage* language_;
};

// A node of a SyntaxTree, which must outlive it; or no node, which is false and has kind 0, no text
// and no children.
class SyntaxNode {
 public:
  struct Record {
    const char* text = nullptr;  // At the node's start.
    Range range;
    uint32_t size = 1;  // Records in this subtree, which is stored in preorder.
    SyntaxKind kind = 0;
    uint8_t field = 0;
    bool named = false;
  };
  class Children;

  SyntaxNode() = default;
  explicit SyntaxNode(const Record* record) : record_(record) {}

  explicit operator bool() const { return record_ != &kNone; }
  friend bool operator==(SyntaxNode, SyntaxNode) = default;

  SyntaxKind kind() const { return record_->kind; }
  // The field that holds this node in its parent.
  SyntaxField field() const { return record_->field; }
  bool named() const { return record_->named; }
  Range range() const { return record_->range; }
  std::string_view text() const { return {record_->text, range().end - range().start}; }

  Children children() const;
  Children named_children() const;

  // The first child that fits, or no node. Each walks the children from the first.
  SyntaxNode Child(SyntaxField field) const;
  SyntaxNode ChildOfKind(SyntaxKind kind) const;
  SyntaxNode NamedChild(uint32_t index = 0) const;

 private:
  static const Record kNone;

  const Record* record_ = &kNone;
};

// A range for `for`, and its own iterator.
class SyntaxNode::Children {
 public:
  struct End {};

  Children(const Record* parent, bool named_only)
      : at_(parent + 1), end_(parent + parent->size), named_only_(named_only) {
    Skip();
  }

  Children begin() const { return *this; }
  static End end() { return {}; }
  bool operator==(End /*end*/) const { return at_ == end_; }
  SyntaxNode operator*() const { return SyntaxNode(at_); }
  void operator++() {
    at_ += at_->size;
    Skip();
  }

 private:
  void Skip() {
    while (named_only_ && at_ != end_ && !at_->named) at_ += at_->size;
  }

  const Record* at_;
  const Record* end_;
  bool named_only_;
};

inline SyntaxNode::Children SyntaxNode::children() const { return {record_, false}; }
inline SyntaxNode::Children SyntaxNode::named_children() const { return {record_, true}; }

class SyntaxTree {
 public:
  // Polls `budget`, and throws Error(kSyntax) at the first fault. A CR alone ends a line too.
  // `text` must outlive the tree.
  SyntaxTree(const Grammar& grammar, std::string_view text, const Budget& budget)
      : SyntaxTree(grammar, text, text, budget) {}
  // Parses `masked`, a copy of `text` with some bytes replaced to steer the grammar.
  SyntaxTree(const Grammar& grammar, std::string_view text, std::string_view masked,
             const Budget& budget);

  SyntaxNode root() const { return SyntaxNode(records_.data()); }
  // Comments and whatever else the grammar allows anywhere, in text order. They are no node's
  // children, and have none.
  const std::vector<SyntaxNode::Record>& extras() const { return extras_; }

 private:
  std::vector<SyntaxNode::Record> records_;
  std::vector<SyntaxNode::Record> extras_;
};

}  // namespace refsynth::languages

#endif  // REFSYNTH_LANGUAGES_COMMON_SYNTAX_TREE_H_
