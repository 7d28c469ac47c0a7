#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_DECLARED_MODULES_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_DECLARED_MODULES_H_

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "clients/cli/project/sources.h"
#include "languages/project_support.h"

namespace refsynth::cli {

// The modules of a project file, and after them those for its strays: files in no module's sources.
class DeclaredModules {
 public:
  explicit DeclaredModules(const languages::Project& project);

  const std::vector<SourceModule>& modules() const { return modules_; }
  uint32_t first_stray_module() const { return first_stray_module_; }

  // Gives the source its module, and makes it read-only if it is generated or a stray and the user
  // has not singled it out.
  void Place(Source& source);

  // The files of the modules that bear on `given`, which is placed. They are read-only, placed and
  // not yet read, and may include those of `given`. Roots within `walked` folders are passed over.
  std::vector<Source> Surroundings(const std::vector<Source>& given, bool with_dependents,
                                   const std::vector<std::string>& endings,
                                   const std::vector<std::string>& walked,
                                   std::vector<std::string>& warnings);

 private:
  struct Root {
    uint32_t module = 0;
    bool is_generated = false;
  };

  void AddRoot(const std::string& path, Root root);
  void CloseDependencies(uint32_t module);
  // The innermost; null for a stray.
  const Root* RootOf(std::string path) const;
  // The modules that have sources at or below `folder`.
  std::set<uint32_t> ModulesWithin(const std::string& folder) const;
  uint32_t StrayModuleFor(std::string path);
  std::set<uint32_t> ModulesThatMatter(const std::vector<Source>& given,
                                       bool with_dependents) const;

  std::vector<SourceModule> modules_;
  uint32_t first_stray_module_;
  std::map<std::string, Root> roots_;
  // By the modules that they are nearest to.
  std::map<std::set<uint32_t>, uint32_t> stray_modules_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_DECLARED_MODULES_H_
