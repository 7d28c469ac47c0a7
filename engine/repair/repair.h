#ifndef REFSYNTH_ENGINE_REPAIR_REPAIR_H_
#define REFSYNTH_ENGINE_REPAIR_REPAIR_H_

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/editing/editor.h"
#include "engine/repair/proposals.h"
#include "engine/repair/refusals.h"

namespace refsynth {

// Edits a workspace until its locks hold. It works in rounds, each of which starts from a fresh
// parse and analysis of the text, so the last round is the check of the result.
class Repair {
 public:
  // What a rename knows: the names that it involves, and the errors that the program had.
  struct Scope {
    const Focus* focus = nullptr;
    std::optional<std::vector<Diagnostic>> errors;
    // What a plan knows: the program that it was made for.
    const Workspace* before = nullptr;
    // What a guard knows: the faults of the result that are none of its business.
    std::function<bool(const Refusal&)> tolerates;
  };

  Repair(Workspace& workspace, Ledger& ledger, Scope scope);

  // Makes the changes, then all that it takes to keep the locks, and checks the result. The
  // refusals still need FinishRefusals.
  NotedOutcome Run(Changes changes, const EditOptions& options);

 private:
  using Broken = std::vector<LockJudge::Broken>;

  std::vector<Refusal> RunRounds();
  // Each of these gives the refusals if there is no going on.
  std::vector<Refusal> Solve(bool is_first);
  std::vector<Refusal> CheckResult(const EditOptions& options, std::vector<Refusal> refusals);
  std::optional<Refusal> Reparse();
  Proposals NextEdits(const Broken& broken, std::vector<Refusal>& refusals);
  Broken Importable(Broken broken);
  Changes Widen(const Broken& broken);
  Proposals Respell(const Broken& broken);
  void AddNotes(NotedOutcome& result);
  Changes FollowTargets(const Broken& broken, std::vector<Refusal>& refusals) const;
  Changes RespellInsideOut(const Broken& broken) const;
  std::vector<Refusal> Refuse(const Broken& broken);
  bool IsSoft(const OpenLock& lock) const;
  void Apply(Proposals edits);

  Workspace& workspace_;
  Ledger& ledger_;
  Scope scope_;
  // Null unless the repair is to manage imports, or to widen access.
  const Editor* importer_ = nullptr;
  const Editor* widener_ = nullptr;
  // A refusal for each declaration that was widened, by its id.
  std::map<std::string, Refusal> widened_;
  // What respellings have written, until it has had its chance to be imported.
  std::vector<Editor::Respelled> respelled_;
  bool has_imported_qualified_ = false;
  // The files in which an import that was added has proved illegal.
  std::set<uint32_t> without_imports_;
  // A note for each reference in documentation that stays broken.
  std::vector<Diagnostic> dangling_;
  // Of the present text; null if that does not parse.
  std::unique_ptr<Analysis> analysis_;
  std::unique_ptr<LockJudge> judge_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_REPAIR_H_
