// Sorts: the table of those that a spec names, and their inference within one rule.
#ifndef REFSYNTH_ENGINE_SPEC_SORTS_H_
#define REFSYNTH_ENGINE_SPEC_SORTS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/spec/spec.h"

namespace refsynth::spec {

// The sort, or kList, that a lower-case word names.
std::optional<Sort::Kind> BuiltInSortKind(std::string_view word);

// Also stands for a sort that is in error. It fits every other, so that one fault is reported once.
inline constexpr SortId kUnknownSort = 0;

// Fills Spec::sorts, giving equal sorts one id.
class SortTable {
 public:
  explicit SortTable(std::vector<Sort>& sorts);

  SortId BuiltIn(Sort::Kind kind) const;
  SortId Named(std::string_view name);
  SortId List(SortId element);
  // A single element is its own tuple.
  SortId Tuple(std::span<const SortId> elements);

  const Sort& operator[](SortId id) const { return sorts_[id]; }

 private:
  SortId Intern(Sort sort);

  std::vector<Sort>& sorts_;
  std::unordered_map<std::string, SortId> ids_;
};

// Monomorphic inference by unification. Inferred sorts may be arbitrarily deep, so nothing here
// recurses over them without a bound.
class Inference {
 public:
  // A SortId, or a sort with unknown parts that lasts until Clear.
  using Type = uint32_t;

  explicit Inference(const SortTable& sorts) : sorts_(sorts) {}

  void Clear() { nodes_.clear(); }

  Type Fresh() { return Compound(Sort::Kind::kUnknown, {}); }
  Type Compound(Sort::Kind kind, std::vector<Type> elements);
  bool Unify(Type left, Type right);

  Sort::Kind KindOf(Type type);
  // Valid until the next Fresh or Compound.
  const std::vector<Type>& ElementsOf(Type type);
  // kUnknownSort unless the type was unified with a sort of the table.
  SortId SortOf(Type type);
  std::string Describe(Type type);

 private:
  static constexpr Type kInferred = 1U << 31;

  struct Node {
    Sort::Kind kind;
    Type same_as;  // Itself until it is bound.
    uint32_t last_visit;
    std::vector<Type> elements;
  };

  static bool IsInferred(Type type) { return type >= kInferred; }
  Node& NodeOf(Type type) { return nodes_[type - kInferred]; }
  Type Find(Type type);
  bool IsFree(Type found);
  bool Bind(Type variable, Type value);
  void AppendDescription(Type type, std::string& out);

  const SortTable& sorts_;
  std::vector<Node> nodes_;
  uint32_t visits_ = 0;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_SORTS_H_
