#include "engine/spec/signature.h"

#include <algorithm>

#include "engine/spec/bounds.h"

namespace refsynth::spec {
namespace {

constexpr uint32_t kLargestBuiltInTuple = 8;
// Indices into Signature::operators_.
constexpr uint32_t kPathEmptyOperator = 0;
constexpr uint32_t kPathStepOperator = 1;

bool LiftsList(const syntax::Lift& lift) {
  return lift.kind == syntax::Lift::Kind::kList || std::ranges::any_of(lift.elements, LiftsList);
}

}  // namespace

Signature::Signature(std::vector<Module>& modules, Spec& spec, Sources& sources)
    : modules_(modules),
      spec_(spec),
      sources_(sources),
      sorts_(spec.sorts),
      sort_names_("sort", NameTable::Visibility::kTransitive, modules, sources),
      constructor_names_("constructor", NameTable::Visibility::kTransitive, modules, sources),
      record_names_("record", NameTable::Visibility::kTransitive, modules, sources),
      namespace_names_("namespace", NameTable::Visibility::kDirect, modules, sources),
      label_names_("label or relation", NameTable::Visibility::kDirect, modules, sources),
      predicate_names_("predicate", NameTable::Visibility::kDirect, modules, sources) {
  DeclareBuiltIns();
  DeclareSorts();
  for (ModuleId module = 0; module < modules.size(); ++module) {
    for (const syntax::Declaration& constructor : modules[module].syntax.constructors) {
      DeclareConstructor(module, constructor);
    }
    for (const syntax::Declaration& name_space : modules[module].syntax.namespaces) {
      DeclareNamespace(module, name_space);
    }
    DeclareLabels(module);
    DeclarePredicates(module);
  }
  for (const NameTable* names :
       {&sort_names_, &constructor_names_, &namespace_names_, &label_names_, &predicate_names_}) {
    names->ReportClashes();
  }
  for (auto& [predicate, entry] : maps_) DefineMaps(entry);
  ExportPredicates();
}

void Signature::DeclareBuiltIns() {
  InternConstructor("[]", 0);
  InternConstructor("[|]", 2);
  InternConstructor("_PathEmpty", 1);
  InternConstructor("_PathStep", 3);
  InternConstructor("-", 0);
  for (uint32_t arity = 0; arity <= kLargestBuiltInTuple; ++arity) Tuple(arity);

  const SortId scope = sorts_.BuiltIn(Sort::Kind::kScope);
  const SortId path = sorts_.BuiltIn(Sort::Kind::kPath);
  operators_.push_back({kPathEmpty, {scope}, path});
  operators_.push_back({kPathStep, {path, sorts_.BuiltIn(Sort::Kind::kLabel), scope}, path});

  spec_.labels.push_back({"decl", true, 1, 1});
  columns_.push_back({sorts_.BuiltIn(Sort::Kind::kOccurrence)});
}

void Signature::DeclareSorts() {
  for (ModuleId module = 0; module < modules_.size(); ++module) {
    for (const syntax::Declaration& sort : modules_[module].syntax.sorts) {
      sort_names_.Declare(module, sort.name, static_cast<uint32_t>(sort_entries_.size()));
      sort_entries_.push_back({module, &sort});
    }
  }
  for (SortEntry& entry : sort_entries_) DefineSort(entry);
}

SortId Signature::DefineSort(SortEntry& entry) {
  if (entry.progress == Progress::kDone) return entry.sort;
  const syntax::Name name = entry.declaration->name;
  if (entry.progress == Progress::kStarted) {
    sources_.AddError(name.at, "sort " + Quoted(name.text) + " is defined in terms of itself");
  } else if (const std::optional<syntax::Sort>& alias = entry.declaration->result) {
    entry.progress = Progress::kStarted;
    entry.sort = ResolveSort(entry.module, *alias);
  } else {
    entry.sort = sorts_.Named(name.text);
  }
  entry.progress = Progress::kDone;
  return entry.sort;
}

SortId Signature::ResolveSort(ModuleId module, const syntax::Sort& sort) {
  if (depth_ > kMaxNesting) {
    sources_.AddError(sort.name.at, "this sort is nested too deeply, counting its aliases");
    return kUnknownSort;
  }
  ++depth_;
  std::vector<SortId> elements;
  elements.reserve(sort.elements.size());
  for (const syntax::Sort& element : sort.elements) {
    elements.push_back(ResolveSort(module, element));
  }
  SortId id = kUnknownSort;
  if (sort.kind == Sort::Kind::kList) {
    id = sorts_.List(elements[0]);
  } else if (sort.kind == Sort::Kind::kTuple) {
    Tuple(elements.size());
    id = sorts_.Tuple(elements);
  } else if (sort.kind != Sort::Kind::kNamed) {
    id = sorts_.BuiltIn(sort.kind);
  } else if (const std::optional<uint32_t> entry = sort_names_.Resolve(module, sort.name)) {
    id = DefineSort(sort_entries_[*entry]);
  }
  --depth_;
  return Bounded(id, sort.name.at);
}

SortId Signature::Bounded(SortId sort, Position at) {
  if (sorts_[sort].name.size() <= kMaxSortBytes) return sort;
  sources_.AddError(
      at, "this sort is longer than " + Counted(kMaxSortBytes, "byte") + " when written out");
  return kUnknownSort;
}

std::vector<SortId> Signature::ResolveType(ModuleId module,
                                           const syntax::Declaration& declaration) {
  std::vector<SortId> sorts;
  sorts.reserve(declaration.inputs.size() + 1);
  for (const syntax::Sort& input : declaration.inputs) sorts.push_back(ResolveSort(module, input));
  if (declaration.result) sorts.push_back(ResolveSort(module, *declaration.result));
  return sorts;
}

void Signature::DeclareConstructor(ModuleId module, const syntax::Declaration& declaration) {
  std::vector<SortId> arguments = ResolveType(module, declaration);
  const SortId result = arguments.back();
  arguments.pop_back();
  if (const std::optional<syntax::Sort>& written = declaration.result;
      written && result != kUnknownSort &&
      (sorts_[result].kind != Sort::Kind::kNamed || sorts_[result].name != written->name.text)) {
    sources_.AddError(written->name.at,
                      "a constructor's result must be a declared sort, and not an alias");
  }
  const ConstructorId id = InternConstructor(declaration.name.text, arguments.size());
  if (id == kMaxConstructors - kMaxArity) {
    sources_.AddError(declaration.name.at, "the specification has too many constructors");
  }
  spec_.constructors[id].signatures.push_back({arguments, result});
  constructor_names_.Declare(module, declaration.name, static_cast<uint32_t>(operators_.size()),
                             static_cast<uint32_t>(arguments.size()));
  const bool is_record = !declaration.fields.empty();
  if (is_record) {
    record_names_.Declare(module, declaration.name, static_cast<uint32_t>(operators_.size()));
    records_by_sort_.emplace(result, operators_.size());
  }
  operators_.push_back({id, std::move(arguments), result, is_record ? &declaration : nullptr});
}

const Signature::Operator* Signature::FindRecord(ModuleId module, std::string_view name) const {
  const std::optional<uint32_t> found = record_names_.Find(module, name);
  return found ? &operators_[*found] : nullptr;
}

const Signature::Operator* Signature::FindRecordOf(SortId sort) const {
  const auto [first, end] = records_by_sort_.equal_range(sort);
  return first != end && std::next(first) == end ? &operators_[first->second] : nullptr;
}

void Signature::DeclareNamespace(ModuleId module, const syntax::Declaration& declaration) {
  const size_t arity = declaration.inputs.size() + 1;
  std::string name = std::string(declaration.name.text) + "{}";
  // Occurrences of like-named namespaces from unrelated modules are different terms.
  if (constructor_ids_.contains({name, arity})) {
    name = std::string(modules_[module].syntax.name.text) + "!" + name;
  }
  const ConstructorId id = InternConstructor(name, arity);
  if (id == kMaxConstructors - kMaxArity) {
    sources_.AddError(declaration.name.at, "the specification has too many constructors");
  }
  namespace_names_.Declare(module, declaration.name, static_cast<uint32_t>(operators_.size()));
  operators_.push_back(
      {id, ResolveType(module, declaration), sorts_.BuiltIn(Sort::Kind::kOccurrence)});
}

void Signature::DeclareLabels(ModuleId module) {
  for (const syntax::Name& label : modules_[module].syntax.labels) {
    label_names_.Declare(module, label, static_cast<LabelId>(spec_.labels.size()));
    spec_.labels.push_back({std::string(label.text), false, 0, 0});
    columns_.emplace_back();
  }
  for (const syntax::Declaration& relation : modules_[module].syntax.relations) {
    label_names_.Declare(module, relation.name, static_cast<LabelId>(spec_.labels.size()));
    columns_.push_back(ResolveType(module, relation));
    const auto columns = static_cast<uint32_t>(columns_.back().size());
    const auto inputs = static_cast<uint32_t>(relation.inputs.size());
    spec_.labels.push_back({std::string(relation.name.text), true, columns, inputs});
    Tuple(columns);
    Tuple(inputs);
  }
}

void Signature::DeclarePredicates(ModuleId module) {
  for (const syntax::Declaration& declaration : modules_[module].syntax.predicates) {
    const PredicateId id = AddPredicate(module, declaration.name, declaration.result.has_value());
    spec_.predicates[id].parameters = ResolveType(module, declaration);
  }
  for (syntax::Maps& maps : modules_[module].syntax.maps) {
    maps.predicate = AddPredicate(module, maps.name, maps.result.has_value());
    maps_.emplace(maps.predicate, MapsEntry{module, &maps});
  }
}

PredicateId Signature::AddPredicate(ModuleId module, syntax::Name name, bool functional) {
  const auto id = static_cast<PredicateId>(spec_.predicates.size());
  predicate_names_.Declare(module, name, id);
  Predicate& predicate = spec_.predicates.emplace_back();
  predicate.name = name.text;
  predicate.module = modules_[module].syntax.name.text;
  predicate.functional = functional;
  predicate.place = sources_.PlaceOf(name.at);
  return id;
}

// The root module is the first to declare, so its own predicates come first.
void Signature::ExportPredicates() {
  for (PredicateId id = 0; id < spec_.predicates.size(); ++id) {
    if (predicate_names_.Find(kRootModule, spec_.predicates[id].name) == id) {
      spec_.exported.push_back(id);
    }
  }
}

bool Signature::DefineMaps(MapsEntry& entry) {
  if (entry.progress == Progress::kDone || entry.progress == Progress::kFailed) {
    return entry.progress == Progress::kDone;
  }
  syntax::Maps& maps = *entry.declaration;
  if (entry.progress == Progress::kStarted || depth_ > kMaxNesting) {
    sources_.AddError(
        maps.name.at,
        Quoted(maps.name.text) +
            (depth_ > kMaxNesting ? " maps too long a chain of predicates" : " maps itself"));
    entry.progress = Progress::kFailed;
    return false;
  }
  entry.progress = Progress::kStarted;
  bool defined = false;
  if (const std::optional<PredicateId> mapped = ResolvePredicate(entry.module, maps.mapped_name)) {
    maps.mapped = *mapped;
    ++depth_;
    defined = (!IsMaps(*mapped) || DefineMaps(maps_.at(*mapped))) && LiftParameters(maps);
    --depth_;
  }
  entry.progress = defined ? Progress::kDone : Progress::kFailed;
  return defined;
}

bool Signature::LiftParameters(const syntax::Maps& maps) {
  const Predicate& mapped = spec_.predicates[maps.mapped];
  const size_t inputs = mapped.parameters.size() - (mapped.functional ? 1 : 0);
  std::string fault;
  if (maps.inputs.size() != inputs) {
    fault = " takes " + Counted(inputs, "argument") + ", not " + std::to_string(maps.inputs.size());
  } else if (maps.result.has_value() != mapped.functional) {
    fault = mapped.functional ? " has a result, which needs a lift such as '= list(*)'"
                              : " has no result to lift";
  } else if (std::ranges::none_of(maps.inputs, LiftsList)) {
    fault = " must be mapped over at least one input, with 'list(*)'";
  }
  if (!fault.empty()) {
    sources_.AddError(maps.mapped_name.at, "predicate " + Quoted(mapped.name) + fault);
    return false;
  }
  std::vector<SortId>& parameters = spec_.predicates[maps.predicate].parameters;
  for (size_t index = 0; index < inputs; ++index) {
    parameters.push_back(LiftSort(maps.inputs[index], mapped.parameters[index]));
  }
  if (maps.result) parameters.push_back(LiftSort(*maps.result, mapped.parameters.back()));
  return true;
}

SortId Signature::LiftSort(const syntax::Lift& lift, SortId sort) {
  if (lift.kind == syntax::Lift::Kind::kSame || sort == kUnknownSort) return sort;
  if (lift.kind == syntax::Lift::Kind::kList) return Bounded(sorts_.List(sort), lift.at);
  std::vector<SortId> elements = sorts_[sort].elements;
  if (sorts_[sort].kind != Sort::Kind::kTuple || elements.size() != lift.elements.size()) {
    sources_.AddError(lift.at, "this lift needs a tuple of " +
                                   Counted(lift.elements.size(), "element") + ", but the sort is " +
                                   sorts_[sort].name);
    return kUnknownSort;
  }
  for (size_t index = 0; index < elements.size(); ++index) {
    elements[index] = LiftSort(lift.elements[index], elements[index]);
  }
  return Bounded(sorts_.Tuple(elements), lift.at);
}

bool Signature::HasParameters(PredicateId predicate) const {
  return !IsMaps(predicate) || maps_.at(predicate).progress == Progress::kDone;
}

const Signature::Operator* Signature::ResolveConstructor(ModuleId module, syntax::Name name,
                                                         size_t arity) const {
  if (name.text.starts_with('_')) {
    return &operators_[name.text == "_PathEmpty" ? kPathEmptyOperator : kPathStepOperator];
  }
  const std::optional<uint32_t> index =
      constructor_names_.Resolve(module, name, static_cast<uint32_t>(arity));
  return index ? &operators_[*index] : nullptr;
}

const Signature::Operator* Signature::ResolveNamespace(ModuleId module, syntax::Name name) const {
  const std::optional<uint32_t> index = namespace_names_.Resolve(module, name);
  return index ? &operators_[*index] : nullptr;
}

std::optional<PredicateId> Signature::ResolvePredicate(ModuleId module, syntax::Name name) const {
  return predicate_names_.Resolve(module, name);
}

std::optional<LabelId> Signature::ResolveLabel(ModuleId module, syntax::Name name) const {
  const std::optional<LabelId> label =
      name.text == "decl" ? kDeclRelation : label_names_.Resolve(module, name);
  if (!label || !spec_.labels[*label].is_relation) return label;
  sources_.AddError(name.at,
                    Quoted(name.text) + " is a relation, but an edge label is needed here");
  return std::nullopt;
}

std::optional<LabelId> Signature::ResolveRelation(ModuleId module, syntax::Name name) const {
  if (name.text == "decl") return kDeclRelation;
  const std::optional<LabelId> label = label_names_.Resolve(module, name);
  if (!label || spec_.labels[*label].is_relation) return label;
  sources_.AddError(name.at,
                    Quoted(name.text) + " is an edge label, but a relation is needed here");
  return std::nullopt;
}

PropertyId Signature::Property(std::string_view name) {
  const auto [entry, added] = property_ids_.try_emplace(name, spec_.properties.size());
  if (added) spec_.properties.emplace_back(name);
  return entry->second;
}

ConstructorId Signature::InternConstructor(std::string_view name, size_t arity) {
  const auto [entry, added] =
      constructor_ids_.try_emplace({std::string(name), arity}, spec_.constructors.size());
  if (added) spec_.constructors.push_back({std::string(name), static_cast<uint32_t>(arity), {}});
  return entry->second;
}

}  // namespace refsynth::spec
