#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_SIMPLE_NAMES_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_SIMPLE_NAMES_H_

#include <map>
#include <string_view>
#include <vector>

#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"
#include "languages/java/editing/import_block.h"
#include "languages/java/editing/source_symbols.h"

namespace refsynth::languages::java {

// The locks of one file's references, by their tokens.
using FileLocks = std::map<Span, const OpenLock*>;

// The names in a file that an import could bring in, each with what it is meant to refer to.
class SimpleNames {
 public:
  struct Use {
    Node name;
    // That of its lock, or else what it is bound to.
    Target target;
  };

  SimpleNames(const Analysis& analysis, uint32_t file, const FileLocks& locks);

  const std::multimap<std::string_view, Use>& uses() const { return uses_; }
  // Whether the file can do without it. `others` are all its imports.
  bool IsIdle(const ImportLine& line, const std::vector<ImportLine>& others) const;
  // Whether an import of the class would take a name that means something else.
  bool WouldClash(const QualifiedName& type, const std::vector<ImportLine>& imports) const;

 private:
  bool Serves(const ImportLine& line, const Use& use) const;
  bool IsInScopeAnyway(const Use& use) const;

  const Workspace& workspace_;
  uint32_t file_;
  std::string package_;
  std::multimap<std::string_view, Use> uses_;
  // The tokens that end imports, with all that they bring in.
  std::map<Span, std::vector<Target>> imported_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_SIMPLE_NAMES_H_
