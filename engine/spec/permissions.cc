#include "engine/spec/permissions.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <span>
#include <string>

#include "engine/spec/signature.h"

namespace refsynth::spec {
namespace {

// The variables and parameters of a spec, and what follows for one from another.
class PermissionGraph {
 public:
  using Id = uint32_t;

  struct Holder {
    bool is_parameter = false;
    // A variable owns if one of its reasons holds, a parameter if it has some and all hold.
    uint32_t reasons = 0;
    bool owns = true;
    // Whether some `new` lies behind it. Recursion alone can make it own.
    bool creates = false;
    std::vector<LabelId> extends;
    // Those for which this one is a reason to own. Heirs also get what it extends and creates.
    std::vector<Id> heirs;
    std::vector<Id> backed;
  };

  // Returns the first id.
  Id Add(size_t count, bool parameters) {
    holders_.resize(holders_.size() + count, Holder{parameters});
    return static_cast<Id>(holders_.size() - count);
  }

  void Inherit(Id heir, Id source) {
    holders_[source].heirs.push_back(heir);
    ++holders_[heir].reasons;
  }

  void Back(Id holder, Id backer) {
    holders_[backer].backed.push_back(holder);
    ++holders_[holder].reasons;
  }

  void Solve() {
    SolveOwners();
    SolveExtensions();
  }

  // Recursion alone gives a permission, but the scope still comes from a caller, which
  // must keep it open.
  void ExtendThroughRecursion() {
    for (Holder& holder : holders_) holder.owns &= holder.creates;
    SolveExtensions();
  }

  const Holder& operator[](Id id) const { return holders_[id]; }
  Holder& operator[](Id id) { return holders_[id]; }

 private:
  // The greatest fixed point: all own until they lose their reasons.
  void SolveOwners() {
    std::vector<Id> losers;
    const auto lose = [&](Id id) {
      holders_[id].owns = false;
      losers.push_back(id);
    };
    for (Id id = 0; id < holders_.size(); ++id) {
      if (holders_[id].reasons == 0) lose(id);
    }
    while (!losers.empty()) {
      const Holder& loser = holders_[losers.back()];
      losers.pop_back();
      for (const std::vector<Id>* dependents : {&loser.heirs, &loser.backed}) {
        for (const Id id : *dependents) {
          Holder& holder = holders_[id];
          if (holder.owns && (holder.is_parameter || --holder.reasons == 0)) lose(id);
        }
      }
    }
  }

  // The least fixed point. What a rule adds to a scope that it owns is no concern of its callers.
  void SolveExtensions() {
    std::vector<Id> changed(holders_.size());
    std::iota(changed.begin(), changed.end(), 0);
    while (!changed.empty()) {
      const Holder& source = holders_[changed.back()];
      changed.pop_back();
      for (const Id id : source.heirs) {
        Holder& heir = holders_[id];
        bool grew = source.creates && !heir.creates;
        heir.creates |= source.creates;
        if ((source.is_parameter || !source.owns) &&
            !std::ranges::includes(heir.extends, source.extends)) {
          std::vector<LabelId> both;
          std::ranges::set_union(heir.extends, source.extends, std::back_inserter(both));
          heir.extends = std::move(both);
          grew = true;
        }
        if (grew) changed.push_back(id);
      }
    }
  }

  std::vector<Holder> holders_;
};

class PermissionChecker {
 public:
  PermissionChecker(Spec& spec, Sources& sources) : spec_(spec), sources_(sources) {
    // An edge, a datum and `new` act like parameters of built-in predicates.
    first_label_ = graph_.Add(spec.labels.size(), true);
    for (LabelId label = 0; label < spec.labels.size(); ++label) {
      graph_[first_label_ + label].extends = {label};
    }
    creator_ = graph_.Add(1, true);
    graph_[creator_].reasons = 1;
    graph_[creator_].creates = true;
    nobody_ = graph_.Add(1, true);
    for (const Predicate& predicate : spec.predicates) {
      first_parameter_.push_back(graph_.Add(predicate.parameters.size(), true));
    }
  }

  void AddRule(const syntax::Rule& rule) {
    rule_ = &rule;
    first_variable_ = graph_.Add(rule.variables.size(), false);
    is_parameter_.assign(rule.variables.size(), false);
    for (size_t index = 0; index < rule.inputs.size(); ++index) {
      Vote(Parameter(rule.predicate, index), rule.inputs[index]);
    }
    if (rule.result) {
      Vote(Result(rule.predicate), *rule.result);
      AddTerm(*rule.result);
    }
    AddBlock(rule.body);
  }

  void AddMaps(const syntax::Maps& maps) {
    const auto add = [&](const syntax::Lift& lift, size_t index) {
      const Id mapped = Parameter(maps.mapped, index);
      if (lift.kind == syntax::Lift::Kind::kSame) {
        graph_.Inherit(Parameter(maps.predicate, index), mapped);
      } else {
        demands_.push_back(
            {Demand::Kind::kLifted, mapped, mapped, {maps.mapped_name.text, lift.at}});
      }
    };
    for (size_t index = 0; index < maps.inputs.size(); ++index) add(maps.inputs[index], index);
    if (maps.result) add(*maps.result, maps.inputs.size());
  }

  void Finish() {
    graph_.Solve();
    std::vector<Id> reported;
    for (const Demand& demand : demands_) {
      if (!IsViolated(demand) || std::ranges::find(reported, demand.holder) != reported.end()) {
        continue;
      }
      reported.push_back(demand.holder);
      sources_.AddError(demand.name.at, Explain(demand));
    }
    graph_.ExtendThroughRecursion();
    for (PredicateId id = 0; id < spec_.predicates.size(); ++id) {
      Predicate& predicate = spec_.predicates[id];
      for (size_t index = 0; index < predicate.parameters.size(); ++index) {
        predicate.extends.push_back(graph_[Parameter(id, index)].extends);
      }
    }
  }

 private:
  using Id = PermissionGraph::Id;
  using TermKind = syntax::Term::Kind;

  // That `holder` may be given to the parameter `receiver`.
  struct Demand {
    enum class Kind : uint8_t { kVariable, kOuterVariable, kResult, kLifted };
    Kind kind;
    Id holder;
    Id receiver;
    syntax::Name name;
  };

  Id Parameter(PredicateId predicate, size_t index) const {
    return first_parameter_[predicate] + static_cast<Id>(index);
  }

  Id Result(PredicateId predicate) const {
    return Parameter(predicate, spec_.predicates[predicate].parameters.size() - 1);
  }

  void Vote(Id parameter, const syntax::Term& written) {
    const syntax::Term& pattern = syntax::WithoutAscriptions(written);
    if (pattern.kind == TermKind::kVariable) {
      is_parameter_[pattern.id] = true;
      graph_.Inherit(parameter, first_variable_ + pattern.id);
    } else if (pattern.kind == TermKind::kWildcard || pattern.kind == TermKind::kNew) {
      graph_.Inherit(parameter, pattern.kind == TermKind::kNew ? creator_ : nobody_);
    }
  }

  void Pass(const syntax::Term& written, Id receiver, bool in_call) {
    const syntax::Term& term = syntax::WithoutAscriptions(written);
    if (term.kind == TermKind::kCall) {
      if (in_call) graph_.Back(Result(term.id), receiver);
      demands_.push_back({Demand::Kind::kResult, Result(term.id), receiver, term.name});
    } else if (term.kind == TermKind::kVariable || term.kind == TermKind::kAs) {
      const Id variable = first_variable_ + term.id;
      if (rule_->variables[term.id].level < level_) {
        demands_.push_back({Demand::Kind::kOuterVariable, variable, receiver, term.name});
        return;
      }
      graph_.Inherit(variable, receiver);
      if (!is_parameter_[term.id]) {
        demands_.push_back({Demand::Kind::kVariable, variable, receiver, term.name});
      }
    }
  }

  void Extend(const syntax::Term& scope, LabelId label) {
    Pass(scope, first_label_ + label, false);
  }

  void AddCall(PredicateId predicate, std::span<const syntax::Term> arguments) {
    for (size_t index = 0; index < arguments.size(); ++index) {
      Pass(arguments[index], Parameter(predicate, index), true);
    }
  }

  void AddTerm(const syntax::Term& term) {
    if (term.kind == TermKind::kCall) {
      AddCall(term.id, term.arguments);
      demands_.push_back({Demand::Kind::kResult, Result(term.id), Result(term.id), term.name});
    }
    for (const syntax::Term& argument : term.arguments) AddTerm(argument);
  }

  void AddNestedBlock(const syntax::Block& block) {
    ++level_;
    AddBlock(block);
    --level_;
  }

  void AddBlock(const syntax::Block& block) {
    for (const syntax::Constraint& constraint : block) {
      for (const syntax::Term& term : constraint.terms) AddTerm(term);
      AddConstraint(constraint);
    }
  }

  void AddConstraint(const syntax::Constraint& constraint) {
    using Kind = syntax::Constraint::Kind;
    switch (constraint.kind) {
      case Kind::kGroup:
        return AddBlock(constraint.body);
      case Kind::kTry:
        return AddNestedBlock(constraint.body);
      case Kind::kCall:
        return AddCall(constraint.id, constraint.terms);
      case Kind::kNew:
        for (const syntax::Term& variable : constraint.terms) Pass(variable, creator_, false);
        return;
      case Kind::kEdge:
        return Extend(constraint.terms.front(), constraint.id);
      case Kind::kDeclare:
        return Extend(constraint.terms.back(), constraint.id);
      case Kind::kDeclareOccurrence:
        Extend(constraint.terms.front(), kDeclRelation);
        for (const syntax::Constraint& with : constraint.body) {
          Extend(constraint.terms.front(), with.id);
        }
        return AddBlock(constraint.body);
      case Kind::kQuery:
        for (const auto* lambda : {&constraint.query->filter, &constraint.query->comparison}) {
          for (const syntax::Term& term : lambda->terms) AddTerm(term);
          AddNestedBlock(lambda->body);
        }
        return;
      default:
        return;
    }
  }

  bool IsViolated(const Demand& demand) const {
    const PermissionGraph::Holder& receiver = graph_[demand.receiver];
    if (demand.kind == Demand::Kind::kOuterVariable) {
      return !receiver.extends.empty() || (receiver.owns && receiver.creates);
    }
    return !receiver.extends.empty() && !graph_[demand.holder].owns;
  }

  std::string Explain(const Demand& demand) const {
    const std::string name = Quoted(demand.name.text);
    const std::vector<LabelId>& extends = graph_[demand.receiver].extends;
    if (extends.empty()) {
      return "no permission to create " + name + ": it comes from outside this 'try' or lambda";
    }
    const std::string with = " with " + Quoted(spec_.labels[extends[0]].name) + ": ";
    switch (demand.kind) {
      case Demand::Kind::kVariable:
        return "no permission to extend " + name + with +
               "it is neither made by 'new' nor a whole argument of the rule's head";
      case Demand::Kind::kOuterVariable:
        return "no permission to extend " + name + with +
               "it comes from outside this 'try' or lambda";
      case Demand::Kind::kResult:
        return "no permission to extend the result of " + name + with +
               "not all of its rules and uses make it by 'new'";
      case Demand::Kind::kLifted:
        return "no permission for " + name + " to extend this argument" + with +
               "only a scope that is lifted by '*' can be extended";
    }
    return {};
  }

  Spec& spec_;
  Sources& sources_;
  PermissionGraph graph_;
  Id first_label_ = 0;
  Id creator_ = 0;
  Id nobody_ = 0;
  std::vector<Id> first_parameter_;
  std::vector<Demand> demands_;

  // Of the rule being added.
  const syntax::Rule* rule_ = nullptr;
  Id first_variable_ = 0;
  std::vector<bool> is_parameter_;
  uint32_t level_ = 0;
};

}  // namespace

void CheckPermissions(const std::vector<Module>& modules, Spec& spec, Sources& sources) {
  PermissionChecker checker(spec, sources);
  for (const Module& module : modules) {
    if (module.syntax.test) checker.AddRule(*module.syntax.test);
    for (const syntax::Rule& rule : module.syntax.rules) checker.AddRule(rule);
    for (const syntax::Maps& maps : module.syntax.maps) checker.AddMaps(maps);
  }
  checker.Finish();
}

}  // namespace refsynth::spec
