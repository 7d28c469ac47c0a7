#ifndef REFSYNTH_ENGINE_SOLVER_UNIFIER_H_
#define REFSYNTH_ENGINE_SOLVER_UNIFIER_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/term/terms.h"

namespace refsynth {

// Whether two terms, or a pattern and a term, match without binding a variable. A clash in any
// argument makes the whole a clash; otherwise an undecided argument makes the whole undecided.
enum class Fit : uint8_t { kMatch, kUndecided, kClash };

// Unification with the occurs check, on work lists. Bindings are tentative until the caller keeps
// them or rolls them back, so that an equality is atomic and a guard can be tried out.
class Unifier {
 public:
  struct Binding {
    TermId variable;
    Address attachments;  // What hung on the variable.
  };

  Unifier(Terms& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // Binds the younger of two variables, and a hole only as a last resort.
  bool Unify(TermId a, TermId b);
  void Bind(TermId variable, TermId value) {
    bindings_.push_back({variable, terms_[variable + 1]});
    terms_.Set(variable, terms_[variable] | header::kBound);
    terms_.Set(variable + 1, value);
  }

  const std::vector<Binding>& bindings() const { return bindings_; }
  void RollBack();
  void Keep() { bindings_.clear(); }

  Fit Compare(TermId a, TermId b) {
    a = terms_.Deref(a);
    b = terms_.Deref(b);
    if (a == b) return Fit::kMatch;
    if (terms_.IsVariable(a) || terms_.IsVariable(b)) return Fit::kUndecided;
    if (!terms_.SameHead(a, b)) return Fit::kClash;
    return terms_.Arity(a) == 0 ? Fit::kMatch : CompareArguments(a, b);
  }

  // A free variable of `term`, or 0. If `wanted` is given, only that one counts.
  TermId FindVariable(TermId term, TermId wanted = 0) {
    term = terms_.Deref(term);
    return terms_.Has(term, header::kGround) ? 0 : SearchVariable(term, wanted);
  }

 private:
  bool UnifyVariable(TermId a, TermId b);
  void PushArguments(TermId a, TermId b);
  Fit CompareArguments(TermId a, TermId b);
  TermId SearchVariable(TermId term, TermId wanted);

  Terms& terms_;
  Budget& budget_;
  std::vector<Binding> bindings_;
  std::vector<std::pair<TermId, TermId>> pairs_;
  std::vector<TermId> unsearched_;
  std::vector<TermId> searched_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_UNIFIER_H_
