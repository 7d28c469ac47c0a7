#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_METHOD_NAMES_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_METHOD_NAMES_H_

#include <string>
#include <unordered_map>
#include <vector>

#include "languages/java/migration/destinations.h"

namespace refsynth::languages::java::migration {

// The names that methods have after a recipe. A library's method keeps its name if the new one is
// on the class path too; otherwise it stands in for that under the new name.
class MethodNames {
 public:
  using Member = Catalog::Member;

  MethodNames(const Steps& steps, Catalog& catalog, Destinations& destinations, Draft& draft)
      : steps_(steps), catalog_(catalog), destinations_(destinations), draft_(draft) {}

  // Renames the program's methods, each with its family. This comes before all questions.
  void PlanDeclarations(const Analysis& analysis);

  const std::string& NameOf(const Member& member);
  // What the recipe makes of a use that spells this name.
  const MethodName& FollowUse(const Member& member, const std::string& spelled);
  // The members with this name that the class declares, or inherits and does not override.
  std::vector<const Member*> Named(const Catalog::Class& type, const std::string& name);
  // Those of them that could take the place of the member, by their kind and number of parameters.
  std::vector<const Member*> Replacements(const Member& member, const Catalog::Class& type,
                                          const std::string& name);
  // Its parameter types after the recipe: as they are, and as its callers would have them.
  std::vector<std::string> ParametersOf(const Member& member);
  std::vector<std::string> ParametersWantedFor(const Member& member);

 private:
  void PlanFamily(const std::vector<const Member*>& family);
  void RetargetOverrides();
  std::vector<const Member*> Counterparts(const Member& overridden, const std::string& name);
  std::string DecideCompiledName(const Member& member);

  const Steps& steps_;
  Catalog& catalog_;
  Destinations& destinations_;
  Draft& draft_;
  std::unordered_map<const Member*, std::string> names_;
  std::map<std::pair<const Member*, std::string>, MethodName> uses_;
  // The new names of the program's methods that follow a library's method to another one.
  std::map<Span, std::string> following_;
};

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_METHOD_NAMES_H_
