// The modules of a specification, and which of them see each other.
#ifndef REFSYNTH_ENGINE_SPEC_MODULES_H_
#define REFSYNTH_ENGINE_SPEC_MODULES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/spec/compile.h"
#include "engine/spec/sources.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

using ModuleId = uint32_t;
inline constexpr ModuleId kRootModule = 0;

struct Module {
  syntax::Module syntax;
  // What each of `syntax.imports` names.
  std::vector<ModuleId> imports;
  // By id: whether that module is this one or imported by it, in any number of steps.
  std::vector<bool> reaches;
};

// Parses `root` and all that it imports. If `root_name` is given, the root must declare that name.
// The result is complete only if `sources` has no error afterwards.
std::vector<Module> LoadModules(ModuleText root, const std::optional<std::string>& root_name,
                                const ModuleLoader& loader, Sources& sources);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_MODULES_H_
