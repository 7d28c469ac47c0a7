#include "engine/spec/modules.h"

#include <string_view>
#include <unordered_map>
#include <utility>

#include "engine/spec/bounds.h"
#include "engine/spec/parser.h"

namespace refsynth::spec {
namespace {

// Signatures that Spoofax generates from a grammar import this module.
constexpr std::string_view kApiModuleName = "signatures/statix/API-sig";
constexpr std::string_view kApiModuleText = R"(module signatures/statix/API-sig
signature
  sorts
    Stx-INT = int
    Stx-STRING = string
    Stx-Scope = scope
    Stx-Occurrence = occurrence
    Stx-TermIndex = astId
)";

Module ReadModule(ModuleText text, const std::optional<std::string>& name, Sources& sources) {
  Module module;
  const Sources::File* file = sources.Add(std::move(text));
  if (file == nullptr) return module;
  try {
    Scanner scanner(file->module.text, file->start);
    module.syntax = ParseModule(scanner);
  } catch (const SyntaxError& error) {
    sources.AddError(error.at(), error.what());
    return module;
  }
  if (name && module.syntax.name.text != *name) {
    sources.AddError(module.syntax.name.at, "this file must start with 'module " + *name +
                                                "', the name under which it was found");
  }
  return module;
}

Module ImportModule(syntax::Name import, const ModuleLoader& loader, Sources& sources) {
  const std::string name(import.text);
  std::optional<ModuleText> text = loader ? loader(name) : std::nullopt;
  if (!text && name == kApiModuleName) text = {name + ".stx", std::string(kApiModuleText)};
  if (text) return ReadModule(std::move(*text), name, sources);
  sources.AddError(
      import.at, "cannot find module " + Quoted(name) + ": no source folder has " + name + ".stx");
  return {};
}

void FindReachable(ModuleId start, std::vector<Module>& modules) {
  std::vector<bool> reaches(modules.size());
  reaches[start] = true;
  std::vector<ModuleId> pending = {start};
  while (!pending.empty()) {
    const ModuleId next = pending.back();
    pending.pop_back();
    for (const ModuleId import : modules[next].imports) {
      if (!reaches[import]) pending.push_back(import);
      reaches[import] = true;
    }
  }
  modules[start].reaches = std::move(reaches);
}

}  // namespace

std::vector<Module> LoadModules(ModuleText root, const std::optional<std::string>& root_name,
                                const ModuleLoader& loader, Sources& sources) {
  std::vector<Module> modules;
  modules.push_back(ReadModule(std::move(root), root_name, sources));
  std::unordered_map<std::string_view, ModuleId> ids = {{modules[0].syntax.name.text, kRootModule}};
  for (ModuleId id = 0; id < modules.size(); ++id) {
    // A copy, as `modules` grows.
    const std::vector<syntax::Name> imports = modules[id].syntax.imports;
    for (const syntax::Name& import : imports) {
      const auto [entry, added] = ids.emplace(import.text, modules.size());
      if (added && modules.size() == kMaxModules) {
        sources.AddError(import.at,
                         "the specification has more than " + Counted(kMaxModules, "module"));
        return modules;
      }
      if (added) modules.push_back(ImportModule(import, loader, sources));
      modules[id].imports.push_back(entry->second);
    }
  }
  for (ModuleId id = 0; id < modules.size(); ++id) FindReachable(id, modules);
  return modules;
}

}  // namespace refsynth::spec
