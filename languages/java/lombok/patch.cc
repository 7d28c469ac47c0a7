#include "languages/java/lombok/patch.h"

#include "languages/common/nesting.h"

namespace refsynth::languages::java::lombok {
namespace {

void AddTaken(const Term& term, const Tree& tree, Nesting& polling, Tree& out) {
  for (NodeId node = tree.First(term.number); node <= term.number; ++node) {
    polling.Tick();
    if (term.kind == Term::Kind::kCopy && tree[node].kind == NodeKind::kName) {
      out.AddString(tree.Text(node), tree[node].range);
    } else {
      out.AddNode(tree, node);
    }
  }
}

void AddTerm(const Term& term, const Tree& tree, Nesting& polling, Tree& out) {
  polling.Tick();
  for (const Term& child : term.children) AddTerm(child, tree, polling, out);
  const auto arity = static_cast<uint32_t>(term.children.size());
  switch (term.kind) {
    case Term::Kind::kApply:
      return out.AddApply(term.text, arity, term.range);
    case Term::Kind::kList:
      return out.AddList(arity);
    case Term::Kind::kName:
      return out.AddName(term.text, term.range);
    case Term::Kind::kString:
      return out.AddString(term.text, term.range);
    case Term::Kind::kInteger:
      return out.AddInteger(static_cast<int32_t>(term.number));
    case Term::Kind::kCopy:
    case Term::Kind::kKeep:
      return AddTaken(term, tree, polling, out);
  }
}

}  // namespace

void Patch::Append(NodeId list, Term term) {
  appended_[list].push_back(std::move(term));
  ++growth_[list];
}

void Patch::InsertAfter(NodeId list, NodeId element, Term term) {
  inserted_[element].push_back(std::move(term));
  ++growth_[list];
}

Tree Patch::AppliedTo(const Tree& tree, const Budget& budget) const {
  Nesting polling(budget);
  Tree out;
  const auto add_all = [&](const std::map<NodeId, Terms>& terms, NodeId node) {
    const auto found = terms.find(node);
    if (found == terms.end()) return;
    for (const Term& term : found->second) AddTerm(term, tree, polling, out);
  };
  // Of the replaced subtrees that start at one node, the outermost comes last.
  std::map<NodeId, NodeId> roots;
  for (const auto& [root, term] : replaced_) roots[tree.First(root)] = root;
  for (NodeId node = 0; node < tree.size(); ++node) {
    polling.Tick();
    if (const auto root = roots.find(node); root != roots.end()) {
      node = root->second;
      AddTerm(replaced_.at(node), tree, polling, out);
    } else if (const auto growth = growth_.find(node); growth != growth_.end()) {
      add_all(appended_, node);
      out.AddList(tree[node].arity() + growth->second, tree[node].range);
    } else {
      out.AddNode(tree, node);
    }
    add_all(inserted_, node);
  }
  return out;
}

}  // namespace refsynth::languages::java::lombok
