#include "engine/repair/renamed_families.h"

#include <algorithm>
#include <set>
#include <string>

#include "engine/binding/lock_judge.h"
#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

const Ledger::Entry* EntryOf(const Ledger& ledger, const Target& member) {
  return member.name ? ledger.At(*member.name) : nullptr;
}

// Without any use, a member that nothing overrides has it, just as a use follows its declaration.
std::string OldNameOf(const Ledger& ledger, const Relations& locked,
                      const std::vector<Target>& family) {
  std::string name;
  for (const Target& member : family) {
    const Ledger::Entry* entry = EntryOf(ledger, member);
    if (entry == nullptr || !entry->has_history()) continue;
    if (ledger.IsRenamed(*entry)) return entry->locked->spelling;
    if (name.empty()) name = entry->locked->spelling;
  }
  if (!name.empty()) return name;
  const auto lowest = std::ranges::find_if(
      family, [&](const Target& member) { return !locked.IsOverridden(member); });
  return lowest == family.end() ? "" : NameOfTarget(ledger.workspace(), *lowest);
}

}  // namespace

void InferOldNames(Ledger& ledger) {
  const Workspace& workspace = ledger.workspace();
  for (const OpenLock& lock : ledger.uses()) {
    workspace.budget().Step();
    const Ledger::Entry* entry = EntryOf(ledger, lock.target);
    if (entry == nullptr || lock.erased || ledger.IsRenamed(*entry)) continue;
    entry->locked->spelling = NameOfTarget(workspace, {lock.name});
  }
  const Relations locked = LockedRelations(ledger);
  for (const std::vector<Target>& family : locked.Families()) {
    const std::string old_name = OldNameOf(ledger, locked, family);
    for (const Target& member : family) {
      if (const Ledger::Entry* entry = EntryOf(ledger, member)) entry->locked->spelling = old_name;
    }
  }
}

Changes FollowRenamedFamilies(const Ledger& ledger, std::vector<Refusal>& refusals) {
  const Workspace& workspace = ledger.workspace();
  Changes changes;
  for (const std::vector<Target>& family : LockedRelations(ledger).Families()) {
    std::set<std::string> new_names;
    std::set<std::string> old_names;
    std::vector<Span> followers;
    for (const Target& member : family) {
      for (const Ledger::Entry* copy : ledger.CopiesOf(ledger.IdOf(member))) {
        if (ledger.IsRenamed(*copy)) {
          new_names.insert(NameOfTarget(workspace, {copy->name}));
          old_names.insert(copy->locked->spelling);
        } else {
          followers.push_back(copy->name);
        }
      }
    }
    // A library cannot follow, so there the override is lost.
    const auto is_source = [](const Target& member) { return member.name.has_value(); };
    if (new_names.size() != 1 || !std::ranges::all_of(family, is_source)) continue;
    for (const Span span : followers) {
      // A declaration with another name is there for a member that is generated from it.
      if (!old_names.contains(NameOfTarget(workspace, {span}))) continue;
      if (auto refusal = ChangeName(workspace, span, *new_names.begin(), changes)) {
        refusals.push_back(*refusal);
      }
    }
  }
  return changes;
}

}  // namespace refsynth
