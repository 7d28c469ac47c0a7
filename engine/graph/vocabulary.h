#ifndef REFSYNTH_ENGINE_GRAPH_VOCABULARY_H_
#define REFSYNTH_ENGINE_GRAPH_VOCABULARY_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/spec/spec.h"
#include "engine/term/symbols.h"

namespace refsynth {

using LabelSetId = uint32_t;

// What the graph needs to know of a spec: its constructors and labels by name, the sets of labels
// that constraints hold open, and where each relation's data have their key.
class Vocabulary {
 public:
  explicit Vocabulary(const spec::Spec& spec);

  const spec::Spec& spec() const { return spec_; }

  std::optional<spec::ConstructorId> FindConstructor(std::string_view name, uint32_t arity) const;
  // One for each arity.
  std::span<const spec::ConstructorId> ConstructorsNamed(std::string_view name) const;
  // For a name from a manifest. Throws Error(kBadSpec) if there is none.
  void RequireConstructor(const std::string& name) const;
  std::optional<spec::LabelId> FindLabel(std::string_view name) const;

  LabelSetId InternLabelSet(const std::vector<spec::LabelId>& labels);
  bool Contains(LabelSetId set, spec::LabelId label) const {
    return membership_[set * spec_.labels.size() + label] != 0;
  }

  // A datum's key is the leftmost leaf below these argument positions.
  const std::vector<uint32_t>& KeyPath(spec::LabelId relation) const {
    return key_paths_[relation];
  }
  void SetKeyPath(spec::LabelId relation, std::vector<uint32_t> path) {
    key_paths_[relation] = std::move(path);
  }

 private:
  const spec::Spec& spec_;
  SymbolTable constructor_names_;
  std::vector<std::vector<spec::ConstructorId>> constructors_;
  SymbolTable label_names_;
  std::vector<spec::LabelId> labels_;
  SymbolTable label_sets_;
  std::vector<uint8_t> membership_;
  std::vector<std::vector<uint32_t>> key_paths_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_VOCABULARY_H_
