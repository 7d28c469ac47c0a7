#ifndef REFSYNTH_ENGINE_TERM_TREE_H_
#define REFSYNTH_ENGINE_TERM_TREE_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/term/error.h"
#include "engine/term/symbols.h"

namespace refsynth {

enum class NodeKind : uint8_t {
  kApply,  // A constructor with its arguments.
  kTuple,
  kList,
  kName,    // A string that is a name token: it can declare, refer and be locked.
  kString,  // Any other string, such as a literal's text.
  kInteger,
  kLibraryScope,  // Only in a Library's data: the scope whose key is the text.
  kLibraryName,   // Only in a Library's data: the name token of a library declaration.
};

using NodeId = uint32_t;

struct Node {
  NodeKind kind = NodeKind::kApply;
  // The constructor's name, the string, or the scope's key.
  Symbol text = 0;
  // The number of children; for kInteger the value; for kLibraryName the library symbol's text.
  uint32_t detail = 0;
  // Nodes in this subtree, itself included.
  uint32_t size = 1;
  Range range;

  bool is_compound() const { return kind <= NodeKind::kList; }
  uint32_t arity() const { return is_compound() ? detail : 0; }
};

// A ground term as it enters or leaves the engine: flat, in postorder, and independent of any spec.
//
// Build one bottom-up. Each Add call pushes one subtree, and a compound takes the last `arity`
// subtrees as its children:
//   tree.AddName("x", {0, 1}); tree.AddApply("Var", 1, {0, 1});
class Tree {
 public:
  void AddApply(std::string_view constructor, uint32_t arity, Range range = {});
  void AddTuple(uint32_t arity, Range range = {});
  void AddList(uint32_t length, Range range = {});
  void AddName(std::string_view name, Range range = {});
  void AddString(std::string_view text, Range range = {});
  void AddInteger(int32_t value, Range range = {});
  void AddLibraryScope(std::string_view key);
  void AddLibraryName(std::string_view name, std::string_view symbol);
  // Pushes a copy of one node of another tree, or of a whole subtree.
  void AddNode(const Tree& other, NodeId id);
  void AddCopy(const Tree& other, NodeId subtree);

  // Gives a kApply that was added earlier another constructor.
  void Relabel(NodeId id, std::string_view constructor) {
    nodes_[id].text = texts_.Intern(constructor);
  }

  // Gives back the room that growing left unused.
  void Compact() { nodes_.shrink_to_fit(); }

  // The number of subtrees that have no parent yet. Read it before and after adding the elements of
  // a list to learn how many there are.
  uint32_t pending() const { return pending_; }

  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  NodeId root() const { return size() - 1; }
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  // The first node, in postorder, of the subtree at `id`.
  NodeId First(NodeId id) const { return id + 1 - nodes_[id].size; }
  std::vector<NodeId> Children(NodeId id) const;

  // Valid until the next Add call.
  std::string_view Text(NodeId id) const { return texts_.Text(nodes_[id].text); }
  int32_t Integer(NodeId id) const { return static_cast<int32_t>(nodes_[id].detail); }
  const SymbolTable& texts() const { return texts_; }
  size_t bytes() const { return nodes_.capacity() * sizeof(Node) + texts_.bytes(); }

 private:
  void Add(NodeKind kind, std::string_view text, uint32_t detail, Range range);

  std::vector<Node> nodes_;
  SymbolTable texts_;
  uint32_t pending_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_TREE_H_
