#ifndef REFSYNTH_ENGINE_PROGRAM_SYNTAX_H_
#define REFSYNTH_ENGINE_PROGRAM_SYNTAX_H_

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/program/language_parts.h"
#include "engine/term/budget.h"
#include "engine/term/tree.h"

namespace refsynth {

using Spellings = std::set<std::string, std::less<>>;

// One file's tree, checked against the signature, and the ways to find things in it.
class Syntax {
 public:
  // The names at `placeholders` may stand for a term of any sort. Throws Error(kWrongSort).
  Syntax(Tree tree, std::vector<Range> placeholders, const Language::Parts& language,
         Budget& budget);
  // Of a file that is left out: one node, and no name.
  Syntax(const Language::Parts& language, Budget& budget);
  Syntax(const Syntax&) = delete;
  Syntax& operator=(const Syntax&) = delete;
  ~Syntax() { budget_.Free(bytes_); }

  const Tree& tree() const { return tree_; }
  // The name tokens, by position.
  const std::vector<NodeId>& names() const { return names_; }
  // Strings and constructors, or names alone, in postorder.
  std::vector<NodeId> NodesSpelled(const Spellings& spellings) const;
  std::vector<NodeId> NamesSpelled(const Spellings& spellings) const;
  // The name that holds the offset or else ends there.
  std::optional<NodeId> NameAround(uint32_t offset) const;
  // The name that ends where the range does and overlaps it. A client may not know where the
  // language lets a name begin.
  std::optional<NodeId> NameEnding(Range range) const;

  std::optional<NodeId> Parent(NodeId node) const;
  spec::SortId SortAt(NodeId node) const;
  Grammar::Role RoleOf(NodeId node) const;
  // Whether the subtree has only what may be in a synthesized reference, and so has no effect.
  bool IsPureReference(NodeId subtree) const;
  // Whether the name is mere text to the spec, as no rule looks at it.
  bool IsIgnored(NodeId name) const;

 private:
  std::vector<spec::SortId> Sorts() const;

  const Language::Parts& language_;
  Budget& budget_;
  Tree tree_;
  std::vector<Range> placeholders_;
  std::vector<NodeId> names_;
  size_t bytes_ = 0;
  // Made on first use, since most files have no hole.
  mutable std::vector<NodeId> parents_;
  mutable std::vector<spec::SortId> sorts_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_SYNTAX_H_
