#include "engine/review/causes.h"

#include <algorithm>

namespace refsynth {
namespace {

class CauseFinder {
 public:
  explicit CauseFinder(Comparison& comparison)
      : comparison_(comparison),
        workspace_(comparison.workspace),
        hierarchy_(comparison.judge.hierarchy()) {}

  std::optional<Cause> OfDeclaration(const Target& declaration) {
    if (!declaration.name) return std::nullopt;
    const Span name = *declaration.name;
    const Span place = workspace_.BeforeEdits(name);
    const Ledger::Entry* entry = comparison_.ledger.At(name);
    if (entry == nullptr) {
      return comparison_.IsEdited(name) ? std::optional(Cause{place, "adds " + Quoted(name)})
                                        : std::nullopt;
    }
    if (comparison_.ledger.IsRenamed(*entry)) {
      return Cause{place, "renames `" + entry->locked->spelling + "` to " + Quoted(name)};
    }
    if (std::optional<Cause> cause = OfMoveAround(name)) return cause;
    if (comparison_.difference.HasNewHeader(place)) {
      return Near(name, "changes the declaration of " + Quoted(name));
    }
    return std::nullopt;
  }

  std::optional<Cause> OfDeleted(const OpenLock& lock) const {
    const auto found = comparison_.carried.deleted.find(lock.locked->target);
    if (found == comparison_.carried.deleted.end()) return std::nullopt;
    const CarriedLocks::Deleted& deleted = found->second;
    return Cause{deleted.gap.value_or(workspace_.BeforeEdits(lock.name)),
                 "deletes `" + deleted.name + "`"};
  }

  // One that clashes with the name, or that makes it ambiguous.
  std::optional<Cause> OfNamesake(Span name) {
    const Spellings spelling = {NameOfTarget(workspace_, {name})};
    for (const ChangedFiles::File& file : comparison_.difference.later_files().files()) {
      for (const NodeId node : workspace_.syntax(file.index).NamesSpelled(spelling)) {
        const Target other{workspace_.SpanOf({file.index, node})};
        if (!comparison_.analysis.IsDeclaration(comparison_.analysis.TermAt({file.index, node})) ||
            (file.index != name.file && comparison_.IsLocal(other))) {
          continue;
        }
        if (std::optional<Cause> cause = OfDeclaration(other)) return cause;
      }
    }
    return std::nullopt;
  }

  std::optional<Cause> OfMoveAround(Span name) {
    for (const TermId host : comparison_.judge.hosts().Around(name)) {
      if (!hierarchy_.HasMoved(host)) continue;
      const Span moved = comparison_.analysis.TargetOf(host).name.value_or(name);
      return Near(moved, "moves " + Quoted(moved));
    }
    return std::nullopt;
  }

  std::optional<Cause> OfDisplaced(const Target& place) const {
    if (!place.name) return std::nullopt;
    const std::optional<Span> code =
        comparison_.difference.DisplacedAround(workspace_.BeforeEdits(*place.name));
    if (!code) return std::nullopt;
    return Cause{comparison_.difference.EditNear(*code).value_or(*code),
                 "puts the code in another place"};
  }

  std::optional<Cause> OfImports(Span use) const {
    const std::vector<Span> added = comparison_.NewImportsIn(use.file);
    if (!added.empty()) {
      const auto same =
          std::ranges::find(added, Quoted(use), [this](Span name) { return Quoted(name); });
      return Cause{workspace_.BeforeEdits(same == added.end() ? added[0] : *same),
                   "adds an import"};
    }
    if (!comparison_.carried.lost_imports.contains(use.file)) return std::nullopt;
    return Near({use.file, 0, 0}, "deletes an import");
  }

  // With no classes, any will do.
  std::optional<Cause> OfSupertypes(const std::vector<std::string>& classes) {
    for (const Ledger::Entry* entry : comparison_.Reparented()) {
      const auto is_below = [&](const std::string& type) {
        return hierarchy_.AncestorsNow(type).contains(entry->locked->id);
      };
      if (!classes.empty() && std::ranges::none_of(classes, is_below)) continue;
      return Near(entry->name, "changes the supertypes of " + Quoted(entry->name));
    }
    return std::nullopt;
  }

  // Such as one that takes `static` off a class.
  std::optional<Cause> OfHostsAround(const Target& place) {
    if (!place.name) return std::nullopt;
    for (const TermId host : comparison_.judge.hosts().Around(*place.name)) {
      if (!comparison_.analysis.Has(host, comparison_.properties.is_class)) continue;
      if (std::optional<Cause> cause = OfDeclaration(comparison_.analysis.TargetOf(host)))
        return cause;
    }
    return std::nullopt;
  }

  Cause Near(Span place, std::string what) const {
    place = workspace_.BeforeEdits(place);
    return {comparison_.difference.EditNear(place).value_or(place), std::move(what)};
  }

 private:
  std::string Quoted(Span name) const { return "`" + NameOfTarget(workspace_, {name}) + "`"; }

  Comparison& comparison_;
  const Workspace& workspace_;
  Hierarchy& hierarchy_;
};

}  // namespace

std::optional<Cause> CauseOfBroken(Comparison& comparison, const OpenLock& lock) {
  CauseFinder finder(comparison);
  const Identity actual = comparison.judge.ActualTarget(lock);
  const Target means = comparison.analysis.TargetOf(actual);
  std::optional<Cause> cause = finder.OfDeclaration(means);
  if (!cause) cause = finder.OfDeclaration(lock.target);
  if (!cause) cause = finder.OfDeleted(lock);
  if (!cause) cause = finder.OfMoveAround(lock.name);
  if (!cause) cause = finder.OfSupertypes(comparison.ClassesAt(lock));
  if (!cause && actual == 0) cause = finder.OfNamesake(lock.name);
  if (!cause) cause = finder.OfDisplaced({lock.name});
  if (!cause) cause = finder.OfImports(lock.name);
  if (!cause) cause = finder.OfDisplaced(means);
  if (!cause) cause = finder.OfDisplaced(lock.target);
  if (!cause) cause = finder.OfSupertypes({});
  if (!cause) cause = finder.OfHostsAround(lock.target);
  if (!cause) cause = finder.OfHostsAround(means);
  return cause;
}

Cause CauseAt(Comparison& comparison, Span name, const Target& one, const Target& other) {
  CauseFinder finder(comparison);
  const bool is_declaration = comparison.analysis.IsDeclaration(comparison.analysis.TokenAt(name));
  std::optional<Cause> cause = finder.OfDeclaration(is_declaration ? Target{name} : Target{});
  if (!cause) cause = finder.OfDeclaration(other);
  if (!cause) cause = finder.OfDeclaration(one);
  if (!cause) cause = finder.OfNamesake(name);
  if (!cause) cause = finder.OfMoveAround(name);
  if (!cause) cause = finder.OfSupertypes({});
  if (cause) return *cause;
  const Difference& difference = comparison.difference;
  for (const ChangedFiles::File& file : difference.later_files().files()) {
    if (difference.later_files().Find(name.file)) break;
    if (difference.EditNear({file.index, 0, 0}))
      return finder.Near({file.index, 0, 0}, "may be the cause");
  }
  return finder.Near(name, "is the nearest one");
}

}  // namespace refsynth
