// Finding things in the terms of rules/syntax.stx.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_OUTLINE_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_OUTLINE_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/program/workspace.h"

namespace refsynth::languages::java {

// A node of a file's tree, with the ways to its neighbours.
class Node {
 public:
  Node(const Workspace& workspace, Site site) : workspace_(&workspace), site_(site) {}
  static Node Root(const Workspace& workspace, uint32_t file);
  // The span must be that of a name.
  static Node Name(const Workspace& workspace, Span span);

  const Workspace& workspace() const { return *workspace_; }
  Site site() const { return site_; }
  Span span() const { return workspace_->SpanOf(site_); }
  // The constructor, or the string.
  std::string_view text() const { return workspace_->NameAt(site_); }
  bool Is(std::string_view constructor) const;
  // False for the names of generated members.
  bool IsName() const;

  Node operator[](size_t index) const { return children().at(index); }
  std::vector<Node> children() const;
  // The root is its own parent.
  Node parent() const;
  // The nearest node above this one that has the constructor.
  std::optional<Node> Around(std::string_view constructor) const;

  friend bool operator==(const Node& a, const Node& b) { return a.site_ == b.site_; }

 private:
  const Workspace* workspace_;
  Site site_;
};

// A class, field or method that has a qualified name.
struct Declaration {
  enum class Kind : uint8_t { kClass, kField, kMethod, kConstructor };

  Kind kind;
  Node name;
  // The ClassDecl, FieldDecl, EnumConstant, MethodDecl and so on; for a record's component, its
  // Formal.
  Node node;
  // The ClassDecl that has it as a member.
  std::optional<Node> owner;

  // Its Modifiers, if it can have any.
  std::optional<Node> modifiers() const;
  bool is_static() const;
};

// Nothing for any other name, and within local and anonymous classes.
std::optional<Declaration> DeclarationAt(Node name);
// The top-level classes of a file, and the members of a class. Generated ones are left out.
std::vector<Declaration> ClassesOf(const Workspace& workspace, uint32_t file);
std::vector<Declaration> MembersOf(const Declaration& type);
// The Formal nodes of a method or constructor.
std::vector<Node> FormalsOf(const Declaration& method);

// Empty for the unnamed package, and for a file that is left out.
std::string PackageOfFile(const Workspace& workspace, uint32_t file);
// For a ClassDecl: "shop.Order.Line", and "shop.Order$Line".
std::string CanonicalName(Node type);
std::string BinaryName(Node type);

// Whether the name stands without a qualifier.
bool IsSimple(Node name);
// The name that ends a TypeId, TypeDot, Id or Dot.
Node LastName(Node qualified);
// The names of a chain of those, from left to right. Empty if anything else stands in it.
std::vector<Node> NamesOf(Node qualified);
std::string Dotted(const std::vector<Node>& names);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_OUTLINE_H_
