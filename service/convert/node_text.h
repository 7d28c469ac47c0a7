#ifndef REFSYNTH_SERVICE_CONVERT_NODE_TEXT_H_
#define REFSYNTH_SERVICE_CONVERT_NODE_TEXT_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/refactor/edits.h"
#include "engine/term/budget.h"
#include "engine/term/tree.h"
#include "refsynth/v1/program.pb.h"

namespace refsynth::service {

// Where the nodes of a v1::Term lie in its ATerm text. The engine takes only text.
class NodeRanges {
 public:
  struct Replacement {
    uint32_t node = 0;
    Tree term;
  };

  // Writes the term to `text`, with nothing for a hole. Throws a Failure that names a node of
  // `file` if the nodes are not one term.
  NodeRanges(const v1::Term& term, uint32_t file, std::string& text, Budget& budget);

  uint32_t size() const { return static_cast<uint32_t>(ranges_.size()); }
  Range RangeOf(uint32_t node) const { return ranges_[node]; }
  // The smallest subterm that covers `range`.
  uint32_t NodeAt(Range range) const;

  // Turns sorted `edits` of `text` into replacements of whole subterms that have the same effect.
  std::vector<Replacement> Replacements(std::string_view text, std::span<const Edit> edits,
                                        const Budget& budget) const;

 private:
  Replacement Replace(uint32_t node, std::string_view text, std::span<const Edit> edits,
                      const Budget& budget) const;

  // In postorder, so their ends ascend.
  std::vector<Range> ranges_;
  std::vector<uint32_t> parents_;
};

void WriteTerm(const Tree& tree, v1::Term& out);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_NODE_TEXT_H_
