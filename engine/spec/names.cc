#include "engine/spec/names.h"

#include <algorithm>

namespace refsynth::spec {

void NameTable::Declare(ModuleId module, syntax::Name name, uint32_t value, uint32_t arity) {
  Entries& entries = entries_[name.text];
  for (const Entry& entry : entries) {
    if (entry.module != module || entry.arity != arity) continue;
    sources_.AddError(std::max(name.at, entry.at),
                      Describe(name.text) + " is already declared at " +
                          sources_.Describe(std::min(name.at, entry.at)));
    return;
  }
  entries.push_back({module, name.at, value, arity});
  if (entries.size() == 2) repeated_.push_back(name.text);
}

void NameTable::ReportClashes() const {
  for (const std::string_view name : repeated_) {
    if (visibility_ == Visibility::kTransitive) {
      ReportDuplicates(name, EntriesOf(name));
      continue;
    }
    for (ModuleId module = 0; module < modules_.size(); ++module) {
      ReportImportClashes(name, EntriesOf(name), module);
    }
  }
}

void NameTable::ReportDuplicates(std::string_view name, const Entries& entries) const {
  for (const Entry& entry : entries) {
    const auto other = std::ranges::find_if(entries, [&](const Entry& candidate) {
      return &candidate != &entry && candidate.arity == entry.arity &&
             Sees(entry.module, candidate);
    });
    if (other == entries.end()) continue;
    sources_.AddError(entry.at,
                      Describe(name) + " is also declared at " + sources_.Describe(other->at));
  }
}

void NameTable::ReportImportClashes(std::string_view name, const Entries& entries,
                                    ModuleId module) const {
  const auto own = std::ranges::find(entries, module, &Entry::module);
  const Module& importer = modules_[module];
  auto first = entries.end();
  for (size_t index = 0; index < importer.imports.size(); ++index) {
    const auto imported = std::ranges::find(entries, importer.imports[index], &Entry::module);
    if (imported == entries.end() || imported == own || imported == first) continue;
    if (own != entries.end()) {
      sources_.AddWarning(own->at, Describe(name) + " hides the one imported from " +
                                       sources_.Describe(imported->at));
      return;
    }
    if (first != entries.end()) {
      sources_.AddError(importer.syntax.imports[index].at,
                        Describe(name) + " is imported twice: from " +
                            sources_.Describe(first->at) + " and from " +
                            sources_.Describe(imported->at));
      return;
    }
    first = imported;
  }
}

std::optional<uint32_t> NameTable::Resolve(ModuleId module, syntax::Name name,
                                           uint32_t arity) const {
  const Entry* found = nullptr;
  for (const Entry& entry : EntriesOf(name.text)) {
    if (entry.arity != arity || !Sees(module, entry)) continue;
    // Clashes at a declaration or an import have been reported there.
    if (found != nullptr && visibility_ == Visibility::kTransitive && !Sees(entry.module, *found) &&
        !Sees(found->module, entry)) {
      sources_.AddError(name.at, Describe(name.text) + " is ambiguous: it is declared at " +
                                     sources_.Describe(found->at) + " and at " +
                                     sources_.Describe(entry.at));
      return std::nullopt;
    }
    if (found == nullptr || entry.module == module) found = &entry;
  }
  if (found != nullptr) return found->value;
  sources_.AddError(name.at, ExplainMissing(module, name.text, arity));
  return std::nullopt;
}

std::optional<uint32_t> NameTable::Find(ModuleId module, std::string_view name,
                                        uint32_t arity) const {
  std::optional<uint32_t> found;
  for (const Entry& entry : EntriesOf(name)) {
    if (entry.arity == arity && Sees(module, entry) && (!found || entry.module == module)) {
      found = entry.value;
    }
  }
  return found;
}

bool NameTable::Sees(ModuleId module, const Entry& entry) const {
  if (visibility_ == Visibility::kTransitive) return modules_[module].reaches[entry.module];
  const std::vector<ModuleId>& imports = modules_[module].imports;
  return entry.module == module || std::ranges::find(imports, entry.module) != imports.end();
}

const NameTable::Entries& NameTable::EntriesOf(std::string_view name) const {
  static const Entries none;
  const auto found = entries_.find(name);
  return found == entries_.end() ? none : found->second;
}

std::string NameTable::ExplainMissing(ModuleId module, std::string_view name,
                                      uint32_t arity) const {
  const Entries& entries = EntriesOf(name);
  std::string arities;
  for (const Entry& entry : entries) {
    if (!Sees(module, entry)) continue;
    arities += (arities.empty() ? "" : " or ") + Counted(entry.arity, "argument");
  }
  if (!arities.empty()) {
    return Describe(name) + " takes " + arities + ", not " + std::to_string(arity);
  }
  if (entries.empty()) return Describe(name) + " is not declared";
  return Describe(name) + " is not visible here; import " +
         Quoted(modules_[entries[0].module].syntax.name.text);
}

std::string NameTable::Describe(std::string_view name) const {
  return std::string(noun_) + " " + Quoted(name);
}

}  // namespace refsynth::spec
