#include "engine/binding/relevance.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"

namespace refsynth {
namespace {

// A check whose arguments are deeper than this, syntax aside, is run without a closer look.
constexpr uint32_t kMaxInspectedDepth = 48;
constexpr size_t kRecentContents = 4096;

}  // namespace

Relevance::Relevance(const Workspace& workspace, Solver& solver,
                     const std::vector<ImportedTree>& files, const Focus* focus,
                     std::function<bool(uint32_t file)> owns)
    : workspace_(workspace),
      language_(workspace.language()),
      solver_(solver),
      files_(files),
      owns_(std::move(owns)),
      has_focus_(focus != nullptr),
      solves_all_(focus != nullptr && language_.SpellsAny(*focus)),
      recent_contents_(kRecentContents) {
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    solver.budget().Poll();
    const auto add = [&](const Spellings& spellings) {
      for (const NodeId node : workspace.syntax(file).NodesSpelled(spellings))
        suspects_.push_back(files[file].terms[node]);
    };
    const size_t first = suspects_.size();
    suspects_.insert(suspects_.end(), files[file].holes.begin(), files[file].holes.end());
    if (focus != nullptr) add(*focus);
    is_concerned_.push_back(!workspace.IsAsleep(file) || suspects_.size() > first);
    if (focus != nullptr ? !focus->empty() : !is_concerned_.back())
      add(language_.always_checked_constructors);
  }
  std::ranges::sort(suspects_);
}

void Relevance::Rouse(uint32_t file) {
  const auto [first, end] = dormant_by_file_.equal_range(file);
  for (auto entry = first; entry != end; ++entry) solver_.Rouse(entry->second);
  dormant_by_file_.erase(first, end);
}

bool Relevance::Declares(const Task& call) {
  const std::optional<uint32_t> file = FileOf(call.position());
  bool has_suspect = false;
  for (uint32_t index = 0; index < call.goal().term_count; ++index) {
    const TermId argument = call.argument(index);
    has_suspect |= FileOf(argument) && ContentOf(argument, 0) == Content::kRelevant;
  }
  if (file && !solves_all_ && (owns_ ? !owns_(*file) : !is_concerned_[*file] && !has_suspect)) {
    dormant_by_file_.emplace(*file, call.address());
    return false;
  }
  if (file && !is_concerned_[*file]) return true;
  for (const Hold& hold : call.goal().holds) is_heir_[call.argument(hold.index)] = true;
  return true;
}

bool Relevance::Checks(const Task& check) {
  const std::optional<uint32_t> file = FileOf(check.position());
  if (owns_) return !file || owns_(*file);
  if (solves_all_ || language_.always_checked_predicates.contains(check.goal().id)) return true;
  if (language_.inheritance_predicates.contains(check.goal().id)) {
    return !file || is_concerned_[*file] || language_.is_lazy.empty() ||
           check.goal().term_count == 0 || InheritsFromConcerned(check.argument(0));
  }
  if (!has_focus_) return !file || !workspace_.IsAsleep(*file);
  return ContentOf(check) != Content::kOtherSyntax;
}

std::optional<uint32_t> Relevance::FileOf(TermId term) const {
  if (files_.empty() || term < files_.front().terms.front() || term > files_.back().terms.back())
    return std::nullopt;
  return std::ranges::partition_point(
             files_, [&](const ImportedTree& file) { return file.terms.back() < term; }) -
         files_.begin();
}

Relevance::Content Relevance::ContentOf(const Task& task) {
  Content content = Content::kNoSyntax;
  for (uint32_t index = 0; index < task.goal().term_count && content != Content::kRelevant; ++index)
    content = std::max(content, ContentOf(task.argument(index), 0));
  return content;
}

Relevance::Content Relevance::ContentOf(TermId term, uint32_t depth) {
  const Terms& terms = solver_.terms();
  if (terms.IsVariable(term) || depth == kMaxInspectedDepth) return Content::kRelevant;
  const bool is_syntax =
      !files_.empty() && files_.front().terms.front() <= term && term <= files_.back().terms.back();
  if (terms.Arity(term) == 0 && !is_syntax) return Content::kNoSyntax;
  if (const auto [known, content] = recent_contents_[term % kRecentContents]; known == term)
    return content;
  solver_.budget().Step();
  Content content = Content::kNoSyntax;
  if (is_syntax) {
    // A subtree's terms lie side by side, from its leftmost leaf to itself.
    const auto suspect = std::ranges::lower_bound(suspects_, KeyLeaf(terms, term, {}));
    content =
        suspect != suspects_.end() && *suspect <= term ? Content::kRelevant : Content::kOtherSyntax;
  } else {
    for (uint32_t index = 0; index < terms.Arity(term) && content != Content::kRelevant; ++index) {
      content = std::max(content, ContentOf(terms.Argument(term, index), depth + 1));
    }
  }
  recent_contents_[term % kRecentContents] = {term, content};
  return content;
}

bool Relevance::InheritsFromConcerned(TermId scope) {
  if (!solver_.terms().IsScope(scope)) return true;
  absl::flat_hash_set<TermId> seen = {scope};
  for (std::vector<TermId> pending = {scope}; !pending.empty();) {
    solver_.budget().Step();
    const TermId next = pending.back();
    pending.pop_back();
    const auto known = is_heir_.find(next);
    if (known != is_heir_.end() && known->second) return is_heir_[scope] = true;
    if (known != is_heir_.end() || solver_.graph().IsLibrary(next)) continue;
    solver_.graph().ForEachEntry(next, [&](spec::LabelId label, TermId target) {
      if (!language_.code.spec->labels[label].is_relation && seen.insert(target).second)
        pending.push_back(target);
    });
  }
  for (const TermId reached : seen) is_heir_[reached] = false;
  return false;
}

}  // namespace refsynth
