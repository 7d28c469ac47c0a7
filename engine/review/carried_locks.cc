#include "engine/review/carried_locks.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "engine/binding/ledger.h"
#include "engine/binding/lock_taker.h"
#include "engine/text/digest.h"

namespace refsynth {
namespace {

class Carrier {
 public:
  Carrier(const Analysis& earlier, const Difference& difference)
      : analysis_(earlier),
        workspace_(earlier.workspace()),
        difference_(difference),
        old_(TakeLocks(earlier, nullptr)) {}

  CarriedLocks Run() && {
    FindRenamings();
    FindRetypedNamespaces();
    for (const DeclarationLock& lock : old_.declarations) Carry(lock);
    for (const UseLock& lock : old_.uses) Carry(lock);
    std::ranges::sort(carried_.locks.declarations, {}, &DeclarationLock::token);
    for (const ChangedFiles::File& file : difference_.earlier_files().files()) {
      FindLostImports(file.index);
    }
    for (const auto& [anchor, error] : analysis_.AnchoredErrors()) {
      if (error.span && difference_.earlier_files().Find(error.span->file)) {
        carried_.errors.insert(error.message);
      }
    }
    return std::move(carried_);
  }

 private:
  bool HasChanged(Span name) const {
    return difference_.earlier_files().Find(name.file).has_value();
  }

  // The name that a token of a changed file has come to have, if that is another.
  std::optional<std::string> NewName(Span name, const Difference::Trace& trace) const {
    if (!HasChanged(name)) return std::nullopt;
    const ChangedFiles& files = difference_.later_files();
    const Span place{files.Find(trace.name.file).value_or(0), trace.name.start, trace.name.end};
    std::string text = NameOfTarget(files.workspace(), {place});
    return text == NameOfTarget(workspace_, {name}) ? std::nullopt : std::optional(std::move(text));
  }

  // A declaration that differs in more than its name may as well be another one, unless a use has
  // followed it.
  void FindRenamings() {
    std::map<std::string, std::string> possible;
    for (const DeclarationLock& lock : old_.declarations) {
      for (const Difference::Trace& trace : difference_.Follow(lock.token)) {
        if (const auto name = NewName(lock.token, trace)) {
          (trace.is_only_renamed ? new_names_ : possible)[lock.id] = *name;
        }
      }
    }
    for (const UseLock& lock : old_.uses) {
      const auto renamed = possible.find(lock.target);
      if (renamed == possible.end()) continue;
      for (const Difference::Trace& trace : difference_.Follow(lock.token)) {
        if (NewName(lock.token, trace) == renamed->second) new_names_.insert(*renamed);
      }
    }
    for (const UseLock& lock : old_.uses) {
      if (lock.kind != UseLock::Kind::kReference || !HasChanged(lock.token)) continue;
      const auto renamed = new_names_.find(lock.target);
      for (const Difference::Trace& trace : difference_.Follow(lock.token)) {
        const std::optional<std::string> name = NewName(lock.token, trace);
        if (name && (renamed == new_names_.end() || name != renamed->second))
          retyped_.insert(trace.name);
      }
    }
  }

  // These have no locks, and so no target that they could have followed.
  void FindRetypedNamespaces() {
    for (const ChangedFiles::File& file : difference_.earlier_files().files()) {
      for (const NodeId node : workspace_.syntax(file.index).names()) {
        workspace_.budget().Step();
        if (!analysis_.Has(analysis_.TermAt({file.index, node}), analysis_.properties().other))
          continue;
        const Span name = workspace_.SpanOf({file.index, node});
        for (const Difference::Trace& trace : difference_.Follow(name)) {
          if (NewName(name, trace)) retyped_.insert(trace.name);
        }
      }
    }
  }

  void Carry(const DeclarationLock& lock) {
    workspace_.budget().Step();
    bool is_kept = false;
    for (const Difference::Trace& trace : difference_.Follow(lock.token)) {
      if (NewName(lock.token, trace) && !new_names_.contains(lock.id)) continue;
      carried_.locks.declarations.emplace_back(lock).token = trace.name;
      is_kept = true;
    }
    if (is_kept) return;
    carried_.deleted[lock.id] = {lock.spelling, workspace_.ToFile(lock.token),
                                 difference_.GapOf(lock.token), lock.owner};
  }

  bool IsLeftAlone(const Difference::Trace& trace) const {
    if (!trace.qualifier || retyped_.contains(trace.name)) return false;
    const auto first = retyped_.lower_bound({trace.name.file, trace.qualifier->start, 0});
    return first == retyped_.end() || !(*first < Span{trace.name.file, trace.qualifier->end, 0});
  }

  void Carry(const UseLock& lock) {
    workspace_.budget().Step();
    for (const Difference::Trace& trace : difference_.Follow(lock.token)) {
      const bool is_declaration = lock.kind == UseLock::Kind::kOverride;
      if (is_declaration ? NewName(lock.token, trace) && !new_names_.contains(IdAt(lock.token))
                         : !IsLeftAlone(trace)) {
        continue;
      }
      carried_.locks.uses.emplace_back(lock).token = trace.name;
      carried_.histories.push_back({DigestOfArguments(analysis_, analysis_.TokenAt(lock.token),
                                                      [this](Span name) { return IdAt(name); }),
                                    trace.has_new_host, trace.is_inlined});
    }
  }

  std::string IdAt(Span name) const {
    const auto found =
        std::ranges::lower_bound(old_.declarations, name, {}, &DeclarationLock::token);
    return found != old_.declarations.end() && found->token == name ? found->id : "";
  }

  void FindLostImports(uint32_t file) {
    const std::optional<uint32_t> later_file = difference_.LaterFileOf(file);
    if (!later_file) return;
    for (const NodeId node : workspace_.syntax(file).names()) {
      if (!analysis_.Has(analysis_.TermAt({file, node}), analysis_.properties().droppable))
        continue;
      const Span name = workspace_.SpanOf({file, node});
      const std::vector<Difference::Trace> traces = difference_.Follow(name);
      if (!traces.empty() && !difference_.IsEdited(traces[0].name)) continue;
      const auto lock = std::ranges::lower_bound(old_.uses, name, {}, &UseLock::token);
      const bool is_locked = lock != old_.uses.end() && lock->token == name;
      carried_.lost_imports.insert(
          {*later_file,
           {std::string(workspace_.NameAt({file, node})), is_locked ? lock->target : ""}});
    }
  }

  const Analysis& analysis_;
  const Workspace& workspace_;
  const Difference& difference_;
  const Locks old_;
  // By the declarations' ids.
  std::map<std::string, std::string> new_names_;
  // The uses that the edit has given another name than their target has now.
  std::set<Span> retyped_;
  CarriedLocks carried_;
};

// A string that the front end has made up for a declaration, such as a qualified name, stands
// beside its name.
std::string IdBeside(const Analysis& analysis, TermId text,
                     const std::function<std::string(Span)>& id_of) {
  const Workspace& workspace = analysis.workspace();
  const std::optional<Site> site = analysis.SiteOf(text);
  const std::optional<NodeId> parent =
      site ? workspace.syntax(site->file).Parent(site->node) : std::nullopt;
  if (!site || !parent) return "";
  for (const NodeId child : workspace.tree(site->file).Children(*parent)) {
    if (workspace.tree(site->file)[child].kind == NodeKind::kName) {
      return id_of(workspace.SpanOf({site->file, child}));
    }
  }
  return "";
}

}  // namespace

Locks CarriedLocks::At(const Workspace& later, const std::set<uint32_t>& released) const {
  Locks moved = locks;
  const auto place_of = [&](Span token) {
    const std::optional<Span> place = later.AfterEdits(token);
    return place && later.FindName(*place) ? *place : Span{};
  };
  for (DeclarationLock& lock : moved.declarations) lock.token = place_of(lock.token);
  std::erase_if(moved.declarations, [](const auto& lock) { return lock.token.range().empty(); });
  for (uint32_t index = 0; index < moved.uses.size(); ++index) {
    later.budget().Step();
    moved.uses[index].token = released.contains(index) ? Span{} : place_of(moved.uses[index].token);
  }
  return moved;
}

CarriedLocks CarryLocks(const Analysis& earlier, const Difference& difference) {
  return Carrier(earlier, difference).Run();
}

std::string DigestOfArguments(const Analysis& analysis, TermId call,
                              const std::function<std::string(Span)>& id_of) {
  constexpr size_t kMostTerms = 512;
  const Terms& terms = analysis.solver().terms();
  const TermId given = analysis.Property(call, analysis.properties().given);
  if (given == 0) return "";
  size_t count = 0;
  for (TermId rest = given; terms.Arity(rest) == 2; rest = terms.Argument(rest, 1)) ++count;
  ShortDigest digest;
  std::vector<TermId> pending = {given};
  for (size_t next = 0; next < pending.size() && next < kMostTerms; ++next) {
    const TermId term = pending[next];
    if (terms.IsApply(term)) digest.Add(std::to_string(terms.Constructor(term)));
    if (terms.IsString(term)) {
      const std::string id = IdBeside(analysis, term, id_of);
      digest.Add(id.empty() ? terms.Text(term) : id);
    }
    for (uint32_t index = 0; index < terms.Arity(term); ++index)
      pending.push_back(terms.Argument(term, index));
  }
  return std::to_string(count) + " " + digest.Text();
}

}  // namespace refsynth
