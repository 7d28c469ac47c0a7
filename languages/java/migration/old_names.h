// The names in a program's text that a recipe would change, whether they are bound or not.
#ifndef REFSYNTH_LANGUAGES_JAVA_MIGRATION_OLD_NAMES_H_
#define REFSYNTH_LANGUAGES_JAVA_MIGRATION_OLD_NAMES_H_

#include <string>
#include <vector>

#include "languages/java/editing/outline.h"
#include "languages/java/migration/edited_library.h"
#include "languages/java/migration/steps.h"

namespace refsynth::languages::java::migration {

std::vector<Node> ImportClausesOf(const Workspace& workspace, uint32_t file);
// The packages that the file imports on demand.
std::vector<std::string> StarImportsOf(const Workspace& workspace, uint32_t file);

// The classes that a dotted name may start with or be, outermost first.
std::vector<ClassName> ClassesSpelledBy(const std::string& dotted);

// Where the class path has only the new version of a library: the edits that show its declarations
// under the old names that the program spells.
LibraryEdits RestoreOldNames(const Workspace& workspace, const Library& library,
                             const Steps& steps);

}  // namespace refsynth::languages::java::migration

#endif  // REFSYNTH_LANGUAGES_JAVA_MIGRATION_OLD_NAMES_H_
