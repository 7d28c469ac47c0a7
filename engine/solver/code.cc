#include "engine/solver/code.h"

#include <algorithm>

#include "engine/solver/plans.h"

namespace refsynth {
namespace {

using ConstraintKind = spec::Constraint::Kind;
using TermList = std::vector<const spec::Term*>;

void CollectLeaves(const spec::Arithmetic& arithmetic, TermList& leaves) {
  if (arithmetic.kind == spec::Arithmetic::Kind::kTerm) leaves.push_back(&arithmetic.term);
  for (const spec::Arithmetic& operand : arithmetic.operands) CollectLeaves(operand, leaves);
}

bool IsProperty(ConstraintKind kind) {
  return kind == ConstraintKind::kSetProperty || kind == ConstraintKind::kAddProperty;
}

class Lowering {
 public:
  Lowering(Code& code, const std::function<bool(const std::string&)>& observed)
      : code_(code),
        spec_(*code.spec),
        observed_(observed),
        querying_(FindQueryingPredicates(spec_)),
        constants_({}, no_symbols_, unlimited_) {}

  void Run() {
    code_.nil = constants_.NewApply(spec::kNil, {});
    for (spec::PredicateId id = 0; id < spec_.predicates.size(); ++id) {
      const auto arity = static_cast<uint32_t>(spec_.predicates[id].parameters.size());
      code_.goals.push_back({.kind = ConstraintKind::kCall, .id = id, .term_count = arity});
      code_.goals.back().holds = HoldsOf(ConstraintKind::kCall, id);
      code_.max_terms = std::max(code_.max_terms, arity);
    }
    code_.predicates.resize(spec_.predicates.size());
    for (spec::PredicateId id = 0; id < spec_.predicates.size(); ++id) {
      CompiledPredicate& predicate = code_.predicates[id];
      predicate.arity = code_.goals[id].term_count;
      for (const spec::Rule& rule : spec_.predicates[id].rules) {
        predicate.rules.push_back(LowerRule(rule));
      }
      PlanDispatch(code_, predicate);
    }
    code_.constants.assign(constants_.words().begin(), constants_.words().end());
    PlanQueries(code_);
  }

 private:
  CompiledRule LowerRule(const spec::Rule& rule) {
    // No frame is empty, so the slots in use bound the depth of recursion.
    CompiledRule compiled{.slot_count = static_cast<uint32_t>(rule.variables.size()) + 1};
    code_.max_slots = std::max(code_.max_slots, compiled.slot_count);
    written_.assign(compiled.slot_count, false);
    TermList head;
    for (const spec::Term& term : rule.head) head.push_back(&term);
    compiled.head = LowerTerms(head);

    std::vector<const spec::Constraint*> body;
    for (const spec::Constraint& constraint : rule.body) {
      if (constraint.kind == ConstraintKind::kNew && IsUnwritten(constraint.terms[0])) {
        written_[constraint.terms[0].id] = true;
        compiled.new_scopes.push_back(constraint.terms[0].id);
      } else if (!IsProperty(constraint.kind) || observed_(spec_.properties[constraint.id])) {
        body.push_back(&constraint);
      }
    }
    // Equalities go first, so that calls see all that the rule itself says of their arguments.
    std::stable_partition(body.begin(), body.end(), [](const spec::Constraint* constraint) {
      return constraint->kind == ConstraintKind::kNew || constraint->kind == ConstraintKind::kEqual;
    });
    for (const spec::Constraint* constraint : body) AddHolds(*constraint, compiled);
    compiled.first_goal = static_cast<uint32_t>(code_.goals.size());
    for (const spec::Constraint* constraint : body) code_.goals.push_back(LowerGoal(*constraint));
    compiled.end_goal = static_cast<uint32_t>(code_.goals.size());
    if (body.size() == 1 && compiled.new_scopes.empty()) {
      const Goal& goal = code_.goals.back();
      compiled.only_equates = goal.kind == ConstraintKind::kEqual && !goal.destructures;
    }
    return compiled;
  }

  std::vector<Hold> HoldsOf(ConstraintKind kind, uint32_t id) {
    if (kind == ConstraintKind::kEdge || kind == ConstraintKind::kDeclare) {
      return {{0, code_.vocabulary.InternLabelSet({id})}};
    }
    std::vector<Hold> holds;
    if (kind != ConstraintKind::kCall) return holds;
    const std::vector<std::vector<spec::LabelId>>& extends = spec_.predicates[id].extends;
    for (uint32_t index = 0; index < extends.size(); ++index) {
      if (extends[index].empty()) continue;
      holds.push_back({index, code_.vocabulary.InternLabelSet(extends[index])});
    }
    return holds;
  }

  std::vector<Hold> HoldsOf(const spec::Constraint& constraint) {
    std::vector<Hold> holds = HoldsOf(constraint.kind, constraint.id);
    std::erase_if(holds, [&](const Hold& hold) {
      return constraint.terms[hold.index].kind != spec::Term::Kind::kVariable;
    });
    return holds;
  }

  void AddHolds(const spec::Constraint& constraint, CompiledRule& rule) {
    for (const Hold& hold : HoldsOf(constraint)) {
      const uint32_t slot = constraint.terms[hold.index].id;
      if (!written_[slot]) rule.new_variables.push_back(slot);
      written_[slot] = true;
      const auto same = std::find_if(rule.holds.begin(), rule.holds.end(), [&](const Hold& other) {
        return other.index == slot && other.labels == hold.labels;
      });
      if (same == rule.holds.end()) {
        rule.holds.push_back({slot, hold.labels});
      } else {
        ++same->count;
      }
    }
  }

  Goal LowerGoal(const spec::Constraint& constraint) {
    Goal goal{.kind = constraint.kind, .id = constraint.id, .source = &constraint};
    goal.holds = HoldsOf(constraint);
    goal.is_error = !IsProperty(goal.kind) && goal.kind != ConstraintKind::kAstId;
    goal.postponable = goal.kind == ConstraintKind::kCall && goal.holds.empty() &&
                       querying_[goal.id] && !spec_.predicates[goal.id].functional;
    TermList terms;
    for (const spec::Term& term : constraint.terms) terms.push_back(&term);
    for (const spec::Arithmetic& side : constraint.sides) CollectLeaves(side, terms);
    goal.term_count = static_cast<uint32_t>(terms.size());
    if (const std::optional<spec::Message>& message = constraint.message) {
      goal.has_message = true;
      goal.is_error &= message->severity == spec::Severity::kError;
      for (const spec::Term& term : message->terms) terms.push_back(&term);
      if (message->position) terms.push_back(&*message->position);
      goal.message_term_count = static_cast<uint32_t>(terms.size()) - goal.term_count;
    } else if (goal.kind == ConstraintKind::kEqual) {
      if (IsUnwritten(*terms[0]) || (!HasUnwritten(*terms[1]) && HasUnwritten(*terms[0]))) {
        std::swap(terms[0], terms[1]);
      }
      goal.destructures = HasUnwritten(*terms[1]);
    }
    goal.terms = LowerTerms(terms);
    code_.max_terms = std::max(code_.max_terms, static_cast<uint32_t>(terms.size()));
    return goal;
  }

  bool IsUnwritten(const spec::Term& term) const {
    return term.kind == spec::Term::Kind::kVariable && !written_[term.id];
  }

  bool HasUnwritten(const spec::Term& term) const {
    return term.kind == spec::Term::Kind::kWildcard || IsUnwritten(term) ||
           std::any_of(term.arguments.begin(), term.arguments.end(),
                       [this](const spec::Term& argument) { return HasUnwritten(argument); });
  }

  uint32_t LowerTerms(const TermList& terms) {
    const auto first = static_cast<uint32_t>(code_.patterns.size());
    code_.patterns.resize(first + terms.size());
    for (size_t index = 0; index < terms.size(); ++index) {
      const Pattern pattern = LowerTerm(*terms[index]);
      code_.patterns[first + index] = pattern;
    }
    return first;
  }

  Pattern LowerTerm(const spec::Term& term) {
    using Kind = spec::Term::Kind;
    const uint32_t flags = term.indexed ? header::kIndexed : 0;
    Pattern pattern{.arity = static_cast<uint32_t>(term.arguments.size()), .value = term.id};
    switch (term.kind) {
      case Kind::kWildcard:
        return pattern;
      case Kind::kVariable:
        pattern.kind = written_[term.id] ? Pattern::Kind::kSlot : Pattern::Kind::kFirst;
        written_[term.id] = true;
        return pattern;
      case Kind::kInteger:
        return {.kind = Pattern::Kind::kAtom,
                .constant = constants_.NewAtom(TermKind::kInteger, term.id, flags)};
      case Kind::kString: {
        const Symbol text = code_.symbols.Intern(term.text);
        return {.kind = Pattern::Kind::kAtom,
                .constant = term.indexed ? constants_.NewToken(text)
                                         : constants_.NewAtom(TermKind::kString, text)};
      }
      case Kind::kAs:
        pattern.kind = written_[term.id] ? Pattern::Kind::kSlotAs : Pattern::Kind::kFirstAs;
        written_[term.id] = true;
        pattern.children = LowerTerms({term.arguments.data()});
        return pattern;
      case Kind::kApply:
        break;
    }
    TermList arguments;
    for (const spec::Term& argument : term.arguments) arguments.push_back(&argument);
    pattern.kind = Pattern::Kind::kApply;
    pattern.value = header::OfApply(term.id, pattern.arity) | flags;
    pattern.children = LowerTerms(arguments);
    std::vector<TermId> ground;
    for (uint32_t index = 0; index < pattern.arity; ++index) {
      ground.push_back(code_.patterns[pattern.children + index].constant);
      if (ground.back() == 0) return pattern;
    }
    pattern.constant = constants_.NewApply(term.id, ground, flags);
    return pattern;
  }

  Code& code_;
  const spec::Spec& spec_;
  const std::function<bool(const std::string&)>& observed_;
  const std::vector<bool> querying_;
  Budget unlimited_;
  SymbolTable no_symbols_;
  Terms constants_;
  // By slot of the current rule: whether an earlier occurrence has written it.
  std::vector<bool> written_;
};

}  // namespace

Code::Code(std::shared_ptr<const spec::Spec> source,
           const std::function<bool(const std::string& property)>& observed)
    : spec(std::move(source)), vocabulary(*spec) {
  Lowering(*this, observed).Run();
}

}  // namespace refsynth
