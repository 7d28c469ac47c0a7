#ifndef REFSYNTH_ENGINE_SPEC_SIGNATURE_H_
#define REFSYNTH_ENGINE_SPEC_SIGNATURE_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/spec/modules.h"
#include "engine/spec/names.h"
#include "engine/spec/sorts.h"
#include "engine/spec/sources.h"
#include "engine/spec/spec.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// The built-in relation `decl : occurrence`.
inline constexpr LabelId kDeclRelation = 0;

// All that the modules declare, but for policies. Constructing it checks the declarations and
// enters them into the spec; predicates get no rules yet. Each Resolve function reports its own
// failure.
class Signature {
 public:
  // A constructor or a namespace as one module declares it.
  struct Operator {
    ConstructorId constructor = 0;
    std::vector<SortId> arguments;  // Without an occurrence's position.
    SortId result = kUnknownSort;
    // Null unless the constructor is a record, which names its arguments.
    const syntax::Declaration* record = nullptr;
  };

  Signature(std::vector<Module>& modules, Spec& spec, Sources& sources);

  SortId ResolveSort(ModuleId module, const syntax::Sort& sort);
  const Operator* ResolveConstructor(ModuleId module, syntax::Name name, size_t arity) const;
  // These two give null, and report nothing, where there is no such record or several.
  const Operator* FindRecord(ModuleId module, std::string_view name) const;
  const Operator* FindRecordOf(SortId sort) const;
  const Operator* ResolveNamespace(ModuleId module, syntax::Name name) const;
  std::optional<PredicateId> ResolvePredicate(ModuleId module, syntax::Name name) const;
  std::optional<LabelId> ResolveLabel(ModuleId module, syntax::Name name) const;
  std::optional<LabelId> ResolveRelation(ModuleId module, syntax::Name name) const;

  const std::vector<SortId>& Columns(LabelId relation) const { return columns_[relation]; }
  bool HasConstant(ModuleId module, std::string_view name) const {
    return constructor_names_.Find(module, name).has_value();
  }
  bool IsMaps(PredicateId predicate) const { return maps_.contains(predicate); }
  // False if a fault in its `maps` declaration left its parameters unknown.
  bool HasParameters(PredicateId predicate) const;

  SortTable& sorts() { return sorts_; }
  ConstructorId Tuple(size_t arity) { return InternConstructor("", arity); }
  PropertyId Property(std::string_view name);

 private:
  enum class Progress : uint8_t { kWaiting, kStarted, kDone, kFailed };

  struct SortEntry {
    ModuleId module;
    const syntax::Declaration* declaration;
    Progress progress = Progress::kWaiting;
    SortId sort = kUnknownSort;
  };

  struct MapsEntry {
    ModuleId module;
    syntax::Maps* declaration;
    Progress progress = Progress::kWaiting;
  };

  void DeclareBuiltIns();
  void DeclareSorts();
  void DeclareConstructor(ModuleId module, const syntax::Declaration& declaration);
  void DeclareNamespace(ModuleId module, const syntax::Declaration& declaration);
  void DeclareLabels(ModuleId module);
  void DeclarePredicates(ModuleId module);
  PredicateId AddPredicate(ModuleId module, syntax::Name name, bool functional);
  void ExportPredicates();

  SortId DefineSort(SortEntry& entry);
  SortId Bounded(SortId sort, Position at);
  // The inputs, then the result if there is one.
  std::vector<SortId> ResolveType(ModuleId module, const syntax::Declaration& declaration);
  bool DefineMaps(MapsEntry& entry);
  bool LiftParameters(const syntax::Maps& maps);
  SortId LiftSort(const syntax::Lift& lift, SortId sort);
  ConstructorId InternConstructor(std::string_view name, size_t arity);

  std::vector<Module>& modules_;
  Spec& spec_;
  Sources& sources_;
  SortTable sorts_;

  NameTable sort_names_;
  NameTable constructor_names_;
  NameTable record_names_;
  NameTable namespace_names_;
  NameTable label_names_;
  NameTable predicate_names_;

  std::vector<SortEntry> sort_entries_;
  std::vector<Operator> operators_;
  std::multimap<SortId, uint32_t> records_by_sort_;
  std::vector<std::vector<SortId>> columns_;
  std::map<PredicateId, MapsEntry> maps_;
  std::map<std::pair<std::string, size_t>, ConstructorId> constructor_ids_;
  std::map<std::string_view, PropertyId> property_ids_;
  // How deep the definitions of aliases or of `maps` predicates are being followed.
  uint32_t depth_ = 0;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_SIGNATURE_H_
