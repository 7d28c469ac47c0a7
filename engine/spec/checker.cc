#include "engine/spec/checker.h"

#include <span>
#include <utility>

#include "engine/spec/paths.h"
#include "engine/spec/term_checker.h"

namespace refsynth::spec {
namespace {

class RuleChecker {
 public:
  RuleChecker(ModuleId module, Signature& signature, PathResolver& paths, Spec& spec,
              Sources& sources)
      : module_(module),
        signature_(signature),
        paths_(paths),
        spec_(spec),
        sources_(sources),
        terms_(module, signature, spec, sources) {}

  void CheckRule(syntax::Rule& rule) {
    const Predicate* predicate = ResolveHead(rule);
    const size_t inputs = rule.inputs.size();
    const auto sort = [&](size_t index) {
      return predicate == nullptr ? kUnknownSort : predicate->parameters[index];
    };
    for (size_t index = 0; index < inputs; ++index) {
      terms_.Check(rule.inputs[index], sort(index), Use::kPattern);
    }
    if (rule.result) terms_.Check(*rule.result, sort(inputs), Use::kResult);
    CheckBody(rule);
  }

  void CheckBody(syntax::Rule& rule) {
    CheckBlock(rule.body);
    rule.variables = terms_.FinishRule();
  }

 private:
  using Kind = syntax::Constraint::Kind;
  using Type = Inference::Type;
  using Use = TermChecker::Use;

  // Null if the head does not fit a predicate.
  const Predicate* ResolveHead(syntax::Rule& rule) {
    const std::optional<PredicateId> id = signature_.ResolvePredicate(module_, rule.name);
    if (!id) return nullptr;
    rule.predicate = *id;
    const Predicate& predicate = spec_.predicates[*id];
    const size_t inputs = predicate.parameters.size() - (predicate.functional ? 1 : 0);
    std::string fault;
    if (signature_.IsMaps(*id)) {
      fault = " is defined by 'maps' and cannot have rules";
    } else if (predicate.functional != rule.result.has_value()) {
      fault = predicate.functional ? " has a result, so its rule needs '= ...' after the head"
                                   : " has no result";
    } else if (rule.inputs.size() != inputs) {
      fault =
          " takes " + Counted(inputs, "argument") + ", not " + std::to_string(rule.inputs.size());
    } else {
      return &predicate;
    }
    sources_.AddError(rule.name.at, "predicate " + Quoted(predicate.name) + fault);
    return nullptr;
  }

  void CheckBlock(syntax::Block& block) {
    const TermChecker::Scope outer = terms_.scope();
    for (syntax::Constraint& constraint : block) {
      CheckConstraint(constraint);
      if (constraint.message) CheckMessage(*constraint.message, constraint.kind);
    }
    terms_.Restore(outer);
  }

  void CheckConstraint(syntax::Constraint& constraint) {
    std::vector<syntax::Term>& terms = constraint.terms;
    switch (constraint.kind) {
      case Kind::kFalse:
      case Kind::kWith:
        return;
      case Kind::kExists:
        return terms_.DeclareExistentials(terms);
      case Kind::kGroup:
        return CheckBlock(constraint.body);
      case Kind::kTry: {
        const TermChecker::Scope outer = terms_.EnterLevel();
        CheckBlock(constraint.body);
        return terms_.Restore(outer);
      }
      case Kind::kCall:
        terms_.CheckCall(constraint.name, terms, false, Use::kValue, constraint.id);
        return;
      case Kind::kEqual:
      case Kind::kUnequal:
        return CheckAll(terms, terms_.inference().Fresh());
      case Kind::kCompare:
        return CheckAll(terms, BuiltIn(Sort::Kind::kInt));
      case Kind::kEdge:
        constraint.id = signature_.ResolveLabel(module_, constraint.name).value_or(0);
        [[fallthrough]];
      case Kind::kNew:
        return CheckAll(terms, BuiltIn(Sort::Kind::kScope));
      case Kind::kDeclare:
        return CheckDeclare(constraint);
      case Kind::kDeclareOccurrence:
        return CheckDeclareOccurrence(constraint);
      case Kind::kLookup:
        terms_.CheckLookup(constraint.name, terms, false, Use::kValue, constraint.id);
        return;
      case Kind::kQuery:
        return CheckQuery(constraint);
      case Kind::kAstId:
        CheckAny(terms[0]);
        return terms_.Check(terms[1], BuiltIn(Sort::Kind::kAstId), Use::kValue);
      case Kind::kSetProperty:
      case Kind::kAddProperty:
        constraint.id = signature_.Property(constraint.name.text);
        CheckAny(terms[0]);
        return CheckAny(terms[1]);
    }
  }

  void CheckAll(std::vector<syntax::Term>& terms, Type type) {
    for (syntax::Term& term : terms) terms_.Check(term, type, Use::kValue);
  }

  void CheckAny(syntax::Term& term, Use use = Use::kValue) {
    terms_.Check(term, terms_.inference().Fresh(), use);
  }

  void CheckMessage(syntax::Message& message, Kind owner) {
    if (message.severity != Severity::kError && owner != Kind::kTry) {
      sources_.AddError(message.at,
                        "only 'try { ... }' can carry a warning or a note; wrap the constraint");
    }
    for (syntax::Term& term : message.terms) CheckAny(term, Use::kMessage);
    if (message.position) CheckAny(*message.position, Use::kMessage);
  }

  void CheckDeclare(syntax::Constraint& constraint) {
    const std::span<syntax::Term> columns(constraint.terms.data(), constraint.terms.size() - 1);
    if (const std::optional<LabelId> id = signature_.ResolveRelation(module_, constraint.name)) {
      constraint.id = *id;
      terms_.CheckArguments("relation", constraint.name, columns, signature_.Columns(*id),
                            Use::kValue);
    } else {
      terms_.CheckUnsorted(columns, Use::kValue);
    }
    terms_.Check(constraint.terms.back(), BuiltIn(Sort::Kind::kScope), Use::kValue);
  }

  void CheckDeclareOccurrence(syntax::Constraint& constraint) {
    terms_.Check(constraint.terms[0], BuiltIn(Sort::Kind::kScope), Use::kValue);
    CheckAny(constraint.terms[1]);
    for (syntax::Constraint& with : constraint.body) {
      SortId value = kUnknownSort;
      if (const std::optional<LabelId> id = signature_.ResolveRelation(module_, with.name)) {
        with.id = *id;
        const std::vector<SortId>& columns = signature_.Columns(*id);
        if (columns.size() == 2 && columns[0] == BuiltIn(Sort::Kind::kOccurrence)) {
          value = columns[1];
        } else {
          sources_.AddError(with.at, "relation " + Quoted(with.name.text) +
                                         " must have two columns, the first an occurrence");
        }
      }
      CheckAll(with.terms, value);
    }
  }

  void CheckQuery(syntax::Constraint& constraint) {
    syntax::Query& written = *constraint.query;
    Query query = paths_.Resolve(module_, written.paths);
    query.projection = written.projection;
    query.place = sources_.PlaceOf(constraint.at);
    SortTable& sorts = signature_.sorts();
    SortId datum = written.relation ? kUnknownSort : BuiltIn(Sort::Kind::kScope);
    SortId seen_by_lambdas = datum;
    if (written.relation) query.relation = signature_.ResolveRelation(module_, *written.relation);
    if (query.relation) {
      const std::span<const SortId> columns = signature_.Columns(*query.relation);
      datum = sorts.Tuple(columns);
      seen_by_lambdas = sorts.Tuple(columns.first(spec_.labels[*query.relation].inputs));
    }
    constraint.id = static_cast<QueryId>(spec_.queries.size());
    spec_.queries.push_back(std::move(query));

    for (syntax::Term& occurrence : written.policy_occurrences) CheckAny(occurrence);
    CheckLambda(written.filter, seen_by_lambdas, 1);
    CheckLambda(written.comparison, seen_by_lambdas, 2);
    terms_.Check(constraint.terms[0], BuiltIn(Sort::Kind::kScope), Use::kValue);
    SortId answer = datum;
    if (written.projection != Query::Projection::kDatum) {
      const bool path = written.projection == Query::Projection::kPathAndDatum;
      answer = sorts.Tuple({{BuiltIn(path ? Sort::Kind::kPath : Sort::Kind::kScope), datum}});
    }
    terms_.Check(constraint.terms[1], sorts.List(answer), Use::kValue);
  }

  void CheckLambda(syntax::Lambda& lambda, SortId datum, size_t arity) {
    using LambdaKind = syntax::Lambda::Kind;
    if (lambda.kind == LambdaKind::kTrue || lambda.kind == LambdaKind::kFalse) return;
    if (lambda.terms.size() != arity) {
      sources_.AddError(lambda.at,
                        arity == 1
                            ? "a filter has one pattern, a tuple if the relation has several inputs"
                            : "a comparison has two patterns: the nearer and the farther datum");
      datum = kUnknownSort;
    }
    if (lambda.kind != LambdaKind::kRule) return CheckAll(lambda.terms, datum);
    const TermChecker::Scope outer = terms_.EnterLevel();
    for (syntax::Term& pattern : lambda.terms) terms_.Check(pattern, datum, Use::kPattern);
    CheckBlock(lambda.body);
    terms_.Restore(outer);
  }

  SortId BuiltIn(Sort::Kind kind) { return signature_.sorts().BuiltIn(kind); }

  ModuleId module_;
  Signature& signature_;
  PathResolver& paths_;
  Spec& spec_;
  Sources& sources_;
  TermChecker terms_;
};

}  // namespace

void CheckRules(std::vector<Module>& modules, Signature& signature, Spec& spec, Sources& sources) {
  PathResolver paths(modules, signature, sources);
  for (ModuleId id = 0; id < modules.size(); ++id) {
    RuleChecker checker(id, signature, paths, spec, sources);
    syntax::Module& module = modules[id].syntax;
    if (module.test) checker.CheckBody(*module.test);
    for (syntax::Rule& rule : module.rules) checker.CheckRule(rule);
  }
}

}  // namespace refsynth::spec
