#include "engine/graph/vocabulary.h"

#include "engine/term/error.h"

namespace refsynth {

Vocabulary::Vocabulary(const spec::Spec& spec) : spec_(spec), key_paths_(spec.labels.size()) {
  for (spec::ConstructorId id = 0; id < spec.constructors.size(); ++id) {
    if (id == spec::kNil || id == spec::kCons || id == spec::kNoPosition) continue;
    const Symbol name = constructor_names_.Intern(spec.constructors[id].name);
    constructors_.resize(constructor_names_.size());
    constructors_[name].push_back(id);
  }
  for (spec::LabelId id = 0; id < spec.labels.size(); ++id) {
    if (label_names_.Intern(spec.labels[id].name) == labels_.size()) labels_.push_back(id);
  }
}

std::optional<spec::ConstructorId> Vocabulary::FindConstructor(std::string_view name,
                                                               uint32_t arity) const {
  for (const spec::ConstructorId id : ConstructorsNamed(name)) {
    if (spec_.constructors[id].arity == arity) return id;
  }
  return std::nullopt;
}

std::span<const spec::ConstructorId> Vocabulary::ConstructorsNamed(std::string_view name) const {
  const std::optional<Symbol> symbol = constructor_names_.Find(name);
  if (!symbol) return {};
  return constructors_[*symbol];
}

void Vocabulary::RequireConstructor(const std::string& name) const {
  if (!name.empty() && !ConstructorsNamed(name).empty()) return;
  throw Error(ErrorKind::kBadSpec,
              "the pack lists the constructor " + name + ", which the spec does not declare");
}

std::optional<spec::LabelId> Vocabulary::FindLabel(std::string_view name) const {
  const std::optional<Symbol> symbol = label_names_.Find(name);
  if (!symbol) return std::nullopt;
  return labels_[*symbol];
}

LabelSetId Vocabulary::InternLabelSet(const std::vector<spec::LabelId>& labels) {
  std::string row(spec_.labels.size(), 0);
  for (const spec::LabelId label : labels) row[label] = 1;
  const uint32_t known = label_sets_.size();
  const LabelSetId set = label_sets_.Intern(row);
  if (set == known) membership_.insert(membership_.end(), row.begin(), row.end());
  return set;
}

}  // namespace refsynth
