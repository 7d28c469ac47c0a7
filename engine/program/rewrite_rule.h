#ifndef REFSYNTH_ENGINE_PROGRAM_REWRITE_RULE_H_
#define REFSYNTH_ENGINE_PROGRAM_REWRITE_RULE_H_

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/graph/vocabulary.h"
#include "engine/refactor/language.h"
#include "engine/term/tree.h"

namespace refsynth {

// A Respelling, parsed and checked against the spec.
class RewriteRule {
 public:
  static constexpr std::string_view kNameVariable = "name";
  static constexpr std::string_view kOpenVariable = "_";

  // What each variable of `from` matched.
  using Match = std::multimap<std::string_view, NodeId>;

  // Throws Error(kBadSpec).
  RewriteRule(const Respelling& respelling, const Vocabulary& vocabulary);

  // The variable that a node of `from` or `to` is, if any.
  static std::optional<std::string_view> VariableAt(const Tree& side, NodeId node);

  // Matches `from` against a subtree, with `name` at the given token.
  std::optional<Match> MatchAt(const Tree& tree, NodeId subtree, NodeId token) const;

  const Tree& from() const { return from_; }
  const Tree& to() const { return to_; }
  spec::SortId SortInTo(NodeId node) const { return to_sorts_[node]; }
  // How many nodes lie above `name` in `from`.
  uint32_t name_depth() const { return name_depth_; }
  bool Keeps(std::string_view variable) const;
  // Property ids.
  const std::vector<uint32_t>& required() const { return required_; }

 private:
  Tree from_;
  Tree to_;
  std::vector<spec::SortId> to_sorts_;
  uint32_t name_depth_ = 0;
  std::vector<uint32_t> required_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_REWRITE_RULE_H_
