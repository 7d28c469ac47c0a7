#ifndef REFSYNTH_ENGINE_REPAIR_OVERRIDE_LOCKS_H_
#define REFSYNTH_ENGINE_REPAIR_OVERRIDE_LOCKS_H_

#include <map>
#include <string>
#include <vector>

#include "engine/binding/locks.h"
#include "engine/binding/relations.h"
#include "engine/repair/file_moves.h"

namespace refsynth {

// An edit can change what a call runs while every reference keeps its target. So a declaration is
// locked to what it overrides, and unlocking keeps that too.
class OverrideLocks {
 public:
  // Takes its locks out of `locks`.
  OverrideLocks(const Workspace& workspace, std::vector<OpenLock>& locks);

  // Gives a renamed declaration's new name to the rest of its family.
  Changes FollowRenamed(std::vector<Refusal>& refusals);
  // The declarations whose uses show that they were renamed, and their families.
  std::vector<NameChange> NameChanges() const;
  void Move(const Revisions& revisions);
  // For an override that is lost, or that a renamed declaration gained.
  std::vector<Refusal> RefuseChanges(Analysis& result) const;

 private:
  std::string OldNameOf(const std::vector<Target>& family) const;

  const Workspace& workspace_;
  Relations locked_;
  // How the uses of each declaration are spelled, preferring a spelling that is out of date.
  std::map<Span, std::string> used_as_;
  // The former names of the declarations that are known to be renamed.
  std::map<Span, std::string> renamed_;
  std::vector<Span> followers_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_OVERRIDE_LOCKS_H_
