#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_HISTORY_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_HISTORY_H_

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/binding/lock_judge.h"

namespace refsynth::languages::java {

// What the locks tell of the names that declarations had. They hold a package only as a digest.
class History {
 public:
  explicit History(LockJudge& judge) : judge_(judge) {}

  // Empty for a library's declaration and for a new one.
  std::string OldName(const Target& target) const;
  // Whether the package, or the class that now has this name, held the declaration and does not
  // now.
  bool HasLeft(const Target& target, const std::string& holder) const;
  // The one package that the classes of this one have gone to.
  std::optional<std::string> SuccessorOfPackage(const std::string& package) const;
  // See Editor::RenamedClasses.
  std::vector<QualifiedRenaming> RenamedClasses(const Workspace* before) const;

 private:
  using Packages = std::map<std::string, std::string>;

  const Ledger::Entry* EntryOf(const Target& target) const;
  std::optional<std::string> OldBinaryName(const DeclarationLock& type,
                                           const Packages& packages) const;

  LockJudge& judge_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_HISTORY_H_
