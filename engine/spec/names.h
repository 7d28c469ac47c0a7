#ifndef REFSYNTH_ENGINE_SPEC_NAMES_H_
#define REFSYNTH_ENGINE_SPEC_NAMES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/spec/modules.h"
#include "engine/spec/sources.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// The declarations of one kind of name in all modules, and the rules for which a module sees.
class NameTable {
 public:
  enum class Visibility : uint8_t {
    kTransitive,  // Through any chain of imports. Nothing hides anything.
    kDirect,      // In the module and its importers. A module's own name hides an imported one.
  };

  // `noun` names the kind in messages.
  NameTable(std::string_view noun, Visibility visibility, const std::vector<Module>& modules,
            Sources& sources)
      : noun_(noun), visibility_(visibility), modules_(modules), sources_(sources) {}

  // Only constructors have an arity, which is part of their name.
  void Declare(ModuleId module, syntax::Name name, uint32_t value, uint32_t arity = 0);
  // Reports duplicate, ambiguous and hidden declarations. Call it once all are made.
  void ReportClashes() const;

  // The value of the declaration that `module` sees. If there is none, reports an error.
  std::optional<uint32_t> Resolve(ModuleId module, syntax::Name name, uint32_t arity = 0) const;
  std::optional<uint32_t> Find(ModuleId module, std::string_view name, uint32_t arity = 0) const;

 private:
  struct Entry {
    ModuleId module;
    Position at;
    uint32_t value;
    uint32_t arity;
  };
  using Entries = std::vector<Entry>;

  bool Sees(ModuleId module, const Entry& entry) const;
  const Entries& EntriesOf(std::string_view name) const;
  void ReportDuplicates(std::string_view name, const Entries& entries) const;
  void ReportImportClashes(std::string_view name, const Entries& entries, ModuleId module) const;
  std::string ExplainMissing(ModuleId module, std::string_view name, uint32_t arity) const;
  std::string Describe(std::string_view name) const;

  std::string_view noun_;
  Visibility visibility_;
  const std::vector<Module>& modules_;
  Sources& sources_;
  std::unordered_map<std::string_view, Entries> entries_;
  // Those with several declarations, in a fixed order.
  std::vector<std::string_view> repeated_;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_NAMES_H_
