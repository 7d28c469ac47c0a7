#include "engine/program/rewrite_rule.h"

#include <algorithm>
#include <cctype>

#include "engine/program/sorts.h"
#include "engine/solver/facts.h"
#include "engine/term/aterm.h"

namespace refsynth {
namespace {

// Variables travel through the ATerm parser as strings that start with this.
constexpr std::string_view kVariablePrefix = "?variable ";

std::string QuoteVariables(std::string_view text) {
  const auto is_word = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '-' || byte == '\'';
  };
  std::string quoted;
  for (size_t at = 0; at < text.size();) {
    size_t end = at + 1;
    if (text[at] == '"') end = std::min(text.find('"', end), text.size() - 1) + 1;
    while (is_word(text[at]) && end < text.size() && is_word(text[end])) ++end;
    const std::string_view piece = text.substr(at, end - at);
    const bool is_variable = text[at] == '_' || (text[at] >= 'a' && text[at] <= 'z');
    quoted += is_variable ? QuoteATerm(std::string(kVariablePrefix).append(piece)) : piece;
    at = end;
  }
  return quoted;
}

std::vector<std::string_view> NamedVariables(const Tree& side) {
  std::vector<std::string_view> variables;
  for (NodeId node = 0; node < side.size(); ++node) {
    const std::optional<std::string_view> variable = RewriteRule::VariableAt(side, node);
    if (variable && variable != RewriteRule::kOpenVariable) variables.push_back(*variable);
  }
  return variables;
}

// Kept text stays where it is, so `to` cannot reorder or repeat it.
void CheckVariables(const Tree& from, const Tree& to) {
  const std::vector<std::string_view> given = NamedVariables(from);
  const std::vector<std::string_view> used = NamedVariables(to);
  const auto fail = [](const std::string& why) { throw Error(ErrorKind::kBadSpec, why); };
  for (const std::string_view variable : given) {
    if (std::count(given.begin(), given.end(), variable) > 1) fail("`from` repeats a variable");
  }
  if (std::count(used.begin(), used.end(), RewriteRule::kNameVariable) != 1) {
    fail("`name` must stand once on each side");
  }
  auto next = given.begin();
  for (const std::string_view variable : used) {
    next = std::find(next, given.end(), variable);
    if (next++ == given.end()) fail("`to` must use variables of `from`, in the same order");
  }
}

}  // namespace

RewriteRule::RewriteRule(const Respelling& respelling, const Vocabulary& vocabulary) try {
  const Budget unlimited;
  from_ = ParseATerm(QuoteVariables(respelling.from), unlimited);
  to_ = ParseATerm(QuoteVariables(respelling.to), unlimited);
  CheckVariables(from_, to_);
  const auto assign_sorts = [&](const Tree& side, spec::SortId root) {
    return AssignSorts(side, root, vocabulary, unlimited,
                       [&](NodeId node) { return VariableAt(side, node).has_value(); });
  };
  assign_sorts(from_, kAnySort);
  if (from_[from_.root()].kind != NodeKind::kApply) {
    throw Error(ErrorKind::kBadSpec, "`from` must start with a constructor");
  }
  const spec::Spec& spec = vocabulary.spec();
  const auto root =
      vocabulary.FindConstructor(from_.Text(from_.root()), from_[from_.root()].arity());
  to_sorts_ = assign_sorts(to_, spec.constructors[root.value_or(0)].signatures.at(0).result);
  NodeId name = 0;
  while (VariableAt(from_, name) != kNameVariable) ++name;
  for (NodeId above = name + 1; above < from_.size(); ++above) {
    name_depth_ += from_.First(above) <= name ? 1 : 0;
  }
  for (const std::string& property : respelling.require) {
    required_.push_back(FindProperty(spec, property));
    if (required_.back() == kNoFact) {
      throw Error(ErrorKind::kBadSpec, "the spec never sets the property " + property);
    }
  }
} catch (const Error& error) {
  throw Error(ErrorKind::kBadSpec, "in the respelling from " + respelling.from + " to " +
                                       respelling.to + ": " + error.what());
}

std::optional<std::string_view> RewriteRule::VariableAt(const Tree& side, NodeId node) {
  if (side[node].kind != NodeKind::kName || !side.Text(node).starts_with(kVariablePrefix)) {
    return std::nullopt;
  }
  return side.Text(node).substr(kVariablePrefix.size());
}

std::optional<RewriteRule::Match> RewriteRule::MatchAt(const Tree& tree, NodeId subtree,
                                                       NodeId token) const {
  Match match;
  NodeId node = subtree;
  for (NodeId pattern = from_.size(); pattern-- > 0; --node) {
    if (const std::optional<std::string_view> variable = VariableAt(from_, pattern)) {
      if (variable == kNameVariable && node != token) return std::nullopt;
      match.emplace(*variable, node);
      node = tree.First(node);
      continue;
    }
    const Node& wanted = from_[pattern];
    const NodeKind kind = tree[node].kind == NodeKind::kString ? NodeKind::kName : tree[node].kind;
    if (kind != wanted.kind || tree[node].detail != wanted.detail ||
        tree.Text(node) != from_.Text(pattern)) {
      return std::nullopt;
    }
  }
  return match;
}

bool RewriteRule::Keeps(std::string_view variable) const {
  const std::vector<std::string_view> used = NamedVariables(to_);
  return std::find(used.begin(), used.end(), variable) != used.end();
}

}  // namespace refsynth
