// Compilation units, packages, imports and modules.
#include <utility>

#include "languages/java/source/lowering.h"

namespace refsynth::languages::java {

Tree Lowering::File(SyntaxNode root) && {
  const SyntaxNode package = Child(root, Kind::kPackageDeclaration);
  const SyntaxNode module = Child(root, Kind::kModuleDeclaration);
  SyntaxNode name;
  for (const SyntaxNode child : package.named_children()) name = child;
  const std::string dotted = Dotted(name);
  tree_.AddString(dotted);
  Segments(name);

  uint32_t mark = tree_.pending();
  for (const SyntaxNode child : root.named_children()) {
    if (IsClass(child)) {
      Class(child, FlagsOf(child), dotted.empty() ? "" : dotted + ".");
    } else if (child != package && child != module && KindOf(child) != Kind::kImportDeclaration) {
      Reject(child);
    }
  }
  EndList(mark);

  mark = tree_.pending();
  for (const SyntaxNode child : root.named_children()) {
    if (KindOf(child) == Kind::kImportDeclaration) Import(child);
  }
  EndList(mark);

  Notes(module ? module : package);
  Optional(module, &Lowering::Module);
  Apply("File", 6, root);
  return std::move(tree_);
}

std::string Lowering::Dotted(SyntaxNode name) const {
  std::string dotted;
  if (!name) return dotted;
  for (const Token& token : Tokens(name)) dotted += source_.Text(token.range);
  return dotted;
}

void Lowering::Segments(SyntaxNode package) {
  // Each segment repeats those before it.
  constexpr size_t kMostTokens = 511;
  const std::span<const Token> tokens = package ? Tokens(package) : std::span<const Token>();
  if (tokens.size() > kMostTokens) Reject(package);
  const uint32_t mark = tree_.pending();
  std::string dotted;
  for (size_t index = 0; index < tokens.size(); index += 2) {
    Name(tokens[index].range);
    tree_.AddString(dotted);
    if (!dotted.empty()) dotted += '.';
    dotted += source_.Text(tokens[index].range);
    tree_.AddString(dotted);
    tree_.AddApply("Segment", 3, source_.Original(tokens[index].range));
  }
  EndList(mark);
}

void Lowering::Import(SyntaxNode node) {
  const SyntaxNode name = node.NamedChild();
  const std::span<const Token> tokens = Tokens(name);
  const bool on_demand = static_cast<bool>(Child(node, Kind::kAsterisk));
  const bool is_static = node.text().starts_with("import static");
  if (is_static && !on_demand) {
    if (tokens.size() == 1) Reject(name);
    DottedName(tokens.first(tokens.size() - 2), "TypeId", "TypeDot");
    Name(tokens.back().range);
    Apply("Imported", 2, name);
  } else {
    TypeName(name);
  }
  tree_.AddString(Dotted(name));
  if (on_demand) return Apply(is_static ? "ImportAllStatic" : "ImportAll", 2, node);
  if (!is_static) return Apply("ImportType", 2, node);
  const std::string_view member = source_.Text(tokens.back().range);
  const uint32_t mark = tree_.pending();
  for (auto call = simple_calls_.lower_bound({member, 0});
       call != simple_calls_.end() && call->first == member; ++call) {
    tree_.AddInteger(static_cast<int32_t>(call->second));
  }
  EndList(mark);
  Apply("ImportStatic", 3, node);
}

void Lowering::Module(SyntaxNode module) {
  const uint32_t mark = tree_.pending();
  for (const SyntaxNode directive : Child(module, Field::kBody).named_children()) {
    if (!directive.text().starts_with("exports")) continue;
    tree_.AddString(Dotted(directive.NamedChild()));
    Segments(directive.NamedChild());
    Apply("Exports", 2, directive);
  }
  EndList(mark);
  Apply("Module", 1, module);
}

// Adds the services and their providers. The other directives name no class.
void Lowering::ModuleTypes(SyntaxNode module) {
  for (const SyntaxNode directive : Child(module, Field::kBody).named_children()) {
    const Kind kind = KindOf(directive);
    if (kind != Kind::kUsesModuleDirective && kind != Kind::kProvidesModuleDirective) continue;
    for (const SyntaxNode name : directive.named_children()) {
      NamedType(name, {}, name);
      if (name != directive.NamedChild()) Apply("Provider", 1, name);
    }
  }
}

}  // namespace refsynth::languages::java
