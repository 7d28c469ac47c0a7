#include "engine/synthesis/derive.h"

#include <algorithm>
#include <optional>
#include <set>

#include "engine/solver/plans.h"
#include "engine/synthesis/name_flow.h"

namespace refsynth {
namespace {

// More arguments make a construct such as an instance creation, not a name.
constexpr size_t kMaxReferenceArguments = 4;

class Deriver {
 public:
  Deriver(const spec::Spec& spec, spec::SortId program)
      : spec_(spec), flow_(spec), by_sort_(spec.sorts.size()) {
    for (spec::ConstructorId id = 0; id < spec.constructors.size(); ++id) {
      if (spec.constructors[id].name.ends_with("-Plhdr")) continue;
      for (const auto& signature : spec.constructors[id].signatures) {
        by_sort_[signature.result].push_back({id, &signature});
      }
    }
    CollectSyntax(program);
    ClassifyRules();
  }

  DerivedConstructors Run() {
    for (size_t known = SIZE_MAX; known != chosen_.size();) {
      known = chosen_.size();
      for (const Form& form : syntax_) {
        if (!chosen_.contains(form.id) && (IsNamed(form) || IsInjection(form))) Choose(form);
      }
    }
    for (const Form& form : syntax_) {
      if (chosen_.contains(form.id) || !IsNameless(form)) continue;
      derived_.qualifiers.push_back(spec_.constructors[form.id].name);
    }
    return derived_;
  }

 private:
  struct Form {
    spec::ConstructorId id;
    const spec::Constructor::Signature* signature;
  };

  void CollectSyntax(spec::SortId program) {
    std::set<spec::SortId> seen;
    for (std::vector<spec::SortId> pending = {program}; !pending.empty();) {
      const spec::SortId sort = pending.back();
      pending.pop_back();
      if (!seen.insert(sort).second) continue;
      const std::vector<spec::SortId>& elements = spec_.sorts[sort].elements;
      pending.insert(pending.end(), elements.begin(), elements.end());
      for (const Form& form : by_sort_[sort]) {
        syntax_.push_back(form);
        const std::vector<spec::SortId>& arguments = form.signature->arguments;
        pending.insert(pending.end(), arguments.begin(), arguments.end());
      }
    }
    std::sort(syntax_.begin(), syntax_.end(), [](auto& a, auto& b) { return a.id < b.id; });
  }

  void ClassifyRules() {
    using Kind = spec::Constraint::Kind;
    const std::vector<bool> querying = FindQueryingPredicates(spec_);
    std::vector<std::pair<spec::ConstructorId, spec::ConstructorId>> converted;
    for (const spec::Predicate& predicate : spec_.predicates) {
      for (const spec::Rule& rule : predicate.rules) {
        const bool delegates = predicate.functional && rule.body.size() == 1 &&
                               rule.body[0].kind == Kind::kCall &&
                               spec_.predicates[rule.body[0].id].functional &&
                               rule.body[0].terms.back().kind == spec::Term::Kind::kVariable &&
                               rule.body[0].terms.back().id == rule.head.back().id;
        const bool asks = std::any_of(rule.body.begin(), rule.body.end(), [&](const auto& goal) {
          return goal.kind == Kind::kQuery || (goal.kind == Kind::kCall && querying[goal.id]);
        });
        for (const spec::Term& written : rule.head) {
          const bool is_as = written.kind == spec::Term::Kind::kAs;
          const spec::Term& pattern = is_as ? written.arguments[0] : written;
          if (pattern.kind != spec::Term::Kind::kApply) continue;
          if (delegates) delegating_.insert(pattern.id);
          if (asks) asking_.insert(pattern.id);
          const bool converts = rule.body.size() == 1 && rule.body[0].kind == Kind::kEqual;
          for (size_t side = 0; converts && side < 2; ++side) {
            const spec::Term& result = rule.body[0].terms[side];
            if (result.kind == spec::Term::Kind::kApply)
              converted.emplace_back(pattern.id, result.id);
          }
        }
      }
    }
    for (const auto& [from, to] : converted) {
      if (asking_.contains(to)) asking_.insert(from);
    }
  }

  // A string, or a sort whose only constructor wraps one.
  bool IsName(spec::SortId sort) const {
    const auto is_string = [&](spec::SortId id) {
      return spec_.sorts[id].kind == spec::Sort::Kind::kString;
    };
    if (by_sort_[sort].size() != 1) return is_string(sort);
    const std::vector<spec::SortId>& arguments = by_sort_[sort][0].signature->arguments;
    return arguments.size() == 1 && is_string(arguments[0]);
  }

  // The constructor that leaves an optional part out.
  std::optional<Form> Absent(spec::SortId sort) const {
    if (by_sort_[sort].size() != 2) return std::nullopt;
    for (const Form& form : by_sort_[sort]) {
      if (form.signature->arguments.empty()) return form;
    }
    return std::nullopt;
  }

  bool IsNamed(const Form& form) const {
    const std::vector<spec::SortId>& arguments = form.signature->arguments;
    int names = 0;
    int qualifiers = 0;
    for (uint32_t index = 0; index < arguments.size(); ++index) {
      const spec::Sort& sort = spec_.sorts[arguments[index]];
      if (IsName(arguments[index])) {
        if (++names > 1 || !flow_.IsOnlyLookedUp(form.id, index)) return false;
      } else if (sort.kind == spec::Sort::Kind::kList) {
        // A list of its own kind makes it a call.
        if (sort.elements[0] == form.signature->result) return false;
      } else if (reference_sorts_.contains(arguments[index])) {
        if (names > 0 || ++qualifiers > 1) return false;
      } else if (!Absent(arguments[index])) {
        return false;
      }
    }
    return names == 1 && arguments.size() <= kMaxReferenceArguments;
  }

  bool WrapsReference(const Form& form) const {
    const std::vector<spec::SortId>& arguments = form.signature->arguments;
    return arguments.size() == 1 && arguments[0] != form.signature->result &&
           reference_sorts_.contains(arguments[0]);
  }

  // Spoofax names an injection of X into Y "X2Y".
  bool IsInjection(const Form& form) const {
    if (!WrapsReference(form) || Absent(form.signature->result)) return false;
    const std::string& name = spec_.constructors[form.id].name;
    return name.ends_with("2" + spec_.sorts[form.signature->result].name) ||
           delegating_.contains(form.id);
  }

  bool IsNameless(const Form& form) const {
    return reference_sorts_.contains(form.signature->result) && asking_.contains(form.id) &&
           (form.signature->arguments.empty() || WrapsReference(form));
  }

  void Choose(const Form& form) {
    Add(form);
    if (!IsName(form.signature->result)) reference_sorts_.insert(form.signature->result);
    for (const spec::SortId argument : form.signature->arguments) {
      if (IsName(argument) && !by_sort_[argument].empty()) Add(by_sort_[argument][0]);
      const std::optional<Form> absent = Absent(argument);
      if (absent && !reference_sorts_.contains(argument)) Add(*absent);
    }
  }

  void Add(const Form& form) {
    if (chosen_.insert(form.id).second) {
      derived_.references.push_back(spec_.constructors[form.id].name);
    }
  }

  const spec::Spec& spec_;
  NameFlow flow_;
  std::vector<std::vector<Form>> by_sort_;
  // The constructors that can occur in a program.
  std::vector<Form> syntax_;
  std::set<spec::ConstructorId> delegating_;
  std::set<spec::ConstructorId> asking_;
  std::set<spec::ConstructorId> chosen_;
  std::set<spec::SortId> reference_sorts_;
  DerivedConstructors derived_;
};

}  // namespace

DerivedConstructors DeriveConstructors(const spec::Spec& spec, spec::SortId program) {
  return Deriver(spec, program).Run();
}

}  // namespace refsynth
