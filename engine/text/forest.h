#ifndef REFSYNTH_ENGINE_TEXT_FOREST_H_
#define REFSYNTH_ENGINE_TEXT_FOREST_H_

#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth {

// The trees of some files in one numbering, with digests that ignore layout and comments. Each node
// can be paired with one of another version.
class Forest {
 public:
  using Id = uint32_t;
  static constexpr Id kNone = UINT32_MAX;

  struct File {
    std::string_view name;
    std::string_view text;
    const Tree* tree = nullptr;
    // The names that declare something which can move as a whole, such as a class or a method.
    // For each, whether its copies are as good as it is.
    std::map<NodeId, bool> members;
  };
  struct Item {
    // Digests of the node alone; of its subtree; and of that with all names made alike.
    uint64_t label = 0;
    uint64_t content = 0;
    uint64_t shape = 0;
    uint32_t size = 1;
    // The names and literals in the subtree.
    uint32_t weight = 0;
    Id parent = kNone;
    // The name that tells it from its neighbours, as that of a declaration does.
    Id head = kNone;
    // The nearest member above it, or else the root.
    Id host = kNone;
    Id partner = kNone;
    NodeKind kind = NodeKind::kApply;
    // Its head is one of File::members.
    bool is_member = false;
    bool is_copyable = false;
    // Its partner has another, earlier one.
    bool is_copy = false;
  };

  // The files' trees and texts must outlive this.
  Forest(std::vector<File> files, Budget& budget);

  const std::vector<File>& files() const { return files_; }
  Id size() const { return static_cast<Id>(items_.size()); }
  Item& operator[](Id id) { return items_[id]; }
  const Item& operator[](Id id) const { return items_[id]; }
  Id IdOf(uint32_t file, NodeId node) const { return starts_[file] + node; }
  Id RootOf(uint32_t file) const { return starts_[file + 1] - 1; }
  uint32_t FileOf(Id id) const;
  // Empty for a node that stands for no text.
  Span SpanOf(Id id) const;

  // A subtree's nodes are numbered from this to its root.
  Id First(Id id) const { return id + 1 - items_[id].size; }
  std::vector<Id> Children(Id id) const;
  bool IsFree(Id id) const { return items_[id].partner == kNone; }
  // Whether one of the hosts around the node is paired with that host of the other version.
  bool IsWithinPartnerOf(Id id, Id other_host) const;
  // The label of the head, or 0.
  uint64_t HeadOf(Id id) const;
  // The labels of the names and literals in the subtree, sorted.
  std::vector<uint64_t> Words(Id id) const;

 private:
  void Add(const File& file, NodeId node);

  std::vector<File> files_;
  Budget& budget_;
  std::vector<Id> starts_;
  std::vector<Item> items_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_FOREST_H_
