#include "engine/graph/import.h"

#include <string>

namespace refsynth {
namespace {

constexpr Symbol kNotInterned = UINT32_MAX;
constexpr NodeId kNodesPerPoll = 1U << 14;

class Importer {
 public:
  Importer(const Tree& tree, const ImportOptions& options, const Vocabulary& vocabulary,
           Terms& terms)
      : tree_(tree),
        options_(options),
        terms_(terms),
        constructors_(tree, vocabulary),
        symbols_(tree.texts().size(), kNotInterned),
        flags_(options.indexed ? header::kIndexed : 0) {}

  TermId Make(NodeId id, std::span<const TermId> children) {
    const Node& node = tree_[id];
    switch (node.kind) {
      case NodeKind::kApply:
      case NodeKind::kTuple:
        return terms_.NewApply(ConstructorOf(id), children, flags_);
      case NodeKind::kList:
        return MakeList(children);
      case NodeKind::kName:
      case NodeKind::kString:
        return options_.indexed ? terms_.NewToken(Intern(node.text))
                                : terms_.NewAtom(TermKind::kString, Intern(node.text));
      case NodeKind::kInteger:
        return terms_.NewAtom(TermKind::kInteger, node.detail, flags_);
      case NodeKind::kLibraryName:
        return terms_.NewToken(Intern(node.text), header::kLibrary, Intern(node.detail));
      case NodeKind::kLibraryScope:
        break;
    }
    if (!options_.library_scope) throw Error(ErrorKind::kInternal, "a program holds a scope");
    return options_.library_scope(tree_.Text(id));
  }

 private:
  TermId MakeList(std::span<const TermId> elements) {
    TermId list = terms_.NewApply(spec::kNil, {}, flags_);
    for (size_t index = elements.size(); index-- > 0;) {
      list = terms_.NewApply(spec::kCons, {elements[index], list}, flags_);
    }
    return list;
  }

  spec::ConstructorId ConstructorOf(NodeId id) {
    if (const auto constructor = constructors_.Find(id)) return *constructor;
    throw Error(ErrorKind::kWrongSort, "the spec has no constructor " +
                                           std::string(tree_.Text(id)) + "/" +
                                           std::to_string(tree_[id].arity()));
  }

  Symbol Intern(Symbol text) {
    Symbol& symbol = symbols_[text];
    if (symbol == kNotInterned) symbol = terms_.symbols().Intern(tree_.texts().Text(text));
    return symbol;
  }

  const Tree& tree_;
  const ImportOptions& options_;
  Terms& terms_;
  NodeConstructors constructors_;
  std::vector<Symbol> symbols_;
  uint32_t flags_;
};

}  // namespace

std::optional<spec::ConstructorId> NodeConstructors::Find(NodeId node) {
  std::span<const spec::ConstructorId>& named = by_text_[tree_[node].text];
  if (named.empty()) named = vocabulary_.ConstructorsNamed(tree_.Text(node));
  for (const spec::ConstructorId id : named) {
    if (vocabulary_.spec().constructors[id].arity == tree_[node].arity()) return id;
  }
  return std::nullopt;
}

ImportedTree Import(const Tree& tree, const ImportOptions& options, const Vocabulary& vocabulary,
                    Terms& terms, const Budget& budget) {
  Importer importer(tree, options, vocabulary, terms);
  ImportedTree imported;
  imported.terms.reserve(tree.size());
  std::vector<TermId>& stack = imported.roots;
  for (NodeId id = 0; id < tree.size(); ++id) {
    if (id % kNodesPerPoll == kNodesPerPoll - 1) budget.Poll();
    const uint32_t arity = tree[id].arity();
    TermId term = importer.Make(id, std::span(stack).last(arity));
    imported.terms.push_back(term);
    const size_t next_hole = imported.holes.size();
    if (next_hole < options.holes.size() && options.holes[next_hole] == id) {
      term = terms.NewVariable(header::kHole);
      imported.holes.push_back(term);
    }
    stack.resize(stack.size() - arity);
    stack.push_back(term);
  }
  return imported;
}

}  // namespace refsynth
