#include "engine/repair/repair_site.h"

#include <algorithm>

#include "absl/strings/str_split.h"

namespace refsynth {
namespace {

// Printed in place of kept text: a private-use character, which no name contains.
constexpr std::string_view kKeptMark = "\xEE\x80\x80";

void AddCompound(const Tree& tree, NodeId node, const Vocabulary& vocabulary, Form& form) {
  if (tree[node].kind == NodeKind::kList) {
    form.push_back({Piece::Kind::kApply, spec::kNil});
    form.insert(form.end(), tree[node].arity(), {Piece::Kind::kApply, spec::kCons});
  } else {
    const auto constructor = vocabulary.FindConstructor(tree.Text(node), tree[node].arity());
    form.push_back({Piece::Kind::kApply, constructor.value_or(spec::kUnit)});
  }
}

// Only adds to a gap where it can, so that comments and layout in it stay.
void EditGap(Range gap, const std::string* before, const std::string& after,
             std::vector<Replacement>& edits) {
  if (before != nullptr && after.ends_with(*before)) {
    const std::string added = after.substr(0, after.size() - before->size());
    if (!added.empty()) edits.push_back({{gap.start, gap.start}, added});
  } else if (before != nullptr && after.starts_with(*before)) {
    edits.push_back({{gap.end, gap.end}, after.substr(before->size())});
  } else {
    edits.push_back({gap, after});
  }
}

}  // namespace

RepairSite::RepairSite(const Workspace& workspace, Site name)
    : workspace_(workspace), syntax_(workspace.syntax(name.file)), name_(name), hole_(name.node) {
  for (const RewriteRule& rule : workspace.language().rewrite_rules) {
    std::optional<NodeId> node = name.node;
    for (uint32_t level = 0; node && level < rule.name_depth(); ++level)
      node = syntax_.Parent(*node);
    if (!node) continue;
    std::optional<RewriteRule::Match> match = rule.MatchAt(syntax_.tree(), *node, name.node);
    if (!match) continue;
    const bool loses_nothing = std::all_of(match->begin(), match->end(), [&](const auto& entry) {
      return rule.Keeps(entry.first) || syntax_.IsPureReference(entry.second);
    });
    if (!loses_nothing) continue;
    hole_ = std::max(hole_, *node);
    options_.push_back({&rule, *node, std::move(*match)});
  }
  if (workspace.language().rewrite_rules.empty()) AddAnyReference();
}

// Without respellings nothing says which qualifiers keep a receiver, so only a name that stands
// alone is repaired.
void RepairSite::AddAnyReference() {
  for (std::optional<NodeId> node = syntax_.Parent(name_.node);
       node && syntax_.tree()[*node].arity() == 1 && syntax_.RoleOf(*node) != Grammar::Role::kNone;
       node = syntax_.Parent(*node)) {
    if (syntax_.RoleOf(*node) == Grammar::Role::kReference) hole_ = *node;
  }
  if (hole_ != name_.node) options_.push_back({nullptr, hole_, {}});
}

Form RepairSite::ExistingForm(const Analysis& analysis) const {
  return InContext(name_.node, {{Piece::Kind::kName}}, analysis);
}

Form RepairSite::FormOf(const Option& option, Analysis& analysis) const {
  if (option.rule == nullptr) return {{Piece::Kind::kReference, syntax_.SortAt(hole_)}};
  const Tree& to = option.rule->to();
  Form form;
  for (NodeId node = 0; node < to.size(); ++node) {
    const std::optional<std::string_view> variable = RewriteRule::VariableAt(to, node);
    if (variable == RewriteRule::kNameVariable) {
      form.push_back({Piece::Kind::kName});
    } else if (variable == RewriteRule::kOpenVariable) {
      form.push_back({Piece::Kind::kOpen, option.rule->SortInTo(node)});
    } else if (variable) {
      const NodeId kept = option.match.find(*variable)->second;
      form.push_back({Piece::Kind::kKept, analysis.TermAt({name_.file, kept})});
    } else if (to[node].is_compound()) {
      AddCompound(to, node, workspace_.language().code.vocabulary, form);
    } else {
      form.push_back(
          {Piece::Kind::kLiteral, analysis.solver().terms().symbols().Intern(to.Text(node))});
    }
  }
  return InContext(option.node, form, analysis);
}

Form RepairSite::InContext(NodeId node, const Form& inner, const Analysis& analysis) const {
  const Tree& tree = syntax_.tree();
  Form form = inner;
  while (node != hole_) {
    const NodeId parent = syntax_.Parent(node).value_or(hole_);
    Form outer;
    for (const NodeId child : tree.Children(parent)) {
      if (child == node) {
        outer.insert(outer.end(), form.begin(), form.end());
      } else {
        outer.push_back({Piece::Kind::kKept, analysis.TermAt({name_.file, child})});
      }
    }
    AddCompound(tree, parent, workspace_.language().code.vocabulary, outer);
    form = std::move(outer);
    node = parent;
  }
  return form;
}

std::optional<std::vector<Replacement>> RepairSite::Edit(const Option& option,
                                                         const Spelling& spelling,
                                                         const Holes& holes,
                                                         const Analysis& analysis) const {
  const Tree& tree = syntax_.tree();
  const Form context = InContext(option.node, {{Piece::Kind::kOpen}}, analysis);
  const auto inner = std::find(context.begin(), context.end(), Piece{Piece::Kind::kOpen});
  const Spelling own(spelling.begin() + (inner - context.begin()),
                     spelling.end() - (context.end() - inner - 1));
  std::vector<NodeId> kept;
  const std::vector<std::string> after = Gaps(own, holes, analysis, kept);
  if (after.size() != kept.size() + 1) return std::nullopt;

  // The same for the text as it is, with all else that `from` matched printed out.
  Tree existing;
  for (NodeId node = tree.First(option.node); node <= option.node; ++node) {
    const auto whole = std::find_if(kept.begin(), kept.end(),
                                    [&](NodeId subtree) { return tree.First(subtree) == node; });
    if (whole == kept.end()) {
      existing.AddNode(tree, node);
    } else {
      existing.AddName(kKeptMark);
      node = *whole;
    }
  }
  const std::vector<std::string> before = Split(existing);

  std::vector<Replacement> edits;
  uint32_t start = tree[option.node].range.start;
  for (size_t index = 0; index < after.size(); ++index) {
    const Range next =
        index < kept.size() ? tree[kept[index]].range : Range{tree[option.node].range.end, 0};
    if (next.start < start || !workspace_.CanEncode(name_.file, after[index])) return std::nullopt;
    const bool is_comparable = before.size() == after.size();
    EditGap({start, next.start}, is_comparable ? &before[index] : nullptr, after[index], edits);
    start = next.end;
  }
  return edits;
}

std::vector<std::string> RepairSite::Gaps(const Spelling& spelling, const Holes& holes,
                                          const Analysis& analysis,
                                          std::vector<NodeId>& kept) const {
  const Tree& tree = syntax_.tree();
  Tree marked;
  holes.Export(spelling, marked, [&](const Piece& piece) {
    if (piece.kind != Piece::Kind::kKept && piece.kind != Piece::Kind::kName) return false;
    const NodeId node = piece.kind == Piece::Kind::kName
                            ? name_.node
                            : analysis.SiteOf(piece.value).value_or(name_).node;
    // An empty list or an absent part has no text of its own to keep.
    if (tree[node].is_compound() && tree[node].arity() == 0) {
      marked.AddCopy(tree, node);
    } else {
      marked.AddName(kKeptMark);
      kept.push_back(node);
    }
    return true;
  });
  return Split(marked);
}

std::vector<std::string> RepairSite::Split(const Tree& marked) const {
  return absl::StrSplit(workspace_.Print(name_.file, marked),
                        workspace_.Spell(name_.file, kKeptMark));
}

}  // namespace refsynth
