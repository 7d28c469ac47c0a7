#include "languages/common/syntax_tree.h"

#include <tree_sitter/api.h>

#include <algorithm>
#include <exception>
#include <limits>
#include <memory>
#include <string>

#include "languages/common/parser_memory.h"
#include "languages/common/syntax_error.h"

namespace refsynth::languages {
namespace {

using OwnedTree = std::unique_ptr<TSTree, decltype(&ts_tree_delete)>;

// Hands the text to tree-sitter in small pieces, which is where the budget gets polled. A failure
// is kept until the parser has returned, since an exception must not pass through C.
struct PollingInput {
  static const char* Read(void* payload, uint32_t offset, TSPoint /*point*/, uint32_t* length) {
    constexpr size_t kPieceBytes = 1024;
    auto& input = *static_cast<PollingInput*>(payload);
    try {
      input.memory.Report();
    } catch (const std::exception&) {
      input.failure = std::current_exception();
      input.stop = 1;
    }
    const std::string_view piece =
        input.text.substr(std::min<size_t>(offset, input.text.size()), kPieceBytes);
    *length = input.stop == 0 ? static_cast<uint32_t>(piece.size()) : 0;
    return piece.data();
  }

  std::string_view text;
  ParserMemory& memory;
  std::exception_ptr failure;
  size_t stop = 0;
};

// The grammars end lines at LF only. The result is empty if `text` can be used as it is.
std::string ReplaceLoneReturns(std::string_view text) {
  std::string copy;
  for (size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
    if (text.substr(at + 1).starts_with('\n')) continue;
    if (copy.empty()) copy = text;
    copy[at] = '\n';
  }
  return copy;
}

OwnedTree RunParser(const Grammar& grammar, std::string_view text, ParserMemory& memory) {
  const std::unique_ptr<TSParser, decltype(&ts_parser_delete)> parser(ts_parser_new(),
                                                                      &ts_parser_delete);
  if (!ts_parser_set_language(parser.get(), grammar.language())) {
    throw Error(ErrorKind::kInternal, "the grammar does not fit the installed tree-sitter library");
  }
  const std::string copy = ReplaceLoneReturns(text);
  PollingInput input{copy.empty() ? text : copy, memory};
  ts_parser_set_cancellation_flag(parser.get(), &input.stop);
  OwnedTree tree(
      ts_parser_parse(parser.get(), nullptr, {&input, &PollingInput::Read, TSInputEncodingUTF8}),
      &ts_tree_delete);
  if (input.failure) std::rethrow_exception(input.failure);
  if (!tree) throw Error(ErrorKind::kInternal, "tree-sitter gave no tree");
  return tree;
}

class TreeCursor {
 public:
  explicit TreeCursor(TSNode root) : cursor_(ts_tree_cursor_new(root)) {}
  TreeCursor(const TreeCursor&) = delete;
  TreeCursor& operator=(const TreeCursor&) = delete;
  ~TreeCursor() { ts_tree_cursor_delete(&cursor_); }

  TSNode node() const { return ts_tree_cursor_current_node(&cursor_); }
  SyntaxField field() const { return ts_tree_cursor_current_field_id(&cursor_); }
  bool Down() { return ts_tree_cursor_goto_first_child(&cursor_); }
  bool Next() { return ts_tree_cursor_goto_next_sibling(&cursor_); }
  bool Up() { return ts_tree_cursor_goto_parent(&cursor_); }

 private:
  TSTreeCursor cursor_;
};

Range RangeOf(TSNode node) { return {ts_node_start_byte(node), ts_node_end_byte(node)}; }

// Follows the first faulty child down from the root.
[[noreturn]] void ThrowFirstFault(TSNode root, std::string_view text, const Budget& budget) {
  TreeCursor cursor(root);
  TSNode fault = root;
  while (cursor.Down()) {
    budget.Poll();
    while (!ts_node_has_error(cursor.node()) && cursor.Next()) {
    }
    if (!ts_node_has_error(cursor.node())) break;
    fault = cursor.node();
  }
  const Range range = RangeOf(fault);
  if (ts_node_is_missing(fault)) {
    const std::string name = ts_node_type(fault);
    ThrowSyntaxError("expected " + (ts_node_is_named(fault) ? name : QuoteSource(name)), range);
  }
  const std::string_view rest = text.substr(range.start, range.end - range.start);
  const auto line_end = static_cast<uint32_t>(std::min(rest.find_first_of("\r\n"), rest.size()));
  ThrowSyntaxError("invalid syntax at " + QuoteSource(rest), {range.start, range.start + line_end});
}

}  // namespace

SyntaxKind Grammar::Kind(std::string_view name) const { return Find(name, true); }

SyntaxKind Grammar::Token(std::string_view text) const { return Find(text, false); }

SyntaxKind Grammar::Find(std::string_view name, bool named) const {
  const SyntaxKind kind = ts_language_symbol_for_name(language_, name.data(),
                                                      static_cast<uint32_t>(name.size()), named);
  if (kind == 0) throw Error(ErrorKind::kInternal, "the grammar has no " + QuoteSource(name));
  return kind;
}

SyntaxField Grammar::Field(std::string_view name) const {
  const SyntaxField field =
      ts_language_field_id_for_name(language_, name.data(), static_cast<uint32_t>(name.size()));
  if (field == 0 || field > std::numeric_limits<decltype(SyntaxNode::Record::field)>::max()) {
    throw Error(ErrorKind::kInternal, "the grammar has no usable field " + QuoteSource(name));
  }
  return field;
}

std::string_view Grammar::KindName(SyntaxKind kind) const {
  return ts_language_symbol_name(language_, kind);
}

const SyntaxNode::Record SyntaxNode::kNone{};

SyntaxNode SyntaxNode::Child(SyntaxField field) const {
  for (const SyntaxNode child : children()) {
    if (child.field() == field) return child;
  }
  return {};
}

SyntaxNode SyntaxNode::ChildOfKind(SyntaxKind kind) const {
  for (const SyntaxNode child : children()) {
    if (child.kind() == kind) return child;
  }
  return {};
}

SyntaxNode SyntaxNode::NamedChild(uint32_t index) const {
  for (const SyntaxNode child : named_children()) {
    if (index-- == 0) return child;
  }
  return {};
}

SyntaxTree::SyntaxTree(const Grammar& grammar, std::string_view text, std::string_view masked,
                       const Budget& budget) {
  constexpr uint32_t kNodesPerPoll = 4096;
  ParserMemory memory(budget);
  const OwnedTree tree = RunParser(grammar, masked, memory);
  const TSNode root = ts_tree_root_node(tree.get());
  if (ts_node_has_error(root)) ThrowFirstFault(root, text, budget);

  TreeCursor cursor(root);
  std::vector<size_t> ancestors;
  for (uint32_t count = 1;; ++count) {
    if (count % kNodesPerPoll == 0) budget.Poll();
    const TSNode node = cursor.node();
    const Range range = RangeOf(node);
    const bool extra = ts_node_is_extra(node);
    (extra ? extras_ : records_)
        .push_back({text.data() + range.start, range, 1, ts_node_symbol(node),
                    static_cast<uint8_t>(cursor.field()), ts_node_is_named(node)});
    if (!extra && cursor.Down()) {
      ancestors.push_back(records_.size() - 1);
      continue;
    }
    while (!cursor.Next()) {
      if (!cursor.Up()) return;
      records_[ancestors.back()].size = static_cast<uint32_t>(records_.size() - ancestors.back());
      ancestors.pop_back();
    }
  }
}

}  // namespace refsynth::languages
