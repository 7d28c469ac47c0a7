// Statix compares two heads from left to right, and the first difference decides: a constructor or
// literal precedes a repeated variable, which precedes a new one. That is the lexicographic order
// of the heads written out in preorder. Ranking different constructors, between which Statix has no
// order, by their first appearance makes it total, so a plain sort is a topological one.
#include "engine/spec/rule_order.h"

#include <algorithm>
#include <map>
#include <string_view>
#include <tuple>
#include <utility>

namespace refsynth::spec {
namespace {

using HeadKey = std::vector<uint64_t>;

class HeadKeys {
 public:
  HeadKey Of(const Rule& rule, size_t inputs) {
    first_seen_.assign(rule.variables.size(), kUnseen);
    HeadKey key;
    for (size_t index = 0; index < inputs; ++index) Append(rule.head[index], key);
    return key;
  }

 private:
  static constexpr uint64_t kRepeatedVariable = 1ULL << 32U;
  static constexpr uint64_t kNewVariable = UINT64_MAX;
  static constexpr size_t kUnseen = SIZE_MAX;

  void Append(const Term& pattern, HeadKey& key) {
    if (pattern.kind == Term::Kind::kWildcard) {
      key.push_back(kNewVariable);
    } else if (pattern.kind == Term::Kind::kVariable || pattern.kind == Term::Kind::kAs) {
      size_t& first = first_seen_[pattern.id];
      first = std::min(first, key.size());
      if (pattern.kind == Term::Kind::kVariable) {
        key.push_back(first < key.size() ? kRepeatedVariable + first : kNewVariable);
      }
    } else {
      key.push_back(ranks_.try_emplace({pattern.kind, pattern.id, pattern.text}, ranks_.size())
                        .first->second);
    }
    for (const Term& argument : pattern.arguments) Append(argument, key);
  }

  std::map<std::tuple<Term::Kind, uint32_t, std::string_view>, uint64_t> ranks_;
  std::vector<size_t> first_seen_;
};

}  // namespace

void OrderRules(Predicate& predicate, const std::vector<Position>& positions, Sources& sources) {
  const size_t inputs = predicate.parameters.size() - (predicate.functional ? 1 : 0);
  HeadKeys heads;
  std::vector<std::pair<HeadKey, size_t>> keys;
  for (size_t index = 0; index < predicate.rules.size(); ++index) {
    keys.emplace_back(heads.Of(predicate.rules[index], inputs), index);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<Rule> ordered;
  ordered.reserve(keys.size());
  for (size_t rank = 0; rank < keys.size(); ++rank) {
    const auto& [key, index] = keys[rank];
    if (rank > 0 && key == keys[rank - 1].first) {
      sources.AddError(positions[index], "this rule for " + Quoted(predicate.name) +
                                             " overlaps with the one at " +
                                             sources.Describe(positions[keys[rank - 1].second]) +
                                             ": neither is more specific");
    }
    ordered.push_back(std::move(predicate.rules[index]));
  }
  predicate.rules = std::move(ordered);
}

}  // namespace refsynth::spec
