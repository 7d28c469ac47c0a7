#ifndef REFSYNTH_ENGINE_GRAPH_IMPORT_H_
#define REFSYNTH_ENGINE_GRAPH_IMPORT_H_

#include <functional>
#include <span>
#include <vector>

#include "engine/graph/vocabulary.h"
#include "engine/term/terms.h"
#include "engine/term/tree.h"

namespace refsynth {

// Finds the constructors of one tree's nodes, looking each name up once.
class NodeConstructors {
 public:
  NodeConstructors(const Tree& tree, const Vocabulary& vocabulary)
      : tree_(tree), vocabulary_(vocabulary), by_text_(tree.texts().size()) {}

  // For an application or a tuple.
  std::optional<spec::ConstructorId> Find(NodeId node);

 private:
  const Tree& tree_;
  const Vocabulary& vocabulary_;
  std::vector<std::span<const spec::ConstructorId>> by_text_;
};

struct ImportOptions {
  // Whether every node gets an identity. In a library's tree, only the names do.
  bool indexed = true;
  // The nodes, in ascending order, that are replaced by a hole in their parent. Their subtrees are
  // still imported, but are not attached to the parent.
  std::span<const NodeId> holes;
  std::function<TermId(std::string_view key)> library_scope;
};

struct ImportedTree {
  // The term of each node. The addresses ascend, so a binary search finds the node of a term.
  std::vector<TermId> terms;
  std::vector<TermId> holes;
  // One for each subtree without a parent.
  std::vector<TermId> roots;
};

// Throws Error(kWrongSort) for a constructor that the spec lacks.
ImportedTree Import(const Tree& tree, const ImportOptions& options, const Vocabulary& vocabulary,
                    Terms& terms, const Budget& budget);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_IMPORT_H_
