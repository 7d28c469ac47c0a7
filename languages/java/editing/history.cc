#include "languages/java/editing/history.h"

#include <algorithm>

#include "absl/strings/str_replace.h"
#include "engine/text/digest.h"
#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {
namespace {

// As IdOfHome gives it.
std::string HomeOf(const std::string& package) {
  return "home_" + ShortDigest().Add(package).Text();
}

// A file whose package was changed by hand may still lie in the folder of the old one.
std::map<std::string, std::string> PackagesByHome(const Workspace& workspace) {
  std::set<std::string> names;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    names.insert(PackageOfFile(workspace, file));
    const std::string& path = workspace.program().files[file].name;
    std::string folder = absl::StrReplaceAll(path.substr(0, path.rfind('/')), {{"/", "."}});
    while (names.insert(folder).second && folder.find('.') != std::string::npos)
      folder.erase(0, folder.find('.') + 1);
  }
  std::map<std::string, std::string> packages;
  for (const std::string& name : names) packages[HomeOf(name)] = name;
  return packages;
}

}  // namespace

const Ledger::Entry* History::EntryOf(const Target& target) const {
  const Ledger::Entry* entry = target.name ? judge_.ledger().At(*target.name) : nullptr;
  return entry != nullptr && entry->has_history() ? entry : nullptr;
}

std::string History::OldName(const Target& target) const {
  const Ledger::Entry* entry = EntryOf(target);
  return entry == nullptr ? "" : entry->locked->spelling;
}

bool History::HasLeft(const Target& target, const std::string& holder) const {
  const Ledger::Entry* entry = EntryOf(target);
  if (entry == nullptr || !judge_.hierarchy().HasMoved(judge_.analysis().TokenAt(entry->name)))
    return false;
  const std::optional<Span> owner = judge_.ledger().TargetOf(entry->locked->owner).name;
  if (!owner) return entry->locked->owner == HomeOf(holder);
  const Node type = Node::Name(judge_.analysis().workspace(), *owner).parent();
  return type.Is("ClassDecl") && CanonicalName(type) == holder;
}

std::optional<std::string> History::SuccessorOfPackage(const std::string& package) const {
  const std::string home = HomeOf(package);
  std::set<std::string> successors;
  for (const Ledger::Entry& entry : judge_.ledger().declarations()) {
    if (entry.locked->owner == home)
      successors.insert(PackageOfFile(judge_.analysis().workspace(), entry.name.file));
  }
  return successors.size() == 1 ? std::optional(*successors.begin()) : std::nullopt;
}

std::optional<std::string> History::OldBinaryName(const DeclarationLock& type,
                                                  const Packages& packages) const {
  std::string name = type.spelling;
  std::set<std::string> seen;
  for (std::string owner = type.owner; seen.insert(owner).second;) {
    if (const auto package = packages.find(owner); package != packages.end()) {
      return package->second.empty() ? name : package->second + "." + name;
    }
    const auto outer = judge_.ledger().CopiesOf(owner);
    if (outer.empty()) break;
    name.insert(0, outer[0]->locked->spelling + "$");
    owner = outer[0]->locked->owner;
  }
  return std::nullopt;
}

std::vector<QualifiedRenaming> History::RenamedClasses(const Workspace* before) const {
  const Analysis& analysis = judge_.analysis();
  const Workspace& workspace = analysis.workspace();
  const Packages packages = PackagesByHome(before != nullptr ? *before : workspace);
  std::vector<QualifiedRenaming> renamed;
  for (const Ledger::Entry& entry : judge_.ledger().declarations()) {
    workspace.budget().Step();
    if (!entry.has_history() ||
        !analysis.Has(analysis.TokenAt(entry.name), analysis.properties().is_class))
      continue;
    const std::optional<Declaration> type = DeclarationAt(Node::Name(workspace, entry.name));
    const std::optional<std::string> old_name = OldBinaryName(*entry.locked, packages);
    if (type && old_name && old_name != BinaryName(type->node))
      renamed.push_back({*old_name, BinaryName(type->node)});
  }
  return renamed;
}

}  // namespace refsynth::languages::java
