#include "engine/solver/unifier.h"

#include <tuple>

namespace refsynth {

bool Unifier::Unify(TermId a, TermId b) {
  pairs_.clear();
  for (;;) {
    a = terms_.Deref(a);
    b = terms_.Deref(b);
    if (a != b) {
      if (terms_.IsVariable(a) || terms_.IsVariable(b)) {
        if (!UnifyVariable(a, b)) return false;
      } else {
        if (!terms_.SameHead(a, b)) return false;
        PushArguments(a, b);
      }
    }
    if (pairs_.empty()) return true;
    std::tie(a, b) = pairs_.back();
    pairs_.pop_back();
  }
}

bool Unifier::UnifyVariable(TermId a, TermId b) {
  const auto readiness = [this](TermId term) {
    return std::tuple(terms_.IsVariable(term), !terms_.Has(term, header::kHole), term);
  };
  if (readiness(a) < readiness(b)) std::swap(a, b);
  if (terms_.IsApply(b) && FindVariable(b, a) != 0) return false;
  Bind(a, b);
  return true;
}

void Unifier::RollBack() {
  for (; !bindings_.empty(); bindings_.pop_back()) {
    const auto [variable, attachments] = bindings_.back();
    terms_.SetUntrailed(variable, terms_[variable] & ~header::kBound);
    terms_.SetUntrailed(variable + 1, attachments);
  }
}

void Unifier::PushArguments(TermId a, TermId b) {
  budget_.Step();
  for (uint32_t word = terms_.Arity(a); word > 0; --word) {
    pairs_.emplace_back(terms_[a + word], terms_[b + word]);
  }
}

Fit Unifier::CompareArguments(TermId a, TermId b) {
  Fit fit = Fit::kMatch;
  pairs_.clear();
  PushArguments(a, b);
  while (!pairs_.empty()) {
    a = terms_.Deref(pairs_.back().first);
    b = terms_.Deref(pairs_.back().second);
    pairs_.pop_back();
    if (a == b) continue;
    if (terms_.IsVariable(a) || terms_.IsVariable(b)) {
      fit = Fit::kUndecided;
    } else if (terms_.SameHead(a, b)) {
      PushArguments(a, b);
    } else {
      return Fit::kClash;
    }
  }
  return fit;
}

// Each application is flagged ground as it is entered, so that a shared one is entered once. The
// flags stay if they prove true: a result that is handed up through many calls is searched once.
TermId Unifier::SearchVariable(TermId term, TermId wanted) {
  TermId found = 0;
  bool ground = bindings_.empty();
  unsearched_.assign(1, term);
  searched_.clear();
  while (found == 0 && !unsearched_.empty()) {
    term = terms_.Deref(unsearched_.back());
    unsearched_.pop_back();
    if (terms_.IsVariable(term)) {
      ground = false;
      if (wanted == 0 || term == wanted) found = term;
    } else if (!terms_.Has(term, header::kGround)) {
      budget_.Step();
      terms_.SetUntrailed(term, terms_[term] | header::kGround);
      searched_.push_back(term);
      for (uint32_t word = terms_.Arity(term); word > 0; --word) {
        unsearched_.push_back(terms_[term + word]);
      }
    }
  }
  for (const TermId entered : searched_) {
    terms_.SetUntrailed(entered, terms_[entered] & ~header::kGround);
    if (ground) terms_.Set(entered, terms_[entered] | header::kGround);
  }
  return found;
}

}  // namespace refsynth
