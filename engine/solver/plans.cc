#include "engine/solver/plans.h"

#include <algorithm>
#include <map>
#include <set>

namespace refsynth {
namespace {

using ArgumentPath = std::vector<uint32_t>;

std::optional<uint32_t> HeadConstructor(const Code& code, const CompiledRule& rule,
                                        uint32_t position) {
  const Pattern* pattern = &code.patterns[rule.head + position];
  while (pattern->kind == Pattern::Kind::kFirstAs || pattern->kind == Pattern::Kind::kSlotAs) {
    pattern = &code.patterns[pattern->children];
  }
  if (pattern->kind != Pattern::Kind::kApply) return std::nullopt;
  return pattern->value >> header::kConstructorShift;
}

bool IsLinear(const Code& code, const Pattern& pattern) {
  if (pattern.kind == Pattern::Kind::kSlot || pattern.kind == Pattern::Kind::kSlotAs) return false;
  const auto children = code.patterns.begin() + pattern.children;
  return std::all_of(children, children + pattern.arity,
                     [&](const Pattern& child) { return IsLinear(code, child); });
}

// Whether the rule's other patterns match anything without looking at it.
bool OnlyLooksAt(const Code& code, const CompiledRule& rule, uint32_t arity, uint32_t position) {
  for (uint32_t index = 0; index < arity; ++index) {
    const Pattern& pattern = code.patterns[rule.head + index];
    const bool plain =
        pattern.kind == Pattern::Kind::kFirst || pattern.kind == Pattern::Kind::kWildcard;
    if (index == position ? !IsLinear(code, pattern) : !plain) return false;
  }
  return true;
}

// A query's filter, seen as a pattern on whole data.
class FilterPattern {
 public:
  FilterPattern(const Code& code, const spec::Query& query) : code_(code) {
    if (!query.relation || query.filter.kind != spec::Lambda::Kind::kPredicate) return;
    const spec::Label& relation = code.spec->labels[*query.relation];
    if (relation.inputs == 0) return;
    captures_ = &code.patterns[code.predicates[query.filter.predicate].rules[0].head];
    pattern_ = captures_ + query.filter.captures;
    is_first_column_ = relation.inputs == 1 && relation.columns > 1;
  }

  // Where the datum is first compared with a captured variable.
  std::optional<ArgumentPath> ComparedPath() const {
    ArgumentPath path(is_first_column_ ? 1 : 0, 0);
    if (pattern_ == nullptr || !FindCapture(*pattern_, path)) return std::nullopt;
    while (!path.empty() && path.back() == 0) path.pop_back();
    return path;
  }

  // Descends as KeyLeaf does in every datum that the pattern matches.
  void LocateKey(std::span<const uint32_t> path, CompiledQuery& query) const {
    if (pattern_ == nullptr) return;
    if (is_first_column_ && !path.empty()) path = path.subspan(1);
    for (const Pattern* at = pattern_;;) {
      query.key_capture = CaptureOf(*at);
      query.key_constant = at->constant;
      if (query.key_capture || query.key_constant != 0) {
        return query.key_path.assign(path.begin(), path.end());
      }
      if (at->arity == 0) return;
      uint32_t child = 0;
      if (at->kind == Pattern::Kind::kApply && !path.empty()) {
        if (path[0] >= at->arity) return;
        child = path[0];
        path = path.subspan(1);
      }
      at = &code_.patterns[at->children + child];
    }
  }

 private:
  std::optional<uint32_t> CaptureOf(const Pattern& pattern) const {
    if (pattern.kind != Pattern::Kind::kSlot && pattern.kind != Pattern::Kind::kSlotAs) {
      return std::nullopt;
    }
    for (const Pattern* capture = captures_; capture != pattern_; ++capture) {
      if (capture->kind == Pattern::Kind::kFirst && capture->value == pattern.value) {
        return capture - captures_;
      }
    }
    return std::nullopt;
  }

  bool FindCapture(const Pattern& pattern, ArgumentPath& path) const {
    if (CaptureOf(pattern)) return true;
    const bool descends = pattern.kind == Pattern::Kind::kApply;
    for (uint32_t index = 0; index < pattern.arity; ++index) {
      if (descends) path.push_back(index);
      if (FindCapture(code_.patterns[pattern.children + index], path)) return true;
      if (descends) path.pop_back();
    }
    return false;
  }

  const Code& code_;
  const Pattern* captures_ = nullptr;
  const Pattern* pattern_ = nullptr;
  bool is_first_column_ = false;
};

// The leftmost leaf wherever any query compares it, since libraries and packs rely on that; else
// the position that most queries compare.
void ChooseKeyPaths(Code& code) {
  std::map<spec::LabelId, std::map<ArgumentPath, int>> votes;
  for (const spec::Query& query : code.spec->queries) {
    if (const auto path = FilterPattern(code, query).ComparedPath())
      ++votes[*query.relation][*path];
  }
  for (const auto& [relation, paths] : votes) {
    if (paths.contains({})) continue;
    const auto winner = std::max_element(paths.begin(), paths.end(),
                                         [](auto& a, auto& b) { return a.second < b.second; });
    code.vocabulary.SetKeyPath(relation, winner->first);
  }
}

bool IsPlain(const Code& code, const spec::Lambda& lambda) {
  if (lambda.kind != spec::Lambda::Kind::kPredicate) return true;
  const CompiledRule& rule = code.predicates[lambda.predicate].rules[0];
  return rule.first_goal == rule.end_goal;
}

bool ComparesFirstLeaves(const Code& code, const spec::Lambda& comparison) {
  if (comparison.kind != spec::Lambda::Kind::kPredicate) return false;
  const auto first_of = [&](uint32_t parameter) {
    const Pattern* pattern = &code.patterns[code.predicates[comparison.predicate].rules[0].head +
                                            comparison.captures + parameter];
    while (pattern->kind == Pattern::Kind::kApply && pattern->arity > 0)
      pattern = &code.patterns[pattern->children];
    return *pattern;
  };
  return first_of(0).kind == Pattern::Kind::kFirst && first_of(1).kind == Pattern::Kind::kSlot &&
         first_of(0).value == first_of(1).value;
}

}  // namespace

std::vector<bool> FindQueryingPredicates(const spec::Spec& spec) {
  using Kind = spec::Constraint::Kind;
  std::vector<std::vector<spec::PredicateId>> callers(spec.predicates.size());
  std::vector<spec::PredicateId> pending;
  for (spec::PredicateId id = 0; id < spec.predicates.size(); ++id) {
    for (const spec::Rule& rule : spec.predicates[id].rules) {
      for (const spec::Constraint& constraint : rule.body) {
        if (constraint.kind == Kind::kQuery) pending.push_back(id);
        if (constraint.kind == Kind::kCall || constraint.kind == Kind::kTry) {
          callers[constraint.id].push_back(id);
        }
      }
    }
  }
  std::vector<bool> querying(spec.predicates.size());
  while (!pending.empty()) {
    const spec::PredicateId id = pending.back();
    pending.pop_back();
    if (querying[id]) continue;
    querying[id] = true;
    pending.insert(pending.end(), callers[id].begin(), callers[id].end());
  }
  return querying;
}

void PlanDispatch(const Code& code, CompiledPredicate& predicate) {
  predicate.choices.resize(2);
  for (const CompiledRule& rule : predicate.rules) predicate.choices[0].push_back(&rule);
  if (predicate.rules.size() < 2 || predicate.rules.size() > UINT16_MAX - 2) return;
  std::set<uint32_t> constructors;
  for (uint32_t position = 0; position < predicate.arity; ++position) {
    std::set<uint32_t> here;
    for (const CompiledRule& rule : predicate.rules) {
      if (const auto constructor = HeadConstructor(code, rule, position)) here.insert(*constructor);
    }
    if (here.size() <= constructors.size()) continue;
    constructors = std::move(here);
    predicate.position = position;
  }
  if (!predicate.position) return;
  const uint32_t position = *predicate.position;
  predicate.first_constructor = *constructors.begin();
  predicate.choice_by_constructor.assign(*constructors.rbegin() - *constructors.begin() + 1, 1);
  for (const uint32_t constructor : constructors) {
    predicate.choice_by_constructor[constructor - predicate.first_constructor] =
        static_cast<uint16_t>(predicate.choices.size());
    predicate.choices.emplace_back();
  }
  predicate.waits_for_position = true;
  for (const CompiledRule& rule : predicate.rules) {
    predicate.waits_for_position &= OnlyLooksAt(code, rule, predicate.arity, position);
    if (const auto constructor = HeadConstructor(code, rule, position)) {
      const uint16_t choice =
          predicate.choice_by_constructor[*constructor - predicate.first_constructor];
      predicate.choices[choice].push_back(&rule);
      continue;
    }
    for (size_t choice = 1; choice < predicate.choices.size(); ++choice) {
      predicate.choices[choice].push_back(&rule);
    }
  }
}

void PlanQueries(Code& code) {
  ChooseKeyPaths(code);
  for (const spec::Query& query : code.spec->queries) {
    CompiledQuery compiled{.source = &query, .automaton = BuildAutomaton(*code.spec, query)};
    compiled.has_plain_lambdas = IsPlain(code, query.filter) && IsPlain(code, query.comparison);
    compiled.shadows_by_first_leaf = query.relation && ComparesFirstLeaves(code, query.comparison);
    if (query.relation) {
      FilterPattern(code, query).LocateKey(code.vocabulary.KeyPath(*query.relation), compiled);
      const uint32_t inputs = code.spec->labels[*query.relation].inputs;
      compiled.inputs_tuple = code.vocabulary.FindConstructor("", inputs).value_or(spec::kUnit);
    }
    code.queries.push_back(std::move(compiled));
  }
}

}  // namespace refsynth
