#include "engine/program/syntax.h"

#include <algorithm>

#include "engine/program/sorts.h"

namespace refsynth {

Syntax::Syntax(Tree tree, std::vector<Range> placeholders, const Language::Parts& language,
               Budget& budget)
    : language_(language),
      budget_(budget),
      tree_(std::move(tree)),
      placeholders_(std::move(placeholders)) {
  std::sort(placeholders_.begin(), placeholders_.end());
  Sorts();
  for (NodeId node = 0; node < tree_.size(); ++node) {
    if (tree_[node].kind == NodeKind::kName) names_.push_back(node);
  }
  const auto is_before = [this](NodeId a, NodeId b) { return tree_[a].range < tree_[b].range; };
  if (!std::is_sorted(names_.begin(), names_.end(), is_before)) {
    std::stable_sort(names_.begin(), names_.end(), is_before);
  }
  budget.Allocate(tree_.bytes());
  bytes_ = tree_.bytes();
}

Syntax::Syntax(const Language::Parts& language, Budget& budget)
    : language_(language), budget_(budget) {
  tree_.AddList(0);
}

std::vector<NodeId> Syntax::NodesSpelled(const Spellings& spellings) const {
  std::vector<bool> is_wanted(tree_.texts().size());
  for (const std::string& spelling : spellings) {
    if (const std::optional<Symbol> text = tree_.texts().Find(spelling)) is_wanted[*text] = true;
  }
  std::vector<NodeId> nodes;
  if (std::find(is_wanted.begin(), is_wanted.end(), true) == is_wanted.end()) return nodes;
  for (NodeId node = 0; node < tree_.size(); ++node) {
    if (is_wanted[tree_[node].text]) nodes.push_back(node);
  }
  return nodes;
}

bool Syntax::IsIgnored(NodeId name) const {
  const NodeId parent = language_.ignored_slots.empty() ? name : Parent(name).value_or(name);
  if (tree_[parent].kind != NodeKind::kApply) return false;
  const std::vector<NodeId> children = tree_.Children(parent);
  const auto constructor =
      language_.code.vocabulary.FindConstructor(tree_.Text(parent), tree_[parent].arity());
  const auto position = static_cast<uint32_t>(std::ranges::find(children, name) - children.begin());
  return constructor && language_.ignored_slots.contains({*constructor, position});
}

std::vector<NodeId> Syntax::NamesSpelled(const Spellings& spellings) const {
  std::vector<NodeId> names = NodesSpelled(spellings);
  std::erase_if(names, [this](NodeId node) { return tree_[node].kind != NodeKind::kName; });
  return names;
}

std::optional<NodeId> Syntax::NameAround(uint32_t offset) const {
  const auto after = std::partition_point(
      names_.begin(), names_.end(), [&](NodeId name) { return tree_[name].range.start <= offset; });
  if (after == names_.begin() || tree_[*std::prev(after)].range.end < offset) return std::nullopt;
  return *std::prev(after);
}

std::optional<NodeId> Syntax::NameEnding(Range range) const {
  if (range.empty()) return std::nullopt;
  const std::optional<NodeId> name = NameAround(range.end - 1);
  return name && tree_[*name].range.end == range.end ? name : std::nullopt;
}

std::optional<NodeId> Syntax::Parent(NodeId node) const {
  if (node == tree_.root()) return std::nullopt;
  if (parents_.empty()) {
    parents_.resize(tree_.size());
    for (NodeId parent = 0; parent < tree_.size(); ++parent) {
      NodeId child = parent - 1;
      for (uint32_t left = tree_[parent].arity(); left > 0; --left, child -= tree_[child].size) {
        parents_[child] = parent;
      }
    }
  }
  return parents_[node];
}

spec::SortId Syntax::SortAt(NodeId node) const {
  if (sorts_.empty()) sorts_ = Sorts();
  return sorts_[node];
}

Grammar::Role Syntax::RoleOf(NodeId node) const {
  if (tree_[node].kind != NodeKind::kApply) return Grammar::Role::kNone;
  const auto id = language_.code.vocabulary.FindConstructor(tree_.Text(node), tree_[node].arity());
  return id ? language_.grammar.RoleOf(*id) : Grammar::Role::kNone;
}

bool Syntax::IsPureReference(NodeId subtree) const {
  for (NodeId node = subtree + 1; node-- > tree_.First(subtree);) {
    const bool is_empty_list = tree_[node].kind == NodeKind::kList && tree_[node].arity() == 0;
    if (tree_[node].kind != NodeKind::kName && !is_empty_list &&
        RoleOf(node) == Grammar::Role::kNone) {
      return false;
    }
  }
  return true;
}

std::vector<spec::SortId> Syntax::Sorts() const {
  return AssignSorts(tree_, language_.entry_points.file_sort, language_.code.vocabulary, budget_,
                     [this](NodeId name) {
                       return std::binary_search(placeholders_.begin(), placeholders_.end(),
                                                 tree_[name].range);
                     });
}

}  // namespace refsynth
