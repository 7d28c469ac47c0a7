#include "engine/spec/folding.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/spec/bounds.h"
#include "engine/spec/terms.h"

namespace refsynth::spec {
namespace {

// Each fold walks the patterns and the body. Further equalities stay in the body.
constexpr int kMaxFolds = 64;

bool NamesVariable(const Term& term, uint32_t variable) {
  return (term.kind == Term::Kind::kVariable || term.kind == Term::Kind::kAs) &&
         term.id == variable;
}

bool MentionsVariable(const Term& term, uint32_t variable) {
  return NamesVariable(term, variable) ||
         std::ranges::any_of(term.arguments, [&](const Term& argument) {
           return MentionsVariable(argument, variable);
         });
}

uint32_t TermDepth(const Term& term) {
  uint32_t below = 0;
  for (const Term& argument : term.arguments) below = std::max(below, TermDepth(argument));
  return below + 1;
}

// Where the head first binds a variable, if that is a leaf of a datum's pattern.
struct FoldSite {
  Term* leaf = nullptr;
  uint32_t depth = 0;
  uint32_t rank = 0;  // From 1, left to right; 0 if the head does not bind the variable.
};

class FoldSites {
 public:
  FoldSites(Rule& lambda, size_t captures) : sites_(lambda.variables.size()) {
    for (size_t index = 0; index < lambda.head.size(); ++index) {
      Visit(lambda.head[index], 1, index >= captures);
    }
  }

  // The site at which `variable == value` can be folded, or one without a leaf.
  FoldSite For(const Term& variable, const Term& value) const {
    if (variable.kind != Term::Kind::kVariable) return {};
    const FoldSite& site = sites_[variable.id];
    const bool fits = site.leaf != nullptr && !MentionsVariable(value, variable.id) &&
                      site.depth + TermDepth(value) <= kMaxTermDepth;
    return fits ? site : FoldSite{};
  }

 private:
  void Visit(Term& pattern, uint32_t depth, bool in_datum) {
    if (NamesVariable(pattern, pattern.id) && sites_[pattern.id].rank == 0) {
      const bool leaf = in_datum && pattern.kind == Term::Kind::kVariable;
      sites_[pattern.id] = {leaf ? &pattern : nullptr, depth, ++rank_};
    }
    for (Term& argument : pattern.arguments) Visit(argument, depth + 1, in_datum);
  }

  std::vector<FoldSite> sites_;
  uint32_t rank_ = 0;
};

// `(a, b) == (c, d)` becomes `a == c, b == d`.
void SplitEquality(Term left, Term right, Place place, Rule& lambda) {
  if (left.kind == Term::Kind::kWildcard || right.kind == Term::Kind::kWildcard) return;
  if (left.kind != Term::Kind::kApply || right.kind != Term::Kind::kApply || left.id != right.id) {
    AddConstraint(lambda, Constraint::Kind::kEqual, 0, TermList(std::move(left), std::move(right)),
                  place);
    return;
  }
  for (size_t index = 0; index < left.arguments.size(); ++index) {
    SplitEquality(std::move(left.arguments[index]), std::move(right.arguments[index]), place,
                  lambda);
  }
}

bool FoldOneEquality(Rule& lambda, size_t captures) {
  const FoldSites sites(lambda, captures);
  for (auto constraint = lambda.body.begin(); constraint != lambda.body.end(); ++constraint) {
    if (constraint->kind != Constraint::Kind::kEqual) continue;
    std::vector<Term>& sides = constraint->terms;
    const FoldSite left = sites.For(sides[0], sides[1]);
    const FoldSite right = sites.For(sides[1], sides[0]);
    // Of two variables, the later one is compared with the earlier one.
    const bool at_left = left.rank > right.rank;
    Term* leaf = at_left ? left.leaf : right.leaf;
    if (leaf == nullptr) continue;
    leaf->kind = Term::Kind::kAs;
    leaf->arguments.push_back(std::move(sides[at_left ? 1 : 0]));
    lambda.body.erase(constraint);
    return true;
  }
  return false;
}

}  // namespace

void FoldEqualities(Rule& lambda, size_t captures) {
  for (Constraint& constraint : std::exchange(lambda.body, {})) {
    if (constraint.kind == Constraint::Kind::kEqual) {
      SplitEquality(std::move(constraint.terms[0]), std::move(constraint.terms[1]),
                    constraint.place, lambda);
    } else {
      lambda.body.push_back(std::move(constraint));
    }
  }
  int folds = 0;
  while (folds < kMaxFolds && FoldOneEquality(lambda, captures)) ++folds;
}

}  // namespace refsynth::spec
