// The source files of a program, while it is being put together.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_SOURCES_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_SOURCES_H_

#include <string>
#include <vector>

#include "clients/cli/project/listing.h"
#include "engine/refactor/program.h"
#include "languages/project_support.h"

namespace refsynth::cli {

struct Source {
  SourceFile file;
  // The text is empty until the file is read, and stays so if it is no text.
  languages::SourceText plain;
  // The real path of the innermost PATH that gave it; empty if only a project file did.
  std::string given;
  // Git ignores it, or the build writes it: it is read as a library would be.
  bool is_derived = false;

  void MakeDerived() { is_derived = file.is_read_only = true; }
};

// Files that are compiled together.
struct SourceModule {
  std::string name;
  // Indexes of all the modules that it sees.
  std::vector<uint32_t> dependencies;
  std::vector<std::string> class_path;
};

// The listed files with these endings, each once and not yet read. A folder that has none gives its
// ATerm files. The other files that git does not ignore are added to `resources`.
std::vector<Source> ChooseSources(const std::vector<Listing>& listings,
                                  const std::vector<std::string>& endings,
                                  std::vector<std::string>& resources);

// Reads the file, and settles whether it is optional.
void ReadSource(Source& source, const std::string& encoding);

// Drops each derived source that is another version of one that is not derived, or of an earlier
// one. Modules from `first_stray_module` on are compared with all, the others only with themselves.
void DropHiddenSources(std::vector<Source>& sources, const languages::ProjectSupport& support,
                       uint32_t first_stray_module);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_SOURCES_H_
