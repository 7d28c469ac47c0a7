#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_DRAFT_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_DRAFT_H_

#include <map>
#include <set>
#include <string>

#include "engine/editing/plan.h"
#include "languages/java/editing/outline.h"
#include "languages/java/migration/edited_library.h"

namespace refsynth::languages::java::migration {

// The plan of a migration while its parts are made.
class Draft {
 public:
  Draft(const Workspace& workspace, Locks& locks) : workspace_(workspace), locks_(locks) {}

  const Workspace& workspace() const { return workspace_; }
  Locks& locks() { return locks_; }
  Plan& plan() { return plan_; }
  LibraryEdits& library_edits() { return library_edits_; }

  // Lets the lock's token bind as it will. The lock stays in its list until Finish.
  void Release(UseLock& lock) { released_.insert(&lock); }
  bool IsReleased(const UseLock& lock) const { return released_.contains(&lock); }
  // The lock joins the others at Finish.
  void Add(UseLock lock) { added_.push_back(std::move(lock)); }
  // Gives the lock's token a name, unless the lock is released. The repair would do that too, but
  // would have to solve the program once more.
  void Respell(const UseLock& lock, const std::string& name) { new_names_[&lock] = name; }
  // Also releases the locks in the stretch.
  void Overwrite(Span span, PlanPiece piece);

  // Neither repeats itself.
  void Note(const std::string& message);
  void Refuse(Refusal::Reason reason, Span place, const std::string& message);

  // `library` is the one on the class path.
  Plan Finish(std::shared_ptr<const Library> library) &&;

 private:
  const Workspace& workspace_;
  Locks& locks_;
  Plan plan_;
  LibraryEdits library_edits_;
  std::set<const UseLock*> released_;
  std::map<const UseLock*, std::string> new_names_;
  std::vector<UseLock> added_;
  std::set<std::string> said_;
};

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_DRAFT_H_
