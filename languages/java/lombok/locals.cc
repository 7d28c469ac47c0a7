// `val`, `var` and @Cleanup.
#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

// Gives "val" or "var" if the type is one of them, and has its variable's type inferred.
std::string Infer(File& file, NodeId type) {
  if (!IsApply(file.tree, type, "Named")) return "";
  std::string name = file.imports.LombokName(Parts<2>(file.tree, type)[0]);
  if (name != "val" && name != "var") return "";
  file.patch.Replace(type, Apply("Inferred", {}, file.tree[type].range));
  return name;
}

// The call has no name tokens, so a rename of its method cannot follow, and shows as a new error.
Term CleanupCall(const Annotation& cleanup, std::string_view variable) {
  const Range range = cleanup.range();
  Term method = Apply("Dot",
                      {Apply("Id", {String(variable, range)}, range),
                       String(cleanup.Text("value", "close"), range)},
                      range);
  return Apply("Evaluate", {Apply("Call", {std::move(method), List()}, range)}, range);
}

void LowerDeclaration(File& file, NodeId list, NodeId statement) {
  const auto [annotations, type, declarators] = Parts<3>(file.tree, statement);
  const bool is_final = Infer(file, type) == "val";
  const Annotation cleanup = Annotation::Find(file, annotations, "Cleanup");
  for (const NodeId declarator : file.tree.Children(declarators)) {
    if (is_final) MakeFinal(file, declarator);
    if (!cleanup) continue;
    const std::string_view variable = file.tree.Text(Parts<6>(file.tree, declarator)[0]);
    file.patch.InsertAfter(list, statement, CleanupCall(cleanup, variable));
  }
}

}  // namespace

void LowerLocals(File& file) {
  const Tree& tree = file.tree;
  for (NodeId node = 0; node < tree.size(); ++node) {
    file.polling.Tick();
    if (IsApply(tree, node, "ForEach")) Infer(file, Parts<4>(tree, Parts<3>(tree, node)[0])[1]);
    if (tree[node].kind != NodeKind::kList) continue;
    for (const NodeId element : tree.Children(node)) {
      if (IsApply(tree, element, "Declare")) LowerDeclaration(file, node, element);
    }
  }
}

}  // namespace refsynth::languages::java::lombok
