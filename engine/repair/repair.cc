#include "engine/repair/repair.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "engine/binding/generated.h"
#include "engine/binding/missing.h"
#include "engine/program/doubts.h"
#include "engine/repair/dispatch_check.h"
#include "engine/repair/error_check.h"
#include "engine/repair/file_moves.h"
#include "engine/repair/imports.h"
#include "engine/repair/old_names.h"
#include "engine/repair/pins.h"
#include "engine/repair/respell.h"
#include "engine/repair/retargeting.h"
#include "engine/repair/unknown_check.h"
#include "engine/repair/unlocked_files.h"

namespace refsynth {
namespace {

// A round follows names, widens access, settles imports, or mends one layer of qualifiers; real
// edits take up to ten. More than this means that repairs undo each other.
constexpr int kMaxRounds = 24;
// Far more than are ever shown.
constexpr size_t kMaxExplained = 500;

bool IsReference(const OpenLock& lock) { return lock.locked->kind == UseLock::Kind::kReference; }

// Another object has another type, which breaks the calls that it is passed to. So these go first.
std::vector<LockJudge::Broken> OnlyInstances(std::vector<LockJudge::Broken> broken) {
  std::erase_if(broken, [](const LockJudge::Broken& entry) {
    return entry.lock->locked->kind != UseLock::Kind::kInstance;
  });
  return broken;
}

}  // namespace

Repair::Repair(Workspace& workspace, Ledger& ledger, Scope scope)
    : workspace_(workspace), ledger_(ledger), scope_(std::move(scope)) {}

NotedOutcome Repair::Run(Changes changes, const EditOptions& options) {
  if (options.adds_imports && ledger_.is_complete()) importer_ = EditorOf(workspace_);
  if (scope_.before != nullptr) widener_ = EditorOf(workspace_);
  Apply({std::move(changes)});
  NotedOutcome result;
  std::vector<Refusal>& refusals = result.outcome.refusals;
  refusals = RunRounds();
  if (judge_ == nullptr) return result;
  RequireUnspelled(*judge_);
  refusals = CheckResult(options, std::move(refusals));
  std::vector<FileMove> moves = PlanFileMoves(ledger_, *analysis_, refusals);
  if (scope_.tolerates) std::erase_if(refusals, scope_.tolerates);
  if (!options.widens) {
    for (const auto& [id, refusal] : widened_) refusals.push_back(refusal);
  }
  if (!refusals.empty()) return result;
  result.outcome.edits = workspace_.Edits();
  result.outcome.moves = std::move(moves);
  AddNotes(result);
  return result;
}

void Repair::AddNotes(NotedOutcome& result) {
  result.old_names = OldNames(ledger_, *analysis_);
  result.notes = NoteStrings(workspace_, result.old_names);
  std::ranges::move(dangling_, std::back_inserter(result.notes));
  std::ranges::move(DoubtsAbout(workspace_), std::back_inserter(result.notes));
  if (workspace_.program().trusts_missing) {
    std::set<std::string> seen;
    for (Missing& missing : FindMissing(*analysis_)) {
      if (seen.insert(missing.name).second) result.trusted.push_back(std::move(missing));
    }
  }
  if (const Editor* editor = ledger_.is_complete() ? EditorOf(workspace_) : nullptr) {
    result.renamed = editor->RenamedClasses(*judge_, scope_.before);
  }
}

std::vector<Refusal> Repair::RunRounds() {
  for (int round = 0;; ++round) {
    std::vector<Refusal> refusals = Solve(round == 0);
    if (!refusals.empty()) return refusals;
    const Broken broken = judge_->FindBroken();
    Proposals edits = round < kMaxRounds ? NextEdits(broken, refusals) : Proposals();
    if (!refusals.empty()) return refusals;
    if (edits.changes.empty()) return Refuse(broken);
    Apply(std::move(edits));
  }
}

std::vector<Refusal> Repair::Solve(bool is_first) {
  if (std::optional<Refusal> refusal = Reparse()) return {std::move(*refusal)};
  workspace_.Report(is_first ? "solve" : "verify", 0, 1);
  analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{.focus = scope_.focus});
  judge_ = std::make_unique<LockJudge>(ledger_, *analysis_, scope_.focus);
  if (!is_first) return {};
  // References cannot tell which errors the edit made, so there only the repairs' own count.
  if (!ledger_.is_complete()) scope_.errors = ErrorsOf(*analysis_);
  std::vector<Refusal> refusals = ChooseCopies(*judge_);
  FollowCounterparts(*judge_);
  return refusals;
}

// A lock that stays broken may be the consequence of a clash or of a changed override, so those are
// refused too. Any other error is most likely the lock's consequence.
std::vector<Refusal> Repair::CheckResult(const EditOptions& options,
                                         std::vector<Refusal> refusals) {
  Append(RefuseNewClashes(*analysis_, ledger_, scope_.focus), refusals);
  Append(RefuseChangedDispatch(*judge_), refusals);
  Append(RefuseAffectedUnknowns(*judge_), refusals);
  Append(RefusePinned(*judge_), refusals);
  Append(RefuseReadOnly(*judge_), refusals);
  if (!options.allow_looked_up) Append(RefuseLookedUp(*judge_), refusals);
  std::vector<Refusal> errors = scope_.errors ? RefuseNewErrors(*analysis_, *scope_.errors)
                                              : RefuseNewErrors(*analysis_, ledger_);
  if (scope_.tolerates) {
    std::erase_if(refusals, scope_.tolerates);
    std::erase_if(errors, scope_.tolerates);
  }
  if (!refusals.empty()) {
    std::erase_if(errors,
                  [](const Refusal& error) { return error.reason != Refusal::Reason::kDuplicate; });
  }
  // Their wording is the spec's, and says more.
  Append(std::move(refusals), errors);
  return errors;
}

// A name may be a keyword in some places only.
std::optional<Refusal> Repair::Reparse() {
  const std::vector<Error> errors = workspace_.TryParse();
  if (!errors.empty()) {
    if (errors[0].kind() != ErrorKind::kSyntax) throw Error(errors[0]);
    return Refusals::Unparsable(errors[0].what(), errors[0].span());
  }
  std::optional<Refusal> refusal;
  const auto check = [&](const auto& locks) {
    for (const auto& lock : locks) {
      if (refusal || workspace_.FindName(lock.name)) continue;
      refusal = Refusals::Unparsable("it is read as a keyword", workspace_.ToFile(lock.name));
    }
  };
  check(ledger_.uses());
  check(ledger_.unknown_uses());
  check(ledger_.declarations());
  return refusal;
}

Proposals Repair::NextEdits(const Broken& broken, std::vector<Refusal>& refusals) {
  const Broken importable = importer_ == nullptr ? Broken() : Importable(broken);
  Proposals edits{FollowTargets(broken, refusals)};
  if (edits.changes.empty()) edits.changes = Widen(broken);
  if (edits.changes.empty()) edits.changes = DropBrokenImports(*analysis_, broken, true);
  if (edits.changes.empty() && importer_ != nullptr)
    edits = importer_->SettleImports(*judge_, importable);
  if (edits.changes.empty()) edits = Propose(*judge_, OnlyInstances(broken));
  if (edits.changes.empty()) edits = Respell(broken);
  if (edits.changes.empty()) edits = Propose(*judge_, broken);
  if (edits.changes.empty()) edits.changes = DropBrokenImports(*analysis_, broken, false);
  const auto is_soft = [this](const LockJudge::Broken& entry) { return IsSoft(*entry.lock); };
  // References cannot tell whether an import was stale before, so a program that needs no edit
  // keeps it.
  const bool may_tidy =
      scope_.focus == nullptr && (ledger_.is_complete() || !workspace_.Edits().empty());
  if (edits.changes.empty() && may_tidy && std::ranges::all_of(broken, is_soft)) {
    edits.changes = DropStaleImports(*analysis_, ledger_);
  }
  // Only once, since an import that does not help is replaced by a qualifier again.
  if (edits.changes.empty() && !respelled_.empty() &&
      !std::exchange(has_imported_qualified_, true)) {
    edits = importer_->ImportQualified(*judge_, respelled_);
  }
  return edits;
}

// Otherwise an illegal import would be added and dropped in turns.
Repair::Broken Repair::Importable(Broken broken) {
  for (const auto& [lock, fault] : broken) {
    const TermId token = analysis_->TokenAt(lock->name);
    if (!lock->index && analysis_->Has(token, analysis_->properties().droppable)) {
      without_imports_.insert(lock->name.file);
    }
  }
  std::erase_if(broken, [this](const LockJudge::Broken& entry) {
    return without_imports_.contains(entry.lock->name.file);
  });
  return broken;
}

// It is done even if it is not allowed, since only that shows all that would have to be.
Changes Repair::Widen(const Broken& broken) {
  if (widener_ == nullptr) return {};
  Editor::Widening widening = widener_->Widen(*judge_, broken);
  for (const auto& [declaration, access] : widening.access) {
    widened_.insert_or_assign(ledger_.IdOf({declaration}),
                              Refusals(workspace_).TooNarrow(declaration, access));
  }
  return std::move(widening.changes);
}

Proposals Repair::Respell(const Broken& broken) {
  Proposals edits{RespellInsideOut(broken)};
  if (importer_ == nullptr) return edits;
  for (const auto& [file, replacements] : edits.changes) {
    for (const auto& [range, text] : replacements) {
      respelled_.push_back({{file, range.start, range.end},
                            workspace_.text(file).substr(range.start, range.end - range.start)});
    }
  }
  return edits;
}

// Only broken locks follow, since an alias is rightly spelled otherwise than its target.
Changes Repair::FollowTargets(const Broken& broken, std::vector<Refusal>& refusals) const {
  Changes changes;
  for (const auto& [lock, fault] : broken) {
    const std::string name = IsReference(*lock) ? WantedName(*analysis_, *lock) : "";
    if (name.empty() || name == NameOfTarget(workspace_, {lock->name})) continue;
    if (auto refusal = ChangeName(workspace_, lock->name, name, changes)) {
      refusal->lock = lock->index;
      refusals.push_back(*refusal);
    }
  }
  return changes;
}

// A broken qualifier breaks the names after it, so it is mended first. Only if it cannot be do
// those get their turn, which may do away with it.
Changes Repair::RespellInsideOut(const Broken& broken) const {
  std::vector<BrokenLock> remaining;
  for (const auto& [lock, fault] : broken) {
    if (!IsReference(*lock) || WantedName(*analysis_, *lock).empty()) continue;
    RepairSite site(workspace_, workspace_.FindName(lock->name).value_or(Site{}));
    if (!site.options().empty())
      remaining.push_back({lock, judge_->DemandOf(*lock), std::move(site)});
  }
  while (!remaining.empty()) {
    std::multimap<Site, const BrokenLock*> by_hole;
    for (const BrokenLock& lock : remaining) by_hole.emplace(lock.site.hole(), &lock);
    std::vector<BrokenLock> innermost;
    std::vector<BrokenLock> outer;
    std::optional<Site> previous;
    for (const auto& [hole, lock] : by_hole) {
      // In postorder, a subtree's nodes come just before its root.
      const bool holds_another = previous && previous->file == hole.file &&
                                 previous->node >= workspace_.tree(hole.file).First(hole.node);
      (holds_another ? outer : innermost).push_back(*lock);
      previous = hole;
    }
    Changes changes = refsynth::Respell(workspace_, innermost);
    if (!changes.empty()) return changes;
    remaining = std::move(outer);
  }
  return {};
}

// A use that is merely unknown now, or that selects another overload, does so because of a broken
// one among its qualifiers or arguments, if there is such a one.
std::vector<Refusal> Repair::Refuse(const Broken& broken) {
  const Refusals wording(workspace_);
  std::vector<Refusal> causes;
  std::vector<Refusal> consequences;
  for (const LockJudge::Broken& entry : broken) {
    if (IsSoft(*entry.lock)) {
      dangling_.push_back({spec::Severity::kNote, "this link no longer reaches its declaration",
                           workspace_.ToFile(entry.lock->name)});
      continue;
    }
    if (causes.size() + consequences.size() == kMaxExplained) continue;
    const std::string cause = Explain(*analysis_, *entry.lock);
    Refusal refusal = wording.Broken(entry, *judge_, cause);
    const bool is_unknown = entry.fault == LockJudge::Fault::kTarget &&
                            refusal.reason == Refusal::Reason::kUnreachable &&
                            refusal.target.known() &&
                            !analysis_->ErrorAt(analysis_->TokenAt(entry.lock->name));
    const bool follows =
        cause.empty() && (is_unknown || refusal.reason == Refusal::Reason::kOverloadChanged);
    (follows ? consequences : causes).push_back(std::move(refusal));
  }
  return causes.empty() ? consequences : causes;
}

bool Repair::IsSoft(const OpenLock& lock) const {
  return analysis_->Has(analysis_->TokenAt(lock.name), analysis_->properties().soft);
}

void Repair::Apply(Proposals edits) {
  judge_ = nullptr;
  analysis_ = nullptr;
  const Revisions revisions = workspace_.Apply(std::move(edits.changes));
  ledger_.Move(revisions);
  for (Editor::Respelled& text : respelled_)
    text.span = Forward(revisions, text.span).value_or(Span{});
  std::erase_if(respelled_,
                [](const Editor::Respelled& text) { return text.span.range().empty(); });
  for (auto& [replaced, range, target] : edits.names) {
    const uint32_t start = Forward(revisions, replaced).value_or(Span{}).start;
    if (target.name) target.name = Forward(revisions, *target.name);
    ledger_.Add(Span{replaced.file, start + range.start, start + range.end}, std::move(target));
  }
}

}  // namespace refsynth
