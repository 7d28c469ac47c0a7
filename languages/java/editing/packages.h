// Packages in the text, and their folders.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_PACKAGES_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_PACKAGES_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/editing/plan.h"
#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {

// A place that spells the whole name of a package.
struct PackageMention {
  enum class Kind : uint8_t {
    kDeclaration,
    // In an import on demand, a module's `exports` or `opens`, or a Javadoc link to the package.
    kAlone,
    // Before a class, in code and in a single import.
    kQualifier,
    kImportQualifier,
  };

  Kind kind;
  std::string package;
  Span span;
  // The class after it.
  std::optional<Node> type;
};

std::vector<PackageMention> PackageMentionsIn(const Analysis& analysis, uint32_t file);

std::vector<Span> MentionsOfPackage(const Analysis& analysis, std::string_view package);

bool IsPackageName(std::string_view name);

// The name that a file gets when its class has this package and name. It stays below its source
// root, or in its folder if that is not named after its package.
std::string FileFor(const Workspace& workspace, uint32_t file, std::string_view package,
                    std::string_view stem);
// Gives the file another package, or none, and the name that goes with it.
void PlanNewPackage(const Workspace& workspace, uint32_t file, const std::string& package,
                    std::string_view stem, Plan& plan);

// The new name of a package, if it has one.
using PackageMap = std::function<std::optional<std::string>(std::string_view)>;
PackageMap RenamingPackage(std::string from, std::string to, bool is_recursive);

// Gives the mentions that stand alone, and the qualifiers of the program's classes, their new
// names. The repair mends single imports, since it also sorts them.
void PlanPackageMentions(const Analysis& analysis, const PackageMap& new_name, Plan& plan);

std::unique_ptr<Planner> MakePackagePlanner(std::string from, std::string to, bool is_recursive);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_PACKAGES_H_
