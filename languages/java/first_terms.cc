#include "languages/java/first_terms.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace refsynth::languages::java {
namespace {

// The constructors whose last argument is new, with their first names.
constexpr auto kShortened = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"File", "File"},
    {"Modifiers", "Modifiers"},
    {"Anonymous", "Anonymous"},
    {"Chain", "Chain"},
    {"ThisValue", "This"},
    {"OuterThisValue", "OuterThis"},
    {"Info", "Info"},
});

// The names that are called without a qualifier, each with the numbers of its arguments.
std::map<std::string_view, std::set<uint32_t>> SimpleCalls(const Tree& tree) {
  std::map<std::string_view, std::set<uint32_t>> calls;
  for (NodeId node = 0; node < tree.size(); ++node) {
    if (tree[node].kind != NodeKind::kApply || tree.Text(node) != "Call") continue;
    const NodeId callee = tree.First(node - 1) - 1;
    if (tree.Text(callee) == "Id") calls[tree.Text(callee - 1)].insert(tree[node - 1].arity());
  }
  return calls;
}

void AddFirstTerms(const Tree& second, Tree& out) {
  std::map<std::string_view, std::set<uint32_t>> calls = SimpleCalls(second);
  const auto constructor = [&](NodeId node) {
    return second[node].kind == NodeKind::kApply ? second.Text(node) : "";
  };
  const auto shortened = [&](NodeId node) {
    return std::ranges::find(kShortened, constructor(node),
                             [](const auto& names) { return names.first; });
  };
  std::vector<bool> is_new(second.size());
  for (NodeId node = 0; node < second.size(); ++node) {
    // A last argument comes just before its parent.
    const NodeId first = shortened(node) == kShortened.end() ? node : second.First(node - 1);
    std::fill(is_new.begin() + first, is_new.begin() + node, true);
    is_new[node] = constructor(node) == "Provider";
  }
  for (NodeId node = 0; node < second.size(); ++node) {
    if (is_new[node]) continue;
    const Node& source = second[node];
    if (const auto* names = shortened(node); names != kShortened.end()) {
      out.AddApply(names->second, source.arity() - 1, source.range);
    } else if (constructor(node) == "ImportStatic") {
      // The member's name ends the first argument, and the second is one string.
      const std::set<uint32_t>& arities = calls[second.Text(node - 3)];
      for (const uint32_t arity : arities) out.AddInteger(static_cast<int32_t>(arity));
      out.AddList(arities.size());
      out.AddApply("ImportStatic", 3, source.range);
    } else if (constructor(node) == "Maybe") {
      out.AddApply("Yes", 0, source.range);
    } else {
      out.AddNode(second, node);
    }
  }
}

class FirstFrontEnd final : public FrontEnd {
 public:
  explicit FirstFrontEnd(std::shared_ptr<const FrontEnd> second) : second_(std::move(second)) {}

  Tree Parse(std::string_view text, const Budget& budget) const override {
    Tree tree;
    AddFirstTerms(second_->Parse(text, budget), tree);
    return tree;
  }

  std::string Print(const Tree& tree, NodeId reference) const override {
    return second_->Print(tree, reference);
  }

  bool IsName(std::string_view name) const override { return second_->IsName(name); }

 private:
  std::shared_ptr<const FrontEnd> second_;
};

class FirstLibrary final : public Library {
 public:
  explicit FirstLibrary(std::shared_ptr<const Library> second) : second_(std::move(second)) {}

  std::vector<Edge> Edges(std::string_view scope) const override { return second_->Edges(scope); }

  void Data(std::string_view scope, std::string_view relation, std::optional<std::string_view> name,
            Tree& out) const override {
    Tree data;
    second_->Data(scope, relation, name, data);
    if (relation != "constructor") {
      AddFirstTerms(data, out);
      return;
    }
    // Each is a pair of what it was and its name.
    std::vector<NodeId> methods;
    for (NodeId end = data.size(); end > 0; end = data.First(end - 1)) {
      methods.insert(methods.begin(), data.Children(end - 1)[0]);
    }
    for (const NodeId method : methods) out.AddCopy(data, method);
  }

  std::optional<std::string> NameOf(std::string_view symbol) const override {
    return second_->NameOf(symbol);
  }

  std::vector<std::string> QualifiersOf(std::string_view symbol) const override {
    return second_->QualifiersOf(symbol);
  }

  std::string PackageOf(std::string_view name) const override { return second_->PackageOf(name); }
  std::string RootOf(size_t class_path) const override { return second_->RootOf(class_path); }
  bool IsRoot(std::string_view scope) const override { return second_->IsRoot(scope); }

 private:
  std::shared_ptr<const Library> second_;
};

}  // namespace

Plugin WithFirstTerms(const Plugin& second) {
  return {std::make_shared<FirstFrontEnd>(second.front_end), second.read_libraries,
          second.extract_api, [open = second.open_library](const auto& apis, const Budget& budget) {
            return std::make_shared<FirstLibrary>(open(apis, budget));
          }};
}

}  // namespace refsynth::languages::java
