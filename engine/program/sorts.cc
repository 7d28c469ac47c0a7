#include "engine/program/sorts.h"

#include <string>

#include "engine/graph/import.h"

namespace refsynth {
namespace {

constexpr NodeId kSortsPerPoll = 1U << 14;

std::string DescribeNode(const Tree& tree, NodeId id) {
  const std::string arity = std::to_string(tree[id].arity());
  switch (tree[id].kind) {
    case NodeKind::kApply:
      return "the constructor " + std::string(tree.Text(id).substr(0, 100)) + "/" + arity;
    case NodeKind::kTuple:
      return "a tuple of " + arity;
    case NodeKind::kList:
      return "a list";
    case NodeKind::kInteger:
      return "an integer";
    default:
      return "a string";
  }
}

// Pushes the sorts of the node's children. False if the node does not have the sort.
bool PushChildSorts(const Tree& tree, NodeId id, spec::SortId expected, const spec::Spec& spec,
                    NodeConstructors& constructors, std::vector<spec::SortId>& out) {
  using Kind = spec::Sort::Kind;
  const Node& node = tree[id];
  const spec::Sort* sort = expected == kAnySort ? nullptr : &spec.sorts[expected];
  if (sort != nullptr && sort->kind == Kind::kUnknown) sort = nullptr;
  if (node.kind == NodeKind::kApply) {
    const std::optional<spec::ConstructorId> constructor = constructors.Find(id);
    if (!constructor) return false;
    for (const auto& signature : spec.constructors[*constructor].signatures) {
      if (sort != nullptr && signature.result != expected) continue;
      out.insert(out.end(), signature.arguments.begin(), signature.arguments.end());
      return true;
    }
    return false;
  }
  if (sort == nullptr) {
    out.insert(out.end(), node.arity(), kAnySort);
    return true;
  }
  if (node.kind == NodeKind::kList) {
    if (sort->kind == Kind::kList) out.insert(out.end(), node.arity(), sort->elements[0]);
    return sort->kind == Kind::kList;
  }
  if (node.kind == NodeKind::kTuple) {
    out.insert(out.end(), sort->elements.begin(), sort->elements.end());
    return sort->kind == Kind::kTuple && sort->elements.size() == node.arity();
  }
  return sort->kind == (node.kind == NodeKind::kInteger ? Kind::kInt : Kind::kString);
}

}  // namespace

std::vector<spec::SortId> AssignSorts(const Tree& tree, spec::SortId root,
                                      const Vocabulary& vocabulary, const Budget& budget,
                                      const std::function<bool(NodeId)>& is_wildcard) {
  const spec::Spec& spec = vocabulary.spec();
  NodeConstructors constructors(tree, vocabulary);
  std::vector<spec::SortId> sorts(tree.size());
  // Backwards, postorder visits a node before its children, and those from right to left.
  std::vector<spec::SortId> expected = {root};
  for (NodeId id = tree.size(); id-- > 0;) {
    if (id % kSortsPerPoll == 0) budget.Poll();
    if (expected.empty()) throw Error(ErrorKind::kInternal, "a tree has several roots");
    sorts[id] = expected.back();
    expected.pop_back();
    if (PushChildSorts(tree, id, sorts[id], spec, constructors, expected)) continue;
    if (tree[id].kind == NodeKind::kName && is_wildcard(id)) continue;
    const bool is_unknown = tree[id].kind == NodeKind::kApply && !constructors.Find(id);
    const std::string why = is_unknown || sorts[id] == kAnySort
                                ? " is not in the spec's signature"
                                : " does not fit the sort " + spec.sorts[sorts[id]].name;
    throw Error(ErrorKind::kWrongSort, DescribeNode(tree, id) + why,
                Span{0, tree[id].range.start, tree[id].range.end});
  }
  return sorts;
}

}  // namespace refsynth
