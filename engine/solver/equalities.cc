// The solver's equalities and disequalities, and what hangs on the variables that they bind.
#include "engine/solver/solver.h"

namespace refsynth {

Verdict Solver::Equal(TermId a, TermId b) {
  if (IsPlainVariable(a) && BindToGround(a, b)) return Verdict::kYes;
  if (unifier_.Unify(a, b)) return Commit();
  unifier_.RollBack();
  return Verdict::kNo;
}

// Keeps the tentative bindings if that is allowed.
Verdict Solver::Commit() {
  const Verdict verdict = ViolatesDisequality()           ? Verdict::kNo
                          : BlockOnBindings(rigid_below_) ? Verdict::kWait
                                                          : Verdict::kYes;
  if (verdict == Verdict::kYes) {
    KeepBindings();
  } else {
    unifier_.RollBack();
  }
  return verdict;
}

void Solver::KeepBindings() {
  std::vector<Address> moved;
  for (const auto [variable, attachments] : unifier_.bindings()) {
    for (Address at = attachments; at != 0; at = terms_[at + kNext]) {
      const uint32_t tag = terms_[at + kTag];
      const uint32_t value = terms_[at + kValue];
      if (tag == kWaiter) {
        ready_.push_back(value);
      } else if (tag == kDisequality) {
        moved.push_back(value);
      } else if (value != 0) {
        AddHold(variable, tag - kFirstHold, value);
      }
    }
  }
  unifier_.Keep();
  for (const Address pair : moved) AttachDisequality(pair, false);
}

Verdict Solver::Unequal(TermId a, TermId b) {
  const bool possible = unifier_.Unify(a, b) && !ViolatesDisequality();
  const bool identical = unifier_.bindings().empty();
  const bool blocked = possible && BlockOnBindings(rigid_below_);
  unifier_.RollBack();
  if (!possible) return Verdict::kYes;
  if (identical) return Verdict::kNo;
  if (blocked) return Verdict::kWait;
  disequalities_.push_back(terms_.Add({a, b}));
  AttachDisequality(disequalities_.back(), true);
  return Verdict::kYes;
}

// Whether the tentative bindings make the two sides of a stored disequality identical.
bool Solver::ViolatesDisequality(Address stored_below) {
  if (disequalities_.empty()) return false;
  for (const Unifier::Binding& binding : unifier_.bindings()) {
    for (Address at = binding.attachments; at != 0; at = terms_[at + kNext]) {
      const Address pair = terms_[at + kValue];
      if (terms_[at + kTag] == kDisequality && pair < stored_below &&
          unifier_.Compare(terms_[pair], terms_[pair + 1]) == Fit::kMatch) {
        return true;
      }
    }
  }
  return false;
}

// Hangs the disequality on the variables whose binding could violate it.
void Solver::AttachDisequality(Address pair, bool wake) {
  const size_t first = blockers_.size();
  if (unifier_.Unify(terms_[pair], terms_[pair + 1])) BlockOnBindings(UINT32_MAX);
  unifier_.RollBack();
  for (; blockers_.size() > first; blockers_.pop_back()) {
    const TermId variable = blockers_.back().term;
    // A call that waits on the variable may have lost a candidate.
    for (Address at = terms_[variable + 1]; wake && at != 0; at = terms_[at + kNext]) {
      if (terms_[at + kTag] == kWaiter && variable >= rigid_below_) {
        ready_.push_back(terms_[at + kValue]);
      }
    }
    Attach(variable, kDisequality, pair);
  }
}

// Adds to blockers_ the holes, and the variables older than `below`, that the tentative bindings
// concern. Tells whether there are any.
bool Solver::BlockOnBindings(Address below) {
  const auto counts = [&](TermId variable) {
    return variable < below || terms_.Has(variable, header::kHole);
  };
  const size_t known = blockers_.size();
  for (const Unifier::Binding& binding : unifier_.bindings()) {
    if (!counts(binding.variable)) continue;
    blockers_.push_back({binding.variable});
    const TermId value = terms_[binding.variable + 1];
    if (terms_.IsVariable(value) && counts(value)) blockers_.push_back({value});
  }
  return blockers_.size() > known;
}

void Solver::Attach(TermId variable, uint32_t tag, uint32_t value) {
  terms_.Set(variable + 1, terms_.Add({terms_[variable + 1], tag, value}));
}

// A count on a free variable blocks no query, and moves on when the variable is bound.
void Solver::AddHold(TermId term, LabelSetId labels, uint32_t count) {
  term = terms_.Deref(term);
  if (terms_.IsScope(term)) return graph_.Hold(term, labels, count);
  if (!terms_.IsVariable(term)) return;
  for (Address at = terms_[term + 1]; at != 0; at = terms_[at + kNext]) {
    if (terms_[at + kTag] == kFirstHold + labels) {
      return terms_.Set(at + kValue, terms_[at + kValue] + count);
    }
  }
  Attach(term, kFirstHold + labels, count);
}

void Solver::ReleaseHold(TermId term, LabelSetId labels) {
  constexpr uint32_t kMinusOne = UINT32_MAX;
  term = terms_.Deref(term);
  if (terms_.IsScope(term)) {
    graph_.Release(term, labels, ready_);
  } else {
    AddHold(term, labels, kMinusOne);
  }
}

}  // namespace refsynth
