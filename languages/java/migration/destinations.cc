#include "languages/java/migration/destinations.h"

#include <algorithm>

#include "engine/binding/ledger.h"
#include "languages/java/migration/compiled_classes.h"

namespace refsynth::languages::java::migration {

Destinations::Destinations(const Steps& steps, Catalog& catalog, Draft& draft)
    : steps_(steps), catalog_(catalog), draft_(draft) {
  for (const Catalog::Class* type : catalog.source_classes()) {
    if (!type->is_local) declared_.emplace(NewNameOf(*type).canonical(), type);
  }
  // Find must know all that stand in, and a nested class needs its new outer class first.
  std::map<std::pair<size_t, std::string>, const Catalog::Class*> used;
  std::set<const Catalog::Class*> seen = {nullptr};
  for (const UseLock& lock : draft.locks().uses) {
    draft.workspace().budget().Step();
    const Catalog::Class* type = SymbolIn(lock.target) ? catalog.ClassOf(lock.target) : nullptr;
    if (!seen.insert(type).second) continue;
    used[{std::ranges::count(steps.Follow(type->name).path, '.'), type->id}] = type;
  }
  for (const auto& [order, type] : used) Of(*type);
}

ClassName Destinations::NewNameOf(const Catalog::Class& type) const {
  return steps_.Follow(type.name, Steps::Role::kDefinition);
}

const Destinations::Destination& Destinations::Of(const Catalog::Class& type) {
  const auto [entry, is_new] = destinations_.try_emplace(&type, Destination{&type, type.name});
  Destination& destination = entry->second;
  if (!is_new || type.is_local) return destination;
  destination.name = steps_.Follow(type.name);
  if (destination.name == (type.token ? NewNameOf(type) : type.name)) return destination;
  destination.type = Find(destination.name);
  if (type.token) return destination;
  if (destination.type == nullptr) {
    destination.type = StandIn(type, destination.name);
  } else if (!destination.type->token && !stand_ins_.contains(destination.name.canonical()) &&
             type.name.path == destination.name.path) {
    found_moves_.emplace(type.name.package, destination.name.package);
  }
  return destination;
}

const Catalog::Class* Destinations::Find(const ClassName& name) {
  for (const auto* classes : {&declared_, &stand_ins_}) {
    if (const auto found = classes->find(name.canonical()); found != classes->end()) {
      return found->second;
    }
  }
  return StaysOnClassPath(name) ? catalog_.ClassOf(LibraryId(name.canonical())) : nullptr;
}

// One that has to stand in for another class gives its own name up.
bool Destinations::StaysOnClassPath(ClassName name) const {
  for (std::set<std::string> seen; seen.insert(name.canonical()).second;) {
    if (seen.size() > 1 && declared_.contains(name.canonical())) return true;
    if (!catalog_.library().NameOf(name.canonical())) return false;
    name = steps_.Follow(name);
  }
  return true;
}

const Catalog::Class* Destinations::StandIn(const Catalog::Class& type, const ClassName& name) {
  std::string outer;
  if (name.is_nested()) {
    const Catalog::Class* own = catalog_.ClassOf(LibraryId(type.name.holder()));
    const Catalog::Class* holder =
        own != nullptr && Of(*own).name == name.outer() ? Of(*own).type : Find(name.outer());
    if (holder == nullptr || holder->token) return nullptr;
    // It goes along with its outer class.
    if (holder == own && name.simple() == type.name.simple()) return &type;
    outer = SymbolIn(holder->id).value_or("");
  }
  draft_.library_edits().classes.try_emplace(std::string(SymbolIn(type.id).value_or("")),
                                             LibraryEdits::ClassAlias{name, outer});
  stand_ins_.emplace(name.canonical(), &type);
  draft_.Note(name.canonical() + " is not on the class path; it was not checked that it exists " +
              "and has the API of " + type.name.canonical());
  return &type;
}

void Destinations::MakeVisible(const Catalog::Class& type, uint32_t file) {
  const Program& program = draft_.workspace().program();
  const uint32_t index = program.files[file].module;
  if (type.token || program.modules.empty() || !visible_in_module_.emplace(&type, index).second)
    return;
  const std::optional<ClassName> name =
      FindCompiled(catalog_.library(), SymbolIn(type.id).value_or(""));
  if (!name) return;
  const ClassName top{name->package, name->path.substr(0, name->path.find('.'))};
  Tree data;
  catalog_.library().Data(program.modules[index].library_root, "class", top.binary(), data);
  if (data.size() != 0) return;
  draft_.library_edits().shared_classes.insert(top.canonical());
  draft_.library_edits().packages.insert(top.package);
  draft_.Note("the module " + program.modules[index].name + " needs " + top.package +
              " on its class path; the result was checked against that of another module");
}

bool Destinations::IsGone(const Catalog::Class& type) {
  const ClassName& name = Of(type).name;
  return stand_ins_.contains(name.canonical()) && name.path == type.name.path &&
         found_moves_.contains({type.name.package, name.package});
}

}  // namespace refsynth::languages::java::migration
