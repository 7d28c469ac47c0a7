#include "service/convert/node_text.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "engine/term/aterm.h"
#include "service/convert/text.h"
#include "service/failure.h"

namespace refsynth::service {
namespace {

constexpr uint32_t kNodesPerPoll = 4096;

[[noreturn]] void RejectNode(uint32_t file, uint32_t node, const std::string& problem) {
  Failure failure(v1::ERROR_KIND_BAD_TERM, absl::StrCat("node ", node, " ", problem));
  failure.mutable_span()->set_file(file);
  failure.mutable_span()->set_node(node);
  throw Failure(failure);
}

bool IsConstructorName(const std::string& name) {
  return !name.empty() && (absl::ascii_isalpha(name[0]) || name[0] == '_') &&
         std::all_of(name.begin(), name.end(), [](char c) {
           return absl::ascii_isalnum(c) || c == '_' || c == '-' || c == '\'';
         });
}

// A node's text before and after its children.
struct Brackets {
  std::string opening;
  std::string_view closing;
};

Brackets BracketsOf(const v1::Node& node, uint32_t file, uint32_t index) {
  switch (node.kind()) {
    case v1::NODE_KIND_CONSTRUCTOR:
      if (!IsConstructorName(node.text())) RejectNode(file, index, "has no constructor's name");
      return {node.text() + "(", ")"};
    case v1::NODE_KIND_TUPLE:
      return {"(", ")"};
    case v1::NODE_KIND_LIST:
      return {"[", "]"};
    case v1::NODE_KIND_STRING:
      return {QuoteATerm(node.text()), ""};
    case v1::NODE_KIND_INTEGER:
      return {std::to_string(node.integer()), ""};
    case v1::NODE_KIND_HOLE:
      return {};
    default:
      RejectNode(file, index, "has no known kind");
  }
}

}  // namespace

// Read from its end, postorder gives each node before its children. So the text is written
// backwards, and turned round at the end.
NodeRanges::NodeRanges(const v1::Term& term, uint32_t file, std::string& text, Budget& budget) {
  const auto count = static_cast<uint32_t>(term.nodes_size());
  if (count == 0) RejectNode(file, 0, "is missing: a term has at least one node");
  budget.Allocate(count * (sizeof(Range) + sizeof(uint32_t)));
  ranges_.resize(count);
  parents_.resize(count);

  struct OpenNode {
    uint32_t index;
    uint32_t missing_children;
    std::string opening;
  };
  std::vector<OpenNode> open;
  for (uint32_t index = count; index-- > 0;) {
    if (index % kNodesPerPoll == 0) budget.Poll();
    if (open.empty() && index + 1 != count) RejectNode(file, index, "is no child of any node");
    const v1::Node& node = term.nodes(static_cast<int>(index));
    Brackets brackets = BracketsOf(node, file, index);
    if (brackets.closing.empty() && node.arity() != 0) {
      RejectNode(file, index, "is of a kind that has no children");
    }
    parents_[index] = open.empty() ? index : open.back().index;
    ranges_[index].end = text.size();
    text += brackets.closing;
    open.push_back({index, node.arity(), std::move(brackets.opening)});
    while (!open.empty() && open.back().missing_children == 0) {
      text.append(open.back().opening.rbegin(), open.back().opening.rend());
      ranges_[open.back().index].start = text.size();
      open.pop_back();
      if (!open.empty() && --open.back().missing_children > 0) text += ',';
    }
  }
  if (!open.empty()) RejectNode(file, open.back().index, "has fewer children than its arity");

  budget.Allocate(text.size());
  std::reverse(text.begin(), text.end());
  const auto length = static_cast<uint32_t>(text.size());
  for (Range& range : ranges_) range = {length - range.start, length - range.end};
}

uint32_t NodeRanges::NodeAt(Range range) const {
  const auto reaches_end = std::partition_point(ranges_.begin(), ranges_.end() - 1,
                                                [&](Range other) { return other.end < range.end; });
  auto node = static_cast<uint32_t>(reaches_end - ranges_.begin());
  while (ranges_[node].start > range.start) node = parents_[node];
  return node;
}

std::vector<NodeRanges::Replacement> NodeRanges::Replacements(std::string_view text,
                                                              std::span<const Edit> edits,
                                                              const Budget& budget) const {
  // Each group is a subterm and the edits from `first_edit` up to the next group's.
  struct Group {
    uint32_t node;
    size_t first_edit;
  };
  std::vector<Group> groups;
  for (size_t index = 0; index < edits.size(); ++index) {
    Group group{NodeAt(edits[index].span.range()), index};
    if (!groups.empty() && RangeOf(groups.back().node).Contains(RangeOf(group.node))) continue;
    while (!groups.empty() && RangeOf(group.node).Contains(RangeOf(groups.back().node))) {
      group.first_edit = groups.back().first_edit;
      groups.pop_back();
    }
    groups.push_back(group);
  }

  std::vector<Replacement> replacements;
  try {
    for (size_t index = 0; index < groups.size(); ++index) {
      const size_t first = groups[index].first_edit;
      const size_t last = index + 1 < groups.size() ? groups[index + 1].first_edit : edits.size();
      replacements.push_back(
          Replace(groups[index].node, text, edits.subspan(first, last - first), budget));
    }
  } catch (const Error& error) {
    // Edits that make terms only together, such as brackets round two siblings.
    if (error.kind() != ErrorKind::kBadTerm) throw;
    return {Replace(size() - 1, text, edits, budget)};
  }
  return replacements;
}

NodeRanges::Replacement NodeRanges::Replace(uint32_t node, std::string_view text,
                                            std::span<const Edit> edits,
                                            const Budget& budget) const {
  std::string edited;
  uint32_t copied = RangeOf(node).start;
  for (const Edit& edit : edits) {
    edited += text.substr(copied, edit.span.start - copied);
    edited += edit.bytes;
    copied = edit.span.end;
  }
  edited += text.substr(copied, RangeOf(node).end - copied);
  return {node, ParseATerm(edited, budget)};
}

void WriteTerm(const Tree& tree, v1::Term& out) {
  for (NodeId id = 0; id < tree.size(); ++id) {
    v1::Node& node = *out.add_nodes();
    node.set_arity(tree[id].arity());
    switch (tree[id].kind) {
      case NodeKind::kTuple:
        node.set_kind(v1::NODE_KIND_TUPLE);
        break;
      case NodeKind::kList:
        node.set_kind(v1::NODE_KIND_LIST);
        break;
      case NodeKind::kInteger:
        node.set_kind(v1::NODE_KIND_INTEGER);
        node.set_integer(tree.Integer(id));
        break;
      default:
        node.set_kind(tree[id].is_compound() ? v1::NODE_KIND_CONSTRUCTOR : v1::NODE_KIND_STRING);
        node.set_text(ValidUtf8(tree.Text(id)));
    }
  }
}

}  // namespace refsynth::service
