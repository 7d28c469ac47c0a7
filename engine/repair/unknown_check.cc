#include "engine/repair/unknown_check.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "engine/binding/generated.h"
#include "engine/binding/namesakes.h"
#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

// More than are ever shown.
constexpr size_t kMaxUnknown = 100;

class UnknownCheck {
 public:
  explicit UnknownCheck(LockJudge& judge)
      : judge_(judge),
        ledger_(judge.ledger()),
        analysis_(judge.analysis()),
        hierarchy_(judge.hierarchy()),
        namesakes_(analysis_, judge.focus()) {
    for (const Ledger::Entry& entry : ledger_.declarations()) {
      if (!ledger_.IsRenamed(entry) && !hierarchy_.HasMoved(analysis_.TokenAt(entry.name)))
        continue;
      const std::string name = NameOfTarget(ledger_.workspace(), {entry.name});
      const Change change{&entry, analysis_.TokenAt(entry.name)};
      changed_.emplace(entry.locked->spelling, change);
      if (name != entry.locked->spelling) changed_.emplace(name, change);
      for (const GeneratedMember& member : GeneratedFrom(analysis_, entry.name)) {
        changed_.emplace(analysis_.solver().terms().Text(member.name), Change{&entry, member.name});
      }
    }
  }

  bool IsAffected(const OpenLock& lock) {
    const TermId token = analysis_.TokenAt(lock.name);
    const UseLock& locked = *lock.locked;
    if (locked.kind == UseLock::Kind::kCall) return namesakes_.OfCall(token) != locked.namesakes;
    const PropertyIds& properties = analysis_.properties();
    if (analysis_.Has(token, properties.other) || analysis_.Has(token, properties.soft))
      return false;
    const std::string name = NameOfTarget(ledger_.workspace(), {lock.name});
    const Identity actual = analysis_.bindings().Of(token);
    const auto [first, end] = changed_.equal_range(name);
    if (std::any_of(first, end, [&](const auto& change) {
          return MayMean(lock, name, change.second, actual);
        })) {
      return true;
    }
    // Where the spec said that it finds nothing, a new declaration is there to mend that.
    const uint32_t count = namesakes_.Of(token);
    if (count < locked.namesakes) return true;
    if (!locked.faulty && (count > locked.namesakes || hierarchy_.IsNew(actual))) return true;
    return judge_.focus() == nullptr && HasNewSurroundings(lock);
  }

 private:
  // A declaration, with its own name or that of a member that is generated from it.
  struct Change {
    const Ledger::Entry* entry;
    TermId name;
  };

  // It might have meant the declaration, or come to mean it. It cannot if the declaration is local
  // to another file. Where the spec said that it finds nothing, it cannot have meant a local
  // declaration either, and it shows whether it comes to mean any.
  bool MayMean(const OpenLock& lock, const std::string& name, const Change& change,
               Identity actual) {
    const Ledger::Entry& entry = *change.entry;
    const TermId declaration = analysis_.TokenAt(entry.name);
    if (actual == declaration) return true;
    if (!namesakes_.CouldMean(analysis_.TokenAt(lock.name), change.name)) return false;
    const bool is_local = namesakes_.IsLocal(declaration);
    if (is_local && lock.name.file != entry.name.file) return false;
    return !lock.locked->faulty || (!is_local && name == entry.locked->spelling);
  }

  // Only a name that stands alone is looked up in them.
  bool HasNewSurroundings(const OpenLock& lock) {
    const Workspace& workspace = ledger_.workspace();
    const Site site = workspace.FindName(lock.name).value_or(Site{});
    const Syntax& syntax = workspace.syntax(site.file);
    const NodeId parent = syntax.Parent(site.node).value_or(site.node);
    if (syntax.RoleOf(parent) != Grammar::Role::kNone && syntax.tree()[parent].arity() > 1)
      return false;
    if (hierarchy_.IdOf(judge_.hosts().ClassAround(lock.name)) != lock.locked->site) return true;
    const auto has_moved = [this](TermId host) { return hierarchy_.HasMoved(host); };
    return (lock.locked->faulty || lock.locked->namesakes != 0) &&
           std::ranges::any_of(judge_.hosts().Around(lock.name), has_moved);
  }

  LockJudge& judge_;
  const Ledger& ledger_;
  const Analysis& analysis_;
  Hierarchy& hierarchy_;
  Namesakes namesakes_;
  // The renamed and the moved declarations, under their old and their new names.
  std::multimap<std::string, Change> changed_;
};

// Stored References may have no lock on the use of a name that the spec itself declares.
std::vector<Refusal> RefuseCapturedBuiltIns(LockJudge& judge) {
  const Ledger& ledger = judge.ledger();
  const Analysis& analysis = judge.analysis();
  const Workspace& workspace = ledger.workspace();
  Spellings built_in;
  for (const Ledger::Entry& entry : ledger.declarations()) {
    const std::string name = NameOfTarget(workspace, {entry.name});
    if (ledger.IsRenamed(entry) && workspace.language().code.symbols.Find(name)) {
      built_in.insert(name);
    }
  }
  std::set<Span> locked;
  for (const OpenLock& lock : ledger.uses()) locked.insert(lock.name);
  std::vector<Refusal> refusals;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    for (const NodeId name : workspace.syntax(file).NamesSpelled(built_in)) {
      const Span span = workspace.SpanOf({file, name});
      const Target actual = analysis.TargetOf(analysis.bindings().Of(analysis.TokenAt(span)));
      const Ledger::Entry* entry = actual.name ? ledger.At(*actual.name) : nullptr;
      if (entry == nullptr || !ledger.IsRenamed(*entry) || locked.contains(span)) continue;
      refusals.push_back(Refusals(workspace).BuiltInCaptured(span, actual));
    }
  }
  return refusals;
}

}  // namespace

std::vector<Refusal> RefuseAffectedUnknowns(LockJudge& judge) {
  const Ledger& ledger = judge.ledger();
  if (!ledger.is_complete() && !ledger.workspace().language().explicit_refs) {
    return RefuseCapturedBuiltIns(judge);
  }
  std::vector<Refusal> refusals;
  if (ledger.unknown_uses().empty()) return refusals;
  UnknownCheck check(judge);
  for (const OpenLock& lock : ledger.unknown_uses()) {
    ledger.workspace().budget().Step();
    if (refusals.size() == kMaxUnknown || !check.IsAffected(lock)) continue;
    refusals.push_back(Refusals(ledger.workspace()).Unknown(lock.name, judge.analysis()));
    refusals.back().lock = lock.index;
  }
  return refusals;
}

}  // namespace refsynth
