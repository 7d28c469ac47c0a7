#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_DESTINATIONS_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_DESTINATIONS_H_

#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "languages/java/migration/catalog.h"
#include "languages/java/migration/draft.h"

namespace refsynth::languages::java::migration {

// Which class the uses of each class reach after a recipe. Where that is a library's class which is
// not on the class path, the old one stands in for it under the new name.
class Destinations {
 public:
  struct Destination {
    // Null if there is no such class, and none can stand in for it.
    const Catalog::Class* type = nullptr;
    ClassName name;
  };

  Destinations(const Steps& steps, Catalog& catalog, Draft& draft);

  const Destination& Of(const Catalog::Class& type);
  // Whether its uses go to another class.
  bool IsReplaced(const Catalog::Class& type) { return Of(type).type != &type; }
  // The name that the declaration of a class in source form gets.
  ClassName NewNameOf(const Catalog::Class& type) const;
  // The class that has this name after the recipe, or null.
  const Catalog::Class* Find(const ClassName& name);
  // Lets a file use a library's class that only other modules have on their class paths.
  void MakeVisible(const Catalog::Class& type, uint32_t file);
  // Whether the new version of its library is on the class path, and lacks it.
  bool IsGone(const Catalog::Class& type);

 private:
  bool StaysOnClassPath(ClassName name) const;
  const Catalog::Class* StandIn(const Catalog::Class& type, const ClassName& name);

  const Steps& steps_;
  Catalog& catalog_;
  Draft& draft_;
  // By their new canonical names: the classes in source form, and those that stand in.
  std::map<std::string, const Catalog::Class*> declared_;
  std::map<std::string, const Catalog::Class*> stand_ins_;
  // The old and new packages of the library's classes that were found in both.
  std::set<std::pair<std::string, std::string>> found_moves_;
  std::set<std::pair<const Catalog::Class*, uint32_t>> visible_in_module_;
  std::unordered_map<const Catalog::Class*, Destination> destinations_;
};

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_DESTINATIONS_H_
