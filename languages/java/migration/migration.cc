#include "languages/java/migration/migration.h"

#include <algorithm>

#include "languages/java/migration/class_changes.h"
#include "languages/java/migration/focus.h"
#include "languages/java/migration/member_uses.h"
#include "languages/java/migration/old_names.h"
#include "languages/java/migration/recipe_reader.h"
#include "languages/java/migration/unreached_uses.h"

namespace refsynth::languages::java::migration {
namespace {

class MigrationPlanner final : public Planner {
 public:
  explicit MigrationPlanner(const Recipe& recipe) : recipe_(ReadRecipe(recipe)) {}

  std::shared_ptr<const Library> LibraryBefore(const Workspace& workspace) override {
    library_ = workspace.program().library;
    if (library_ == nullptr) throw Error(ErrorKind::kBadInput, "a recipe needs a class library");
    restored_ = RestoreOldNames(workspace, *library_, Steps(recipe_.steps, workspace.budget()));
    return EditLibrary(library_, restored_);
  }

  std::optional<Focus> FocusOf(const Workspace& workspace) override {
    return FocusOfSteps(workspace, *library_, Steps(recipe_.steps, workspace.budget()));
  }

  Plan Make(Analysis& analysis, Locks& locks) override {
    const Steps steps(recipe_.steps, analysis.workspace().budget());
    Draft draft(analysis.workspace(), locks);
    for (const std::string& part : recipe_.skipped) draft.Note("skipped " + part);
    NoteRestored(draft);
    Catalog catalog(analysis, locks, *library_, restored_);
    RefuseUnreachedUses(analysis, steps, catalog, draft);
    Destinations destinations(steps, catalog, draft);
    MethodNames names(steps, catalog, destinations, draft);
    PlanClassDeclarations(steps, catalog, destinations, draft);
    names.PlanDeclarations(analysis);
    PlanMemberUses(analysis, steps, catalog, destinations, names, draft);
    PlanClassUses(catalog, destinations, draft);
    PlanPackageUses(analysis, steps, *library_, draft);
    Plan plan = std::move(draft).Finish(library_);
    std::sort(plan.renamed.begin(), plan.renamed.end());
    plan.renamed.erase(std::unique(plan.renamed.begin(), plan.renamed.end()), plan.renamed.end());
    return plan;
  }

 private:
  void NoteRestored(Draft& draft) const {
    for (const auto& [symbol, alias] : restored_.classes) {
      draft.Note(alias.name.canonical() + " is not on the class path; it was taken to have the " +
                 "API of " + symbol);
    }
    for (const auto& [symbol, alias] : restored_.methods) {
      draft.Note("the method " + alias.name +
                 " is not on the class path; it was taken to be like " + symbol);
    }
  }

  FlatRecipe recipe_;
  std::shared_ptr<const Library> library_;
  LibraryEdits restored_;
};

}  // namespace
}  // namespace refsynth::languages::java::migration

namespace refsynth::languages::java {

std::unique_ptr<Planner> MakeMigrationPlanner(const Recipe& recipe) {
  return std::make_unique<migration::MigrationPlanner>(recipe);
}

}  // namespace refsynth::languages::java
