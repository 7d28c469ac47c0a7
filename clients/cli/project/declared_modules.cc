#include "clients/cli/project/declared_modules.h"

#include <algorithm>

#include "clients/cli/files/files.h"
#include "clients/cli/files/journal.h"

namespace refsynth::cli {

DeclaredModules::DeclaredModules(const languages::Project& project)
    : first_stray_module_(project.modules.size()) {
  std::map<std::string, uint32_t> indexes;
  for (const languages::ProjectModule& module : project.modules) {
    indexes.emplace(module.name, modules_.size());
    modules_.push_back({module.name, {}, module.class_path});
  }
  for (uint32_t index = 0; index < modules_.size(); ++index) {
    const languages::ProjectModule& module = project.modules[index];
    for (const std::string& name : module.dependencies) {
      modules_[index].dependencies.push_back(indexes.at(name));
    }
    for (const std::string& path : module.sources) AddRoot(path, {index, false});
    for (const std::string& path : module.generated) AddRoot(path, {index, true});
  }
  for (uint32_t index = 0; index < modules_.size(); ++index) CloseDependencies(index);
}

// A file has one module. So of two modules that compile the same root, each sees the other.
void DeclaredModules::AddRoot(const std::string& path, Root root) {
  const uint32_t owner = roots_.try_emplace(path, root).first->second.module;
  if (owner == root.module) return;
  modules_[root.module].dependencies.push_back(owner);
  modules_[owner].dependencies.push_back(root.module);
}

void DeclaredModules::CloseDependencies(uint32_t module) {
  std::vector<uint32_t> reached = {module};
  std::vector<bool> is_reached(modules_.size());
  is_reached[module] = true;
  for (size_t i = 0; i < reached.size(); ++i) {
    for (const uint32_t next : modules_[reached[i]].dependencies) {
      if (!is_reached[next]) reached.push_back(next);
      is_reached[next] = true;
    }
  }
  modules_[module].dependencies.assign(reached.begin() + 1, reached.end());
}

const DeclaredModules::Root* DeclaredModules::RootOf(std::string path) const {
  for (; !path.empty(); path.erase(path.rfind('/'))) {
    if (const auto found = roots_.find(path); found != roots_.end()) return &found->second;
  }
  return nullptr;
}

std::set<uint32_t> DeclaredModules::ModulesWithin(const std::string& folder) const {
  std::set<uint32_t> modules;
  for (auto root = roots_.lower_bound(folder);
       root != roots_.end() && root->first.starts_with(folder); ++root) {
    if (!root->second.is_generated && IsAtOrBelow(root->first, folder)) {
      modules.insert(root->second.module);
    }
  }
  return modules;
}

uint32_t DeclaredModules::StrayModuleFor(std::string path) {
  std::set<uint32_t> nearest;
  while (nearest.empty() && !path.empty()) {
    path.erase(path.rfind('/'));
    nearest = ModulesWithin(path);
  }
  const auto [entry, is_new] = stray_modules_.try_emplace(nearest, modules_.size());
  if (!is_new) return entry->second;
  SourceModule stray{"the other files in " + NameFromHere(path + "/"),
                     {nearest.begin(), nearest.end()}};
  std::set<std::string> entries;
  for (const uint32_t module : nearest) {
    for (const std::string& item : modules_[module].class_path) {
      if (entries.insert(item).second) stray.class_path.push_back(item);
    }
  }
  modules_.push_back(std::move(stray));
  CloseDependencies(entry->second);
  return entry->second;
}

void DeclaredModules::Place(Source& source) {
  const Root* root = RootOf(source.plain.path);
  source.file.module = root != nullptr ? root->module : StrayModuleFor(source.plain.path);
  if (root != nullptr && !root->is_generated) return;
  if (!source.given.empty() && ModulesWithin(source.given).empty()) return;
  source.file.is_read_only = true;
  if (root != nullptr) source.MakeDerived();
}

std::set<uint32_t> DeclaredModules::ModulesThatMatter(const std::vector<Source>& given,
                                                      bool with_dependents) const {
  std::set<uint32_t> users;
  std::set<uint32_t> edited;
  for (const Source& source : given) {
    users.insert(source.file.module);
    if (with_dependents && !source.file.is_read_only) edited.insert(source.file.module);
  }
  std::set<uint32_t> chosen;
  for (uint32_t module = 0; module < modules_.size(); ++module) {
    const std::vector<uint32_t>& seen = modules_[module].dependencies;
    const auto is_edited = [&](uint32_t other) { return edited.contains(other); };
    if (!users.contains(module) && std::ranges::none_of(seen, is_edited)) continue;
    chosen.insert(module);
    chosen.insert(seen.begin(), seen.end());
  }
  return chosen;
}

std::vector<Source> DeclaredModules::Surroundings(const std::vector<Source>& given,
                                                  bool with_dependents,
                                                  const std::vector<std::string>& endings,
                                                  const std::vector<std::string>& walked,
                                                  std::vector<std::string>& warnings) {
  const auto is_walked = [&](const std::string& path) {
    return std::ranges::any_of(
        walked, [&](const std::string& folder) { return IsAtOrBelow(path, folder); });
  };
  const std::set<uint32_t> chosen = ModulesThatMatter(given, with_dependents);
  std::vector<Source> sources;
  for (const auto& [top, root] : roots_) {
    std::error_code ignored;
    if (!chosen.contains(root.module) || is_walked(top) || !std::filesystem::exists(top, ignored)) {
      continue;
    }
    for (const std::string& path :
         IsFolder(top) ? SettledFilesBelow(top, warnings) : std::vector{top}) {
      if (!HasEnding(path, endings) || is_walked(path) || RootOf(path) != &root) continue;
      Place(
          sources.emplace_back(Source{{.name = NameFromHere(path), .is_read_only = true}, {path}}));
    }
  }
  return sources;
}

}  // namespace refsynth::cli
