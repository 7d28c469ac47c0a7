#include "engine/spec/term_checker.h"

#include <utility>

#include "engine/spec/bounds.h"
#include "engine/spec/records.h"

namespace refsynth::spec {

void TermChecker::Check(syntax::Term& term, Type expected, Use use) {
  using Kind = syntax::Term::Kind;
  switch (term.kind) {
    case Kind::kWildcard:
    case Kind::kNoPosition:
      return;
    case Kind::kVariable:
      return CheckVariable(term, expected, use);
    case Kind::kAs:
      if (use == Use::kMessage) sources_.AddError(term.name.at, "a message cannot hold an '@'");
      CheckVariable(term, expected, use);
      return Check(term.arguments[0], expected, use);
    case Kind::kInteger:
    case Kind::kOperator:
      Require(term, BuiltIn(Sort::Kind::kInt), expected);
      for (syntax::Term& operand : term.arguments) Check(operand, BuiltIn(Sort::Kind::kInt), use);
      return;
    case Kind::kString:
      Require(term, BuiltIn(Sort::Kind::kString), expected);
      return;
    case Kind::kConstructor:
    case Kind::kOccurrence:
      return CheckOperator(term, expected, use);
    case Kind::kTuple:
      return CheckTuple(term, expected, use);
    case Kind::kList:
    case Kind::kListWithTail:
      return CheckList(term, expected, use);
    case Kind::kAscription: {
      const SortId sort = signature_.ResolveSort(module_, *term.sort);
      Require(term, sort, expected);
      return Check(term.arguments[0], sort, use);
    }
    case Kind::kCall:
    case Kind::kLookup:
    case Kind::kNew:
    case Kind::kAstId:
    case Kind::kArithmetic:
      return CheckComputation(term, expected, use);
    case Kind::kField:
    case Kind::kFieldPath:
    case Kind::kOthers:
      return sources_.AddError(term.name.at, "only a record takes its arguments by name");
  }
}

void TermChecker::CheckVariable(syntax::Term& term, Type expected, Use use) {
  const bool declares = use == Use::kPattern || use == Use::kResult;
  const std::optional<uint32_t> found = FindVariable(term.name.text, declares ? first_in_head_ : 0);
  if (!found && !declares) {
    const std::string name(term.name.text);
    const bool constructor = name[0] <= 'Z' && signature_.HasConstant(module_, name);
    sources_.AddError(term.name.at, "variable " + Quoted(name) + " is not declared; " +
                                        (constructor ? "the constructor is written " + name + "()"
                                                     : "introduce it with {" + name + "}"));
  }
  // An undeclared variable is declared here, so that it is reported once.
  term.id = found ? *found : DeclareVariable(term.name);
  Require(term, types_[term.id], expected);
}

void TermChecker::CheckOperator(syntax::Term& term, Type expected, Use use) {
  const bool occurrence = term.kind == syntax::Term::Kind::kOccurrence;
  if (const auto* record = occurrence ? nullptr : signature_.FindRecord(module_, term.name.text)) {
    PutFieldsInOrder(term, *record, signature_, sources_);
  }
  std::span<syntax::Term> arguments = term.arguments;
  const Signature::Operator* found =
      occurrence ? signature_.ResolveNamespace(module_, term.name)
                 : signature_.ResolveConstructor(module_, term.name, arguments.size());
  if (found == nullptr) return CheckUnsorted(arguments, use);
  term.id = found->constructor;
  Require(term, found->result, expected);
  if (!occurrence)
    return CheckArguments("constructor", term.name, arguments, found->arguments, use);
  CheckArguments("namespace", term.name, arguments.first(arguments.size() - 1), found->arguments,
                 use);
  Check(arguments.back(), inference_.Fresh(), use);
}

void TermChecker::CheckTuple(syntax::Term& term, Type expected, Use use) {
  const std::vector<Type> types =
      Decompose(term, expected, Sort::Kind::kTuple, term.arguments.size());
  for (size_t index = 0; index < types.size(); ++index) {
    Check(term.arguments[index], types[index], use);
  }
}

void TermChecker::CheckList(syntax::Term& term, Type expected, Use use) {
  const Type element = Decompose(term, expected, Sort::Kind::kList, 1)[0];
  for (syntax::Term& argument : term.arguments) {
    const bool tail =
        term.kind == syntax::Term::Kind::kListWithTail && &argument == &term.arguments.back();
    if (!tail) {
      Check(argument, element, use);
    } else {
      const bool fits = inference_.KindOf(expected) == Sort::Kind::kList;
      Check(argument, fits ? expected : kUnknownSort, use);
    }
  }
}

std::vector<TermChecker::Type> TermChecker::Decompose(const syntax::Term& term, Type expected,
                                                      Sort::Kind kind, size_t count) {
  if (inference_.KindOf(expected) == kind && inference_.ElementsOf(expected).size() == count) {
    return inference_.ElementsOf(expected);
  }
  std::vector<Type> elements(count);
  for (Type& element : elements) element = inference_.Fresh();
  Require(term, inference_.Compound(kind, elements), expected);
  return elements;
}

void TermChecker::CheckComputation(syntax::Term& term, Type expected, Use use) {
  using Kind = syntax::Term::Kind;
  if (use == Use::kPattern || use == Use::kMessage) {
    sources_.AddError(term.name.at, std::string(use == Use::kPattern ? "a pattern" : "a message") +
                                        " cannot compute; use a variable and an equality");
  }
  SortId result = kUnknownSort;
  if (term.kind == Kind::kCall) {
    result = CheckCall(term.name, term.arguments, true, use, term.id);
  } else if (term.kind == Kind::kLookup) {
    result = CheckLookup(term.name, term.arguments, true, use, term.id);
  } else if (term.kind == Kind::kNew) {
    result = BuiltIn(Sort::Kind::kScope);
  } else if (term.kind == Kind::kArithmetic) {
    result = BuiltIn(Sort::Kind::kInt);
    Check(term.arguments[0], result, use);
  } else {
    result = BuiltIn(Sort::Kind::kAstId);
    if (term.arguments.size() != 1) {
      sources_.AddError(term.name.at, "as a term, 'astId' takes one argument");
    }
    for (syntax::Term& argument : term.arguments) Check(argument, inference_.Fresh(), use);
  }
  Require(term, result, expected);
}

SortId TermChecker::CheckCall(syntax::Name name, std::span<syntax::Term> arguments, bool as_term,
                              Use use, PredicateId& id) {
  const std::optional<PredicateId> found = signature_.ResolvePredicate(module_, name);
  if (!found || !signature_.HasParameters(*found) ||
      !FitsUse("predicate", name, spec_.predicates[*found].functional, as_term)) {
    CheckUnsorted(arguments, use);
    return kUnknownSort;
  }
  id = *found;
  const std::span<const SortId> sorts = spec_.predicates[id].parameters;
  CheckArguments("predicate", name, arguments, sorts.first(sorts.size() - (as_term ? 1 : 0)), use);
  return as_term ? sorts.back() : kUnknownSort;
}

SortId TermChecker::CheckLookup(syntax::Name name, std::span<syntax::Term> inputs_and_scope,
                                bool as_term, Use use, LabelId& id) {
  const std::optional<LabelId> found = signature_.ResolveRelation(module_, name);
  if (!found || !FitsUse("relation", name,
                         spec_.labels[*found].inputs < spec_.labels[*found].columns, as_term)) {
    CheckUnsorted(inputs_and_scope, use);
    return kUnknownSort;
  }
  id = *found;
  const std::span<const SortId> columns = signature_.Columns(id);
  CheckArguments("relation", name, inputs_and_scope.first(inputs_and_scope.size() - 1),
                 columns.first(spec_.labels[id].inputs), use);
  Check(inputs_and_scope.back(), BuiltIn(Sort::Kind::kScope), use);
  return as_term ? columns.back() : kUnknownSort;
}

bool TermChecker::FitsUse(std::string_view noun, syntax::Name name, bool functional, bool as_term) {
  if (functional == as_term) return true;
  sources_.AddError(name.at,
                    std::string(noun) + " " + Quoted(name.text) +
                        (functional ? " has a result, so it is a term and no constraint"
                                    : " has no result, so it is a constraint and no term"));
  return false;
}

void TermChecker::CheckArguments(std::string_view noun, syntax::Name name,
                                 std::span<syntax::Term> arguments, std::span<const SortId> sorts,
                                 Use use) {
  if (arguments.size() != sorts.size()) {
    sources_.AddError(name.at, std::string(noun) + " " + Quoted(name.text) + " takes " +
                                   Counted(sorts.size(), "argument") + ", not " +
                                   std::to_string(arguments.size()));
    return CheckUnsorted(arguments, use);
  }
  for (size_t index = 0; index < sorts.size(); ++index) Check(arguments[index], sorts[index], use);
}

void TermChecker::CheckUnsorted(std::span<syntax::Term> terms, Use use) {
  for (syntax::Term& term : terms) Check(term, kUnknownSort, use);
}

void TermChecker::Require(const syntax::Term& term, Type actual, Type expected) {
  if (inference_.Unify(actual, expected)) return;
  const bool variable = term.kind == syntax::Term::Kind::kVariable;
  const std::string subject = variable ? Quoted(term.name.text) : "this term";
  if (inference_.KindOf(actual) == Sort::Kind::kUnknown ||
      inference_.KindOf(expected) == Sort::Kind::kUnknown) {
    sources_.AddError(term.name.at, "the sort of " + subject + " would contain itself");
    return;
  }
  sources_.AddError(term.name.at, "expected sort " + inference_.Describe(expected) + ", but " +
                                      subject + " has sort " + inference_.Describe(actual));
}

std::optional<uint32_t> TermChecker::FindVariable(std::string_view name, size_t first) const {
  for (size_t index = visible_.size(); index-- > first;) {
    if (variables_[visible_[index]].name.text == name) return visible_[index];
  }
  return std::nullopt;
}

uint32_t TermChecker::DeclareVariable(syntax::Name name) {
  const auto id = static_cast<uint32_t>(variables_.size());
  if (id == kMaxRuleVariables) {
    sources_.AddError(name.at, "this rule has more than " + Counted(kMaxRuleVariables, "variable"));
  }
  if (FindVariable(name.text, 0)) {
    sources_.AddWarning(name.at, "variable " + Quoted(name.text) + " hides an outer one");
  }
  variables_.push_back({name, level_});
  types_.push_back(inference_.Fresh());
  if (id < kMaxRuleVariables) visible_.push_back(id);
  return id;
}

void TermChecker::DeclareExistentials(std::span<syntax::Term> variables) {
  const size_t first = visible_.size();
  for (syntax::Term& variable : variables) {
    if (variable.kind != syntax::Term::Kind::kVariable) continue;
    if (FindVariable(variable.name.text, first)) {
      sources_.AddError(variable.name.at,
                        "variable " + Quoted(variable.name.text) + " is declared twice");
    } else {
      variable.id = DeclareVariable(variable.name);
    }
  }
}

TermChecker::Scope TermChecker::EnterLevel() {
  const Scope outer = scope();
  first_in_head_ = visible_.size();
  ++level_;
  return outer;
}

void TermChecker::Restore(Scope scope) {
  visible_.resize(scope.visible);
  first_in_head_ = scope.first_in_head;
  level_ = scope.level;
}

std::vector<syntax::Variable> TermChecker::FinishRule() {
  for (size_t id = 0; id < variables_.size(); ++id) {
    const Sort::Kind kind = inference_.KindOf(types_[id]);
    variables_[id].sort = inference_.SortOf(types_[id]);
    variables_[id].needs_index =
        kind != Sort::Kind::kUnknown && kind != Sort::Kind::kScope && kind != Sort::Kind::kAstId;
  }
  Restore({});
  types_.clear();
  inference_.Clear();
  return std::exchange(variables_, {});
}

}  // namespace refsynth::spec
