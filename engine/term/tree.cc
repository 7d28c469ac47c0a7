#include "engine/term/tree.h"

namespace refsynth {

void Tree::AddApply(std::string_view constructor, uint32_t arity, Range range) {
  Add(NodeKind::kApply, constructor, arity, range);
}

void Tree::AddTuple(uint32_t arity, Range range) { Add(NodeKind::kTuple, "", arity, range); }

void Tree::AddList(uint32_t length, Range range) { Add(NodeKind::kList, "", length, range); }

void Tree::AddName(std::string_view name, Range range) { Add(NodeKind::kName, name, 0, range); }

void Tree::AddString(std::string_view text, Range range) { Add(NodeKind::kString, text, 0, range); }

void Tree::AddInteger(int32_t value, Range range) {
  Add(NodeKind::kInteger, "", static_cast<uint32_t>(value), range);
}

void Tree::AddLibraryScope(std::string_view key) { Add(NodeKind::kLibraryScope, key, 0, {}); }

void Tree::AddLibraryName(std::string_view name, std::string_view symbol) {
  Add(NodeKind::kLibraryName, name, texts_.Intern(symbol), {});
}

void Tree::AddNode(const Tree& other, NodeId id) {
  const Node& node = other[id];
  if (node.kind == NodeKind::kLibraryName) {
    AddLibraryName(other.Text(id), other.texts_.Text(node.detail));
  } else {
    Add(node.kind, other.Text(id), node.detail, node.range);
  }
}

void Tree::AddCopy(const Tree& other, NodeId subtree) {
  for (NodeId id = other.First(subtree); id <= subtree; ++id) AddNode(other, id);
}

std::vector<NodeId> Tree::Children(NodeId id) const {
  std::vector<NodeId> children(nodes_[id].arity());
  NodeId child = id - 1;
  for (size_t index = children.size(); index-- > 0; child -= nodes_[child].size) {
    children[index] = child;
  }
  return children;
}

void Tree::Add(NodeKind kind, std::string_view text, uint32_t detail, Range range) {
  Node node{kind, texts_.Intern(text), detail, 1, range};
  if (node.arity() > pending_) {
    throw Error(ErrorKind::kInternal, "a node has more children than were built");
  }
  for (uint32_t child = 0; child < node.arity(); ++child) {
    node.size += nodes_[nodes_.size() - node.size].size;
  }
  pending_ = pending_ + 1 - node.arity();
  nodes_.push_back(node);
}

}  // namespace refsynth
