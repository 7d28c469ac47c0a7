#ifndef REFSYNTH_ENGINE_SPEC_RULE_BUILDER_H_
#define REFSYNTH_ENGINE_SPEC_RULE_BUILDER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/spec/signature.h"
#include "engine/spec/sources.h"
#include "engine/spec/spec.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// Desugars one checked rule, or one lambda or `try` within it, into a Rule. Queries and lifted
// predicates are added to the spec on the way. Constraints are in rule_builder.cc, terms in
// rule_builder_terms.cc, and queries and lifting in rule_builder_queries.cc.
class RuleBuilder {
 public:
  // What the builders for one written rule share.
  struct Context {
    const syntax::Rule& rule;
    std::string_view module;
    Signature& signature;
    Spec& spec;
    Sources& sources;
    bool is_test = false;
  };

  static Rule BuildRule(const Context& context);
  // Adds the predicate for a test's constraint.
  static PredicateId BuildTest(const Context& context);

 private:
  // `level` counts the lambdas and `try`s around what is built.
  RuleBuilder(const Context& context, uint32_t level, Position at);

  void AddResult(const syntax::Term& written);
  void AddBlock(const syntax::Block& block);
  void Add(const syntax::Constraint& constraint);
  void AddEquality(const syntax::Term& left, const syntax::Term& right, Position at);
  void AddDeclareOccurrence(const syntax::Constraint& constraint);
  void AddComparison(Comparison comparison, Arithmetic left, Arithmetic right, Position at);
  std::optional<Message> BuildMessage(const syntax::Message& written);
  // The constraint gets the current message.
  Constraint& Emit(Constraint::Kind kind, uint32_t id, std::vector<Term> terms, Position at);

  // A term that computes becomes a variable, after the constraints that give it its value.
  Term Value(const syntax::Term& written);
  std::vector<Term> Values(std::span<const syntax::Term> terms);
  Term Pattern(const syntax::Term& written);
  // Builds the top of a constructor, list, tuple or literal, and its parts by `part`.
  Term Structure(const syntax::Term& term, Term (RuleBuilder::*part)(const syntax::Term&));
  Term PositionOf(const syntax::Term& position);
  Term Variable(uint32_t written_id);
  Term Tuple(std::vector<Term> elements);
  Arithmetic BuildArithmetic(const syntax::Term& term);
  // Makes `target` the value of `term`, without a variable in between where that is possible.
  void Assign(const syntax::Term& term, Term target, Position at);
  // Names the wildcards in a term that is about to be used twice.
  void NameWildcards(Term& term);

  void AddQuery(const syntax::Constraint& constraint);
  void AddLookup(LabelId relation, std::span<const syntax::Term> inputs_and_scope,
                 std::optional<Term> output, Position at);
  void AddTry(const syntax::Constraint& constraint);
  // These two append to `captures` what the lambda needs from this rule.
  Lambda BuildLambda(const syntax::Lambda& lambda, std::vector<Term>& captures);
  Lambda BuildEqualityFilter(Term value, Position at, std::vector<Term>& captures);
  // Puts the captured variables before the head, and gives them as terms of `outer`.
  std::vector<Term> CloseOver(RuleBuilder& outer, std::vector<SortId>& sorts);
  Lambda LiftLambda(Rule rule, std::vector<SortId> capture_sorts, Position at);
  PredicateId Lift(std::string_view what, Rule rule, std::vector<SortId> sorts, Position at);

  const Context& context_;
  uint32_t level_;
  Rule rule_;
  // By the written rule's variable ids.
  std::vector<std::optional<uint32_t>> numbers_;
  std::vector<uint32_t> captured_;
  // That of the written constraint being desugared, which the calls in its terms inherit.
  std::optional<Message> message_;
  bool in_message_ = false;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_RULE_BUILDER_H_
