#include "languages/java/editing/initialization.h"

#include <algorithm>
#include <set>
#include <vector>

#include "engine/binding/relations.h"

namespace refsynth::languages::java {
namespace {

bool IsStaticBlock(Node member) { return member.Is("Initializer") && member[0].Is("Yes"); }

std::vector<Node> InitializingCode(Node type) {
  std::vector<Node> code;
  for (const Node member : type[7].children()) {
    if (IsStaticBlock(member) || member.Is("EnumConstant")) code.push_back(member);
    if (!member.Is("FieldDecl") || !member[0][1].Is("Yes")) continue;
    for (const Node declarator : member[2].children()) code.push_back(declarator);
  }
  return code;
}

// Follows calls through the program. It takes every override and every lambda for called.
class Reach {
 public:
  explicit Reach(const Analysis& analysis)
      : analysis_(analysis), workspace_(analysis.workspace()), relations_(analysis, nullptr) {}

  // JLS 4.12.4.
  bool IsConstant(const Declaration& field, int depth = 0) const {
    constexpr int kDeepestConstant = 64;
    const Node declarator = field.name.parent();
    if (!declarator.Is("Declarator") || declarator[3].Is("No") || depth > kDeepestConstant)
      return false;
    const Node type = field.node[1];
    if (!type.Is("Basic") && !(type.Is("Named") && LastName(type[0]).text() == "String"))
      return false;
    return std::ranges::all_of(TargetsIn(declarator[5]), [&](Span target) {
      const std::optional<Declaration> used = DeclarationAt(Node::Name(workspace_, target));
      return used && (used->kind == Declaration::Kind::kClass || IsConstant(*used, depth + 1));
    });
  }

  // The names of the static fields that running the code may touch, constants aside. `running` is
  // the class that is being initialized, and `moved` the declarator that is to leave its class.
  std::set<Site> StateReadBy(std::vector<Node> pending, Node running, Node moved) const {
    std::set<Site> state;
    std::set<Site> seen;
    std::set<Site> initialized = {running.site()};
    while (!pending.empty()) {
      const Node code = pending.back();
      pending.pop_back();
      if (!seen.insert(code.site()).second) continue;
      for (const Span target : TargetsIn(code)) {
        const Node name = Node::Name(workspace_, target);
        const std::optional<Declaration> used = DeclarationAt(name);
        const bool is_field = used && used->kind == Declaration::Kind::kField;
        if (!used || !used->owner || (is_field && (!used->is_static() || IsConstant(*used)))) {
          if (name.parent().Is("MethodDecl")) pending.push_back(name.parent());
          continue;
        }
        if (is_field) state.insert(name.site());
        if (!is_field && used->kind != Declaration::Kind::kClass) AddCallees(*used, pending);
        if (used->kind == Declaration::Kind::kClass ||
            !initialized.insert(used->owner->site()).second)
          continue;
        for (const Node other : InitializingCode(*used->owner)) {
          if (other != moved) pending.push_back(other);
        }
      }
      AddInstanceInitializers(code, pending);
    }
    return state;
  }

 private:
  // What the names in a subtree refer to or call, in the program.
  std::vector<Span> TargetsIn(Node code, bool only_called = false) const {
    std::vector<Span> targets;
    const Site root = code.site();
    for (NodeId node = workspace_.tree(root.file).First(root.node); node <= root.node; ++node) {
      workspace_.budget().Step();
      if (workspace_.tree(root.file)[node].kind != NodeKind::kName) continue;
      const TermId token = analysis_.TermAt({root.file, node});
      if (analysis_.Has(token, analysis_.properties().soft)) continue;
      for (const Identity target : {only_called ? 0 : analysis_.bindings().Of(token),
                                    analysis_.NameIn(token, analysis_.properties().invokes)}) {
        if (const std::optional<Span> name = analysis_.TargetOf(target).name)
          targets.push_back(*name);
      }
    }
    return targets;
  }

  void AddCallees(const Declaration& method, std::vector<Node>& pending) const {
    for (const Target& member : relations_.FamilyOf({method.name.span()})) {
      if (member.name) pending.push_back(Node::Name(workspace_, *member.name).parent());
    }
  }

  void AddInstanceInitializers(Node code, std::vector<Node>& pending) const {
    for (const Span called : TargetsIn(code, true)) {
      const std::optional<Node> type = Node::Name(workspace_, called).Around("ClassDecl");
      for (const Node member : type ? (*type)[7].children() : std::vector<Node>()) {
        const bool is_instance_field = member.Is("FieldDecl") && member[0][1].Is("No");
        if (is_instance_field || (member.Is("Initializer") && !IsStaticBlock(member)))
          pending.push_back(member);
      }
    }
  }

  const Analysis& analysis_;
  const Workspace& workspace_;
  Relations relations_;
};

}  // namespace

bool HasStaticBlock(Node type) { return std::ranges::any_of(type[7].children(), IsStaticBlock); }

FieldMove JudgeFieldMove(const Analysis& analysis, const Declaration& field,
                         const Declaration& destination) {
  const Reach reach(analysis);
  if (!field.owner || reach.IsConstant(field)) return {};
  const Node declarator = field.name.parent();
  const std::string name = "`" + std::string(field.name.text()) + "`";
  std::vector<Node> rest = InitializingCode(*field.owner);
  std::erase(rest, declarator);
  if (reach.StateReadBy(rest, *field.owner, declarator).contains(field.name.site())) {
    return {.obstacle =
                name +
                " is used while its class is initialized, which would then happen at another time"};
  }
  bool reads_destination = false;
  for (const Site state : reach.StateReadBy({declarator}, *field.owner, declarator)) {
    const std::optional<Declaration> other = DeclarationAt({analysis.workspace(), state});
    if (!other || other->name == field.name) continue;
    reads_destination |= other->owner == destination.node;
    const bool is_final = !other->modifiers() || other->node[0][2].Is("Yes");
    if (other->owner == field.owner && (!is_final || HasStaticBlock(*field.owner))) {
      return {.obstacle = "the value of " + name + " depends on when `" +
                          std::string(other->name.text()) + "` is read"};
    }
  }
  const bool is_read_there =
      reach.StateReadBy(InitializingCode(destination.node), destination.node, declarator)
          .contains(field.name.site());
  if (is_read_there && reads_destination) {
    return {.obstacle =
                name + " and the class that it would move to each need the other initialized"};
  }
  return {is_read_there       ? FieldMove::Place::kFirst
          : reads_destination ? FieldMove::Place::kLast
                              : FieldMove::Place::kAmongFields};
}

}  // namespace refsynth::languages::java
