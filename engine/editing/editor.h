#ifndef REFSYNTH_ENGINE_EDITING_EDITOR_H_
#define REFSYNTH_ENGINE_EDITING_EDITOR_H_

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/editing/plan.h"
#include "engine/refactor/migrate.h"
#include "engine/refactor/move.h"
#include "engine/repair/proposals.h"

namespace refsynth {

// What a language knows about editing its text: how symbols are spelled, where imports go, and in
// which file a declaration belongs. It reads bindings but decides none, and the engine checks
// whatever it writes. One Editor serves many threads at once.
class Editor {
 public:
  // Text that a repair has put in the place of other text.
  struct Respelled {
    Span span;
    std::string replaced;
  };
  // Edits that widen the access of declarations, and for each one what it would be widened to.
  struct Widening {
    Changes changes;
    std::map<Span, std::string> access;
  };

  virtual ~Editor() = default;

  // The declarations that a symbol stands for: one, or for a library's as many as `analysis` uses.
  // None if it is a package's. Throws Error(kBadInput) if it is unknown or ambiguous.
  virtual std::vector<Target> Find(const Workspace& workspace, std::string_view symbol,
                                   const Analysis* analysis) const = 0;
  // The name that the uses of a symbol spell.
  virtual std::string NameIn(std::string_view symbol) const = 0;
  // The uses of a package.
  virtual std::vector<Span> MentionsOf(const Analysis& analysis,
                                       std::string_view package) const = 0;

  // The name that ends each of the file's imports, and whether the file can do without it.
  virtual std::map<Span, bool> SurveyImports(const Analysis& analysis, uint32_t file) const = 0;
  // Mends and adds imports for the broken locks, and drops those that the edit has made idle.
  virtual Proposals SettleImports(LockJudge& judge,
                                  const std::vector<LockJudge::Broken>& broken) const = 0;
  // Imports the classes that the repairs have qualified with their packages, where nothing clashes.
  virtual Proposals ImportQualified(LockJudge& judge,
                                    const std::vector<Respelled>& respelled) const = 0;
  // For the declarations that the edit has put out of the reach of their uses.
  virtual Widening Widen(LockJudge& judge, const std::vector<LockJudge::Broken>& broken) const = 0;
  // The classes whose qualified names have changed. `before` is the program that was locked, if it
  // is at hand.
  virtual std::vector<QualifiedRenaming> RenamedClasses(LockJudge& judge,
                                                        const Workspace* before) const = 0;

  virtual std::unique_ptr<Planner> PlanMove(const Move& move) const = 0;
  virtual std::unique_ptr<Planner> PlanPackageRename(const std::string& from, const std::string& to,
                                                     bool is_recursive) const = 0;
  // Throws Error(kBadInput) for a recipe that it cannot run.
  virtual std::unique_ptr<Planner> PlanMigration(const Recipe& recipe) const = 0;
};

// Null for a language without one, and for a program that is given as terms.
const Editor* EditorOf(const Workspace& workspace);
// Throws Error(kBadInput) in place of giving null. `purpose` is such as "moving".
const Editor& RequireEditor(const Workspace& workspace, std::string_view purpose);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_EDITING_EDITOR_H_
