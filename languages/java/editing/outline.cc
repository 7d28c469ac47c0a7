#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {
namespace {

std::optional<Declaration::Kind> KindOf(Node node) {
  using Kind = Declaration::Kind;
  if (node.Is("ClassDecl")) return Kind::kClass;
  if (node.Is("FieldDecl") || node.Is("EnumConstant") || node.Is("Formal")) return Kind::kField;
  if (node.Is("MethodDecl")) return Kind::kMethod;
  if (node.Is("ConstructorDecl") || node.Is("CompactDecl")) return Kind::kConstructor;
  return std::nullopt;
}

}  // namespace

Node Node::Root(const Workspace& workspace, uint32_t file) {
  return {workspace, {file, workspace.tree(file).root()}};
}

Node Node::Name(const Workspace& workspace, Span span) {
  return {workspace, workspace.FindName(span).value_or(Site{})};
}

bool Node::Is(std::string_view constructor) const {
  return workspace_->tree(site_.file)[site_.node].kind == NodeKind::kApply && text() == constructor;
}

bool Node::IsName() const {
  return workspace_->tree(site_.file)[site_.node].kind == NodeKind::kName;
}

std::vector<Node> Node::children() const {
  std::vector<Node> nodes;
  for (const NodeId child : workspace_->tree(site_.file).Children(site_.node)) {
    nodes.emplace_back(*workspace_, Site{site_.file, child});
  }
  return nodes;
}

Node Node::parent() const {
  return {*workspace_,
          {site_.file, workspace_->syntax(site_.file).Parent(site_.node).value_or(site_.node)}};
}

std::optional<Node> Node::Around(std::string_view constructor) const {
  for (Node node = *this; node.parent() != node;) {
    node = node.parent();
    if (node.Is(constructor)) return node;
  }
  return std::nullopt;
}

std::optional<Node> Declaration::modifiers() const {
  return node[0].Is("Modifiers") ? std::optional(node[0]) : std::nullopt;
}

bool Declaration::is_static() const {
  return node.Is("EnumConstant") || (node[0].Is("Modifiers") && node[0][1].Is("Yes"));
}

std::optional<Declaration> DeclarationAt(Node name) {
  Node node = name.parent();
  if (node.Is("Declarator")) node = node.parent().parent();
  const std::optional<Declaration::Kind> kind = KindOf(node);
  if (!kind || !name.IsName()) return std::nullopt;
  const Node holder = node.parent().parent();
  if (holder.Is("File")) return Declaration{*kind, name, node};
  for (Node type = holder; type.Is("ClassDecl"); type = type.parent().parent()) {
    if (type.parent().parent().Is("File")) return Declaration{*kind, name, node, holder};
  }
  return std::nullopt;
}

std::vector<Declaration> ClassesOf(const Workspace& workspace, uint32_t file) {
  std::vector<Declaration> classes;
  if (workspace.WhyLeftOut(file)) return classes;
  for (const Node node : Node::Root(workspace, file)[2].children()) {
    if (node.Is("ClassDecl")) classes.push_back({Declaration::Kind::kClass, node[2], node});
  }
  return classes;
}

std::vector<Declaration> MembersOf(const Declaration& type) {
  std::vector<Declaration> members;
  for (const size_t list : {6, 7}) {
    for (const Node node : type.node[list].children()) {
      const std::optional<Declaration::Kind> kind = KindOf(node);
      if (!kind) continue;
      if (!node.Is("FieldDecl")) {
        const Node name = node[node.Is("ClassDecl") || node.Is("Formal") ? 2 : 1];
        members.push_back({*kind, name, node, type.node});
        continue;
      }
      for (const Node declarator : node[2].children()) {
        members.push_back({*kind, declarator[0], node, type.node});
      }
    }
  }
  return members;
}

std::vector<Node> FormalsOf(const Declaration& method) {
  if (method.node.Is("CompactDecl") && method.owner) return (*method.owner)[6].children();
  return method.node[2][1].children();
}

std::string PackageOfFile(const Workspace& workspace, uint32_t file) {
  return workspace.WhyLeftOut(file) ? "" : std::string(Node::Root(workspace, file)[0].text());
}

std::string CanonicalName(Node type) {
  const Node holder = type.parent().parent();
  const std::string prefix = holder.Is("ClassDecl")
                                 ? CanonicalName(holder)
                                 : PackageOfFile(type.workspace(), type.site().file);
  return (prefix.empty() ? "" : prefix + ".").append(type[2].text());
}

std::string BinaryName(Node type) { return std::string(type[3].text()); }

bool IsSimple(Node name) {
  const Node parent = name.parent();
  return parent.Is("Id") || parent.Is("TypeId") || parent.Is("Bare");
}

Node LastName(Node qualified) { return qualified.children().back(); }

std::vector<Node> NamesOf(Node qualified) {
  std::vector<Node> names;
  for (; qualified.Is("Dot") || qualified.Is("TypeDot") || qualified.Is("Imported");
       qualified = qualified[0]) {
    names.push_back(qualified[1]);
  }
  if (!qualified.Is("Id") && !qualified.Is("TypeId")) return {};
  names.push_back(qualified[0]);
  return {names.rbegin(), names.rend()};
}

std::string Dotted(const std::vector<Node>& names) {
  std::string dotted;
  for (const Node name : names) dotted.append(dotted.empty() ? "" : ".").append(name.text());
  return dotted;
}

}  // namespace refsynth::languages::java
