#ifndef REFSYNTH_ENGINE_REPAIR_REPAIR_H_
#define REFSYNTH_ENGINE_REPAIR_REPAIR_H_

#include <functional>
#include <memory>
#include <vector>

#include "engine/binding/locks.h"
#include "engine/repair/refusals.h"
#include "engine/repair/respell.h"

namespace refsynth {

// Edits a workspace until its locks hold. It works in rounds, each of which starts from a fresh
// parse and analysis of the text, so the last round is the check of the result.
class Repair {
 public:
  // Told of every edit, so that it can move spans of its own.
  using Observer = std::function<void(const Revisions&)>;

  // `focus` may be null. It must cover all the locks' names, and outlive this.
  Repair(Workspace& workspace, std::vector<OpenLock> locks, const Focus* focus,
         Observer observer = {});

  void Apply(Changes changes);
  // Returns why not, if the locks cannot all be made to hold.
  std::vector<Refusal> Run();
  // After a successful Run: deletes the imports of namespaces that do not exist, from each file
  // whose references are all known, and so cannot depend on them. Then runs again.
  std::vector<Refusal> DropStaleImports();

  // Of the text as Run left it; null if that does not parse.
  Analysis* analysis() { return analysis_.get(); }
  // The errors that the first round saw.
  const std::vector<Diagnostic>& first_errors() const { return first_errors_; }

 private:
  std::optional<Refusal> Reparse();
  std::vector<const OpenLock*> FindBroken();
  Changes FollowTargets(const std::vector<const OpenLock*>& broken,
                        std::vector<Refusal>& refusals) const;
  Changes DropImports(const std::vector<const OpenLock*>& broken, bool only_clashing) const;
  Changes RespellInsideOut(const std::vector<const OpenLock*>& broken) const;
  TermId TokenOf(const OpenLock& lock) const;

  Workspace& workspace_;
  std::vector<OpenLock> locks_;
  const Focus* focus_;
  Observer observer_;
  std::unique_ptr<Analysis> analysis_;
  std::vector<Diagnostic> first_errors_;
};

std::vector<Diagnostic> ErrorsOf(const Analysis& analysis);

// A refusal for each error of `after` that `before` lacks.
std::vector<Refusal> RefuseNewErrors(const std::vector<Diagnostic>& before,
                                     const std::vector<Diagnostic>& after);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_REPAIR_H_
