#include "engine/editing/run_plan.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "engine/binding/lock_taker.h"
#include "engine/binding/read_only_ids.h"
#include "engine/editing/edited_program.h"
#include "engine/editing/editor.h"
#include "engine/program/doubts.h"
#include "engine/repair/renamed_families.h"
#include "engine/repair/repair.h"

namespace refsynth {
namespace {

// The import of a whole package has no target, and so no lock that could tell that it was needed.
void LockBusyImports(const Analysis& analysis, Locks& locks) {
  const Workspace& workspace = analysis.workspace();
  const Editor& editor = RequireEditor(workspace, "this edit");
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (workspace.IsReadOnly(file)) continue;
    for (const auto& [name, is_idle] : editor.SurveyImports(analysis, file)) {
      if (is_idle || analysis.bindings().IsReference(analysis.TokenAt(name))) continue;
      locks.uses.push_back({.token = name, .kind = UseLock::Kind::kCall});
    }
  }
}

Plan MakePlan(const Workspace& workspace, Planner& planner, const Focus* focus, Locks& locks) {
  workspace.Report("solve", 0, 1);
  Analysis analysis(workspace, {.focus = focus});
  locks = TakeLocks(analysis, focus);
  Plan plan = planner.Make(analysis, locks);
  if (focus == nullptr) LockBusyImports(analysis, locks);
  return plan;
}

std::vector<Refusal> RefuseFiles(const Workspace& workspace, const Plan& plan) {
  std::vector<Refusal> refusals;
  std::set<uint32_t> read_only;
  for (const Splice& splice : plan.splices) {
    const uint32_t file = splice.replaced.file;
    if (file < workspace.size() && workspace.IsReadOnly(file) && read_only.insert(file).second) {
      refusals.push_back(Refusals(workspace).ReadOnly(workspace.ToFile(splice.replaced)));
    }
  }
  const std::vector<SourceFile>& files = workspace.program().files;
  std::set<std::string> taken;
  for (uint32_t file = 0; file < files.size(); ++file) {
    if (!plan.new_names.contains(file) && !plan.deleted_files.contains(file)) {
      taken.insert(files[file].name);
    }
  }
  const auto claim = [&](uint32_t from, const std::string& name) {
    if (!taken.insert(name).second)
      refusals.push_back(Refusals::FileExists(files[from].name, name));
  };
  for (const auto& [file, name] : plan.new_names) claim(file, name);
  for (const auto& [name, like] : plan.new_files) claim(like, name);
  return refusals;
}

// `imported` gets the indexes of the uses that the plan wants imported.
Locks CarryLocks(Locks locks, const Plan& plan, const EditedProgram& edited,
                 std::set<uint32_t>& imported) {
  Locks carried;
  for (DeclarationLock& lock : locks.declarations) {
    for (const Span token : edited.Forward(lock.token)) {
      carried.declarations.emplace_back(lock).token = token;
    }
  }
  for (UseLock& lock : locks.uses) {
    for (const Span token : edited.Forward(lock.token)) {
      if (plan.imported_uses.contains(lock.token)) imported.insert(carried.uses.size());
      carried.uses.emplace_back(lock).token = token;
    }
  }
  for (const auto& [name, piece] : edited.written()) {
    if (piece->is_unchecked) carried.uses.push_back(Excuse(name));
  }
  return carried;
}

NotedOutcome Unlock(const Workspace& before, const Plan& plan, const EditedProgram& edited,
                    Locks old_locks, const Focus* focus, const EditOptions& options) {
  Workspace workspace(before.language(), edited.program(), before.budget(), before.progress());
  workspace.ShareTrees(before);
  if (const std::vector<Error> errors = workspace.TryParse(); !errors.empty()) {
    if (errors[0].kind() != ErrorKind::kSyntax) throw Error(errors[0].kind(), errors[0].what());
    return {.outcome = {.refusals = {Refusals::Unparsable(errors[0].what(), errors[0].span())}}};
  }
  std::set<uint32_t> imported;
  Locks locks = CarryLocks(std::move(old_locks), plan, edited, imported);
  ReadOnlyIds(workspace).AddDeclarations(locks);
  Ledger ledger(workspace, std::move(locks), true);
  for (OpenLock& lock : ledger.uses())
    lock.was_imported = imported.contains(lock.index.value_or(0));
  for (const auto& [name, piece] : edited.written()) {
    Target target = piece->target;
    if (!target.known()) continue;
    const std::vector<Span> places =
        target.name ? edited.Forward(*target.name) : std::vector<Span>();
    if (!places.empty()) target.name = places[0];
    ledger.Add(name, std::move(target));
  }
  NotedOutcome result;
  Changes changes = FollowRenamedFamilies(ledger, result.outcome.refusals);
  if (!result.outcome.refusals.empty()) return result;
  return Repair(workspace, ledger, {.focus = focus, .before = &before})
      .Run(std::move(changes), options);
}

NotedOutcome PlanAndUnlock(const Workspace& workspace, Planner& planner, const Focus* focus,
                           const std::shared_ptr<const Library>& real, const EditOptions& options) {
  Locks locks;
  Plan plan = MakePlan(workspace, planner, focus, locks);
  if (plan.library == nullptr) plan.library = real;
  Append(RefuseFiles(workspace, plan), plan.refusals);
  if (!plan.refusals.empty()) return {.outcome = {.refusals = std::move(plan.refusals)}};
  const EditedProgram edited(workspace, plan);
  NotedOutcome result =
      edited.Compose(Unlock(workspace, plan, edited, std::move(locks), focus, options));
  for (const auto& [declaration, access] : plan.widened) {
    if (options.widens) break;
    result.outcome.refusals.push_back(Refusals(workspace).TooNarrow(declaration, access));
  }
  if (!result.outcome.refusals.empty()) return {.outcome = {.refusals = result.outcome.refusals}};
  // The warnings are taken from the files as they were saved.
  std::erase_if(result.notes,
                [](const Diagnostic& note) { return note.severity == spec::Severity::kWarning; });
  std::ranges::move(DoubtsAbout(workspace), std::back_inserter(result.notes));
  result.notes.insert(result.notes.begin(), plan.notes.begin(), plan.notes.end());
  result.renamed.insert(result.renamed.end(), plan.renamed.begin(), plan.renamed.end());
  std::ranges::sort(result.renamed);
  result.renamed.erase(std::unique(result.renamed.begin(), result.renamed.end()),
                       result.renamed.end());
  return result;
}

}  // namespace

NotedOutcome RunPlan(Workspace& workspace, Planner& planner, const EditOptions& options) {
  const std::shared_ptr<const Library>& real = workspace.program().library;
  std::shared_ptr<const Library> library = planner.LibraryBefore(workspace);
  NotedOutcome result;
  if (library == real) {
    const std::optional<Focus> focus = planner.FocusOf(workspace);
    if (focus) result = PlanAndUnlock(workspace, planner, &*focus, real, options);
    // Outside the focus there are no locks to tell old errors from new ones.
    if (!focus || !result.outcome.refusals.empty()) {
      result = PlanAndUnlock(workspace, planner, nullptr, real, options);
    }
  } else {
    Program program = workspace.program();
    program.library = std::move(library);
    Workspace aliased(workspace.language(), program, workspace.budget(), workspace.progress());
    aliased.ShareTrees(workspace);
    aliased.Parse();
    result = PlanAndUnlock(aliased, planner, nullptr, real, options);
  }
  FinishRefusals(result.outcome.refusals, Request::kPlan);
  return result;
}

}  // namespace refsynth
