// A class library as it would be after a migration, or as it was before. With it, a program is
// bound and checked although only one version of a library is on the class path.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_EDITED_LIBRARY_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_EDITED_LIBRARY_H_

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "engine/graph/library.h"
#include "languages/java/migration/class_name.h"

namespace refsynth::languages::java::migration {

// A declaration keeps its symbol, whatever name it is shown under.
struct LibraryEdits {
  struct ClassAlias {
    ClassName name;
    // The symbol of the class that shows it as a member; empty if its package does.
    std::string outer;
    bool keeps_own_name = false;
  };
  // The methods that override it have the alias too.
  struct MethodAlias {
    std::string name;
    bool keeps_own_name = false;
  };

  bool empty() const {
    return classes.empty() && methods.empty() && packages.empty() && shared_classes.empty() &&
           static_copies.empty();
  }

  // By symbol.
  std::map<std::string, ClassAlias, std::less<>> classes;
  std::map<std::string, MethodAlias, std::less<>> methods;
  // Packages that are there even if no class is shown in them.
  std::set<std::string> packages;
  // Top-level classes that every class path has, if any has them.
  std::set<std::string> shared_classes;
  // Top-level classes that are made up, by symbol. They have only static copies.
  std::map<std::string, ClassName, std::less<>> new_classes;
  // From the symbol of a static method that is made up to that of the method that it is like.
  std::map<std::string, std::string, std::less<>> static_copies;
};

// Gives the library itself if there are no edits.
std::shared_ptr<const Library> EditLibrary(std::shared_ptr<const Library> library,
                                           LibraryEdits edits);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_EDITED_LIBRARY_H_
