#include "engine/repair/override_locks.h"

#include <algorithm>
#include <set>

#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

std::vector<Relations::Pair> TakeOverrides(std::vector<OpenLock>& locks) {
  std::vector<Relations::Pair> pairs;
  for (const OpenLock& lock : locks) {
    if (lock.reference.is_override())
      pairs.emplace_back(Target{lock.reference.name}, lock.reference.target);
  }
  std::erase_if(locks, [](const OpenLock& lock) { return lock.reference.is_override(); });
  return pairs;
}

}  // namespace

OverrideLocks::OverrideLocks(const Workspace& workspace, std::vector<OpenLock>& locks)
    : workspace_(workspace), locked_(TakeOverrides(locks)) {
  for (const OpenLock& lock : locks) {
    const auto& [use, target, receiver] = lock.reference;
    if (!target.name || lock.erased) continue;
    workspace.budget().Step();
    std::string spelling = NameOfTarget(workspace, {use});
    if (spelling != NameOfTarget(workspace, target)) {
      renamed_[*target.name] = used_as_[*target.name] = spelling;
    } else {
      used_as_.try_emplace(*target.name, std::move(spelling));
    }
  }
}

Changes OverrideLocks::FollowRenamed(std::vector<Refusal>& refusals) {
  Changes changes;
  for (const std::vector<Target>& family : locked_.Families()) {
    const std::string old_name = OldNameOf(family);
    std::set<std::string> new_names;
    for (const Target& member : family) new_names.insert(NameOfTarget(workspace_, member));
    new_names.erase(old_name);
    // A library cannot follow, so there the override is lost.
    const auto is_source = [](const Target& member) { return member.name.has_value(); };
    if (new_names.size() != 1 || !std::all_of(family.begin(), family.end(), is_source)) continue;
    const std::string& name = *new_names.begin();
    for (const Target& member : family) {
      const Span span = member.name.value_or(Span{});
      renamed_[span] = old_name;
      if (NameOfTarget(workspace_, member) == name) continue;
      if (auto refusal = ChangeName(workspace_, span, name, changes)) refusals.push_back(*refusal);
      followers_.push_back(span);
    }
  }
  return changes;
}

// Uses still have the old name. Without any, so does a member that nothing overrides, just as a use
// follows its declaration.
std::string OverrideLocks::OldNameOf(const std::vector<Target>& family) const {
  for (const std::map<Span, std::string>* names : {&renamed_, &used_as_}) {
    for (const Target& member : family) {
      const auto found = names->find(member.name.value_or(Span{}));
      if (found != names->end()) return found->second;
    }
  }
  const auto lowest = std::find_if(family.begin(), family.end(), [this](const Target& member) {
    return !locked_.IsOverridden(member);
  });
  return lowest == family.end() ? "" : NameOfTarget(workspace_, *lowest);
}

std::vector<NameChange> OverrideLocks::NameChanges() const {
  std::vector<NameChange> changes;
  for (const auto& [declaration, old_name] : renamed_) {
    changes.push_back({declaration, old_name, NameOfTarget(workspace_, {declaration})});
  }
  return changes;
}

void OverrideLocks::Move(const Revisions& revisions) {
  locked_.Move(revisions);
  for (Span& span : followers_) span = Forward(revisions, span).value_or(Span{});
  for (auto& [span, old_name] : std::exchange(renamed_, {})) {
    if (const auto moved = Forward(revisions, span)) renamed_[*moved] = std::move(old_name);
  }
}

std::vector<Refusal> OverrideLocks::RefuseChanges(Analysis& result) const {
  if (locked_.overrides().empty() && renamed_.empty()) return {};
  const Refusals wording(workspace_);
  const Relations after(workspace_, result, nullptr);
  std::vector<Refusal> refusals;
  for (const auto& [method, other] : locked_.OverridesMissingFrom(after)) {
    refusals.push_back(wording.OverrideChanged(method, other, false));
  }
  // Markers that were written by hand lock no overrides, so a pair without a lock is known to be
  // new only if the two had different names.
  const auto old_name = [this](const Target& member) {
    const auto found = renamed_.find(member.name.value_or(Span{}));
    return found != renamed_.end() ? found->second : NameOfTarget(workspace_, member);
  };
  for (const auto& [method, other] : after.OverridesMissingFrom(locked_)) {
    if (other.known() && old_name(method) != old_name(other)) {
      refusals.push_back(wording.OverrideChanged(method, other, true));
    }
  }
  for (const auto& [declaration, twin] : after.duplicates()) {
    const auto follows = [this](const Target& member) {
      return std::find(followers_.begin(), followers_.end(), member.name) != followers_.end();
    };
    if (follows(declaration) || follows(twin))
      refusals.push_back(wording.Duplicate(declaration, twin));
  }
  return refusals;
}

}  // namespace refsynth
