#include "engine/binding/generated.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "absl/strings/str_split.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

constexpr std::string_view kRolePrefix = "gen";

std::string LockedRole(const UseLock& lock) {
  for (const std::string* words : {&lock.manner, &lock.receiver}) {
    if (words->empty()) continue;
    for (const absl::string_view word : absl::StrSplit(*words, '_')) {
      if (std::string(word).starts_with(kRolePrefix)) return std::string(word);
    }
  }
  return "";
}

// Each string that stands at the place of a name token, with that token's index by position.
std::set<std::pair<std::string, size_t>> StringsAtNames(const Tree& tree) {
  std::vector<Range> names;
  for (NodeId node = 0; node < tree.size(); ++node) {
    if (tree[node].kind == NodeKind::kName) names.push_back(tree[node].range);
  }
  std::ranges::sort(names);
  std::set<std::pair<std::string, size_t>> found;
  for (NodeId node = 0; node < tree.size(); ++node) {
    if (tree[node].kind != NodeKind::kString || tree[node].range.empty()) continue;
    const auto name = std::ranges::lower_bound(names, tree[node].range);
    if (name != names.end() && *name == tree[node].range) {
      found.emplace(tree.Text(node), name - names.begin());
    }
  }
  return found;
}

}  // namespace

std::vector<GeneratedMember> GeneratedIn(const Analysis& analysis, uint32_t file) {
  std::vector<GeneratedMember> members;
  if (analysis.properties().generated == kNoFact) return members;
  const Workspace& workspace = analysis.workspace();
  const Tree& tree = workspace.tree(file);
  for (NodeId node = 0; node < tree.size(); ++node) {
    if (tree[node].kind != NodeKind::kString || tree[node].range.empty()) continue;
    const TermId name = analysis.TermAt({file, node});
    if (!analysis.Has(name, analysis.properties().generated)) continue;
    if (const std::optional<Site> origin = workspace.FindName(workspace.SpanOf({file, node}))) {
      members.push_back({name, *origin});
    }
  }
  return members;
}

std::vector<GeneratedMember> GeneratedFrom(const Analysis& analysis, Span declaration) {
  std::vector<GeneratedMember> members = GeneratedIn(analysis, declaration.file);
  const std::optional<Site> origin = analysis.workspace().FindName(declaration);
  std::erase_if(members, [&](const GeneratedMember& member) { return member.origin != origin; });
  return members;
}

std::string RoleWord(const Analysis& analysis, TermId generated) {
  const Terms& terms = analysis.solver().terms();
  const TermId role = analysis.Property(generated, analysis.properties().generated);
  if (role == 0 || !terms.IsString(role) || terms.Text(role).empty()) return "";
  return std::string(kRolePrefix).append(terms.Text(role));
}

std::string RoleWordOf(const Analysis& analysis, TermId use) {
  const TermId generated = analysis.bindings().GeneratedTarget(use);
  return generated == 0 ? "" : RoleWord(analysis, generated);
}

std::string WantedName(const Analysis& analysis, const OpenLock& lock) {
  const std::string role =
      analysis.properties().generated == kNoFact ? "" : LockedRole(*lock.locked);
  if (role.empty() || !lock.target.name) return NameOfTarget(analysis.workspace(), lock.target);
  for (const GeneratedMember& member : GeneratedFrom(analysis, *lock.target.name)) {
    if (RoleWord(analysis, member.name) == role) {
      return std::string(analysis.solver().terms().Text(member.name));
    }
  }
  return "";
}

// Only the front end knows how the names are made, so this tries the renaming out.
std::map<std::string, std::string> FindGeneratedRenamings(
    const Analysis& analysis, const std::map<Span, std::string>& new_names) {
  const Workspace& workspace = analysis.workspace();
  Changes changes;
  std::vector<Span> origins;
  for (const auto& [declaration, name] : new_names) {
    changes[declaration.file].push_back({declaration.range(), name});
    if (!GeneratedFrom(analysis, declaration).empty()) origins.push_back(declaration);
  }
  std::map<std::string, std::string> renamings;
  if (origins.empty()) return renamings;
  Workspace trial(workspace.language(), workspace.program(), workspace.budget());
  trial.PutAllToSleep();
  const Revisions revisions = trial.Apply(std::move(changes));
  trial.ShareTrees(workspace);
  if (!trial.TryParse().empty()) return renamings;
  const Focus no_body;
  const Analysis renamed(trial, {.focus = &no_body});
  for (const Span origin : origins) {
    const Span moved = Forward(revisions, origin).value_or(Span{});
    for (const GeneratedMember& after : GeneratedFrom(renamed, moved)) {
      const std::string name(renamed.solver().terms().Text(after.name));
      const std::string role = RoleWord(renamed, after.name);
      std::string old_name = name;
      for (const GeneratedMember& before : GeneratedFrom(analysis, origin)) {
        if (RoleWord(analysis, before.name) == role) {
          old_name = analysis.solver().terms().Text(before.name);
        }
      }
      renamings.emplace(old_name, name);
    }
  }
  return renamings;
}

std::set<std::string> FindComingAndGoing(const Analysis& analysis,
                                         const std::map<Span, std::string>& new_names) {
  std::set<std::string> names;
  if (analysis.properties().generated == kNoFact) return names;
  const Workspace& workspace = analysis.workspace();
  std::map<uint32_t, std::string> texts;
  for (auto entry = new_names.rbegin(); entry != new_names.rend(); ++entry) {
    const Span span = entry->first;
    if (workspace.program().files[span.file].is_aterm) continue;
    texts.try_emplace(span.file, workspace.text(span.file))
        .first->second.replace(span.start, span.end - span.start, entry->second);
  }
  for (const auto& [file, text] : texts) {
    std::vector<std::pair<std::string, size_t>> differing;
    try {
      const Tree renamed = workspace.language().front_end->ParseWith(
          workspace.program().files[file].settings, text, workspace.budget());
      std::ranges::set_symmetric_difference(StringsAtNames(workspace.tree(file)),
                                            StringsAtNames(renamed), std::back_inserter(differing));
    } catch (const Error& error) {
      // The repair reports that.
      if (error.kind() != ErrorKind::kSyntax) throw;
    }
    const auto& tokens = workspace.syntax(file).names();
    for (const auto& [member, origin] : differing) {
      names.insert(member);
      if (origin < tokens.size()) names.emplace(workspace.NameAt({file, tokens[origin]}));
    }
  }
  return names;
}

}  // namespace refsynth
