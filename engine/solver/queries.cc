// The solver's queries: when one may run, its lambdas, and the shape of its result.
#include <algorithm>

#include "absl/container/inlined_vector.h"
#include "engine/solver/facts.h"
#include "engine/solver/solver.h"

namespace refsynth {
namespace {

// A query's terms are its scope, its result and then the captures.
constexpr uint32_t kFirstCapture = 2;
// Up to this many answers are compared pairwise for repeats.
constexpr size_t kFewAnswers = 8;

using LambdaArguments = absl::InlinedVector<TermId, 8>;

// Equal terms hash alike. Only the first levels count, which tells most data apart.
uint64_t ShallowHash(const Terms& terms, TermId term, int depth) {
  if (terms.IsVariable(term) || terms.IsScope(term)) return term;
  if (!terms.IsApply(term)) return terms.Payload(term);
  uint64_t hash = terms.Constructor(term);
  for (uint32_t index = 0; depth > 0 && index < terms.Arity(term); ++index) {
    hash = hash * 1000003 + ShallowHash(terms, terms.Argument(term, index), depth - 1);
  }
  return hash;
}

}  // namespace

class Solver::QueryTests final : public DataTests {
 public:
  QueryTests(Solver& solver, const CompiledQuery& query, const TermId* terms)
      : solver_(solver), query_(query), captures_(terms + kFirstCapture) {}

  Verdict Accepts(TermId datum) override { return Test(query_.source->filter, captures_, {datum}); }

  Verdict Shadows(TermId nearer, TermId farther) override {
    return Test(query_.source->comparison, captures_ + query_.source->filter.captures,
                {nearer, farther});
  }

 private:
  Verdict Test(const spec::Lambda& lambda, const TermId* captures,
               std::initializer_list<TermId> data) {
    if (lambda.kind != spec::Lambda::Kind::kPredicate) {
      return lambda.kind == spec::Lambda::Kind::kTrue ? Verdict::kYes : Verdict::kNo;
    }
    LambdaArguments arguments(captures, captures + lambda.captures);
    for (const TermId datum : data) arguments.push_back(solver_.LambdaView(query_, datum));
    const CompiledPredicate& predicate = solver_.code_.predicates[lambda.predicate];
    const CompiledRule& rule = predicate.rules[0];
    // Most lambdas are patterns alone, and need no solver of their own.
    const Fit fit = solver_.MatchHead(rule, predicate.arity, arguments.data());
    if (fit == Fit::kClash) return Verdict::kNo;
    if (fit == Fit::kMatch && rule.first_goal == rule.end_goal) return Verdict::kYes;
    return solver_.Entails(lambda.predicate, arguments.data());
  }

  Solver& solver_;
  const CompiledQuery& query_;
  const TermId* captures_;
};

Verdict Solver::Query(const Goal& goal, const TermId* terms) {
  const CompiledQuery& query = code_.queries[goal.id];
  const spec::Query& source = *query.source;
  if (terms_.IsVariable(terms[0])) return WaitFor(terms[0]);
  if (!terms_.IsScope(terms[0])) return Verdict::kNo;
  for (uint32_t index = kFirstCapture; index < goal.term_count; ++index) {
    if (const TermId variable = unifier_.FindVariable(terms[index])) return WaitFor(variable);
  }
  TermId key = query.key_capture ? terms[kFirstCapture + *query.key_capture] : query.key_constant;
  if (key != 0) key = KeyLeaf(terms_, key, query.key_path);
  const std::span<const TermId> filter_terms(terms, kFirstCapture + source.filter.captures);
  if (probe_ != 0 && source.relation) ReportProbe(query, filter_terms, key);

  // A keyed fact needs the answers themselves.
  const std::optional<QueryTable::Key> tabled =
      options_.keyed_facts && goal.term_count > kFirstCapture
          ? std::nullopt
          : table_.KeyOf(goal.id, terms_, {terms, goal.term_count});
  if (const TermId result = tabled ? table_.Find(*tabled) : 0) {
    if (source.relation) NoteKeyed(query, filter_terms, key, answers_.size());
    return Equal(terms[1], result);
  }

  const uint64_t steps = budget_.steps();
  const Lookup lookup{query.automaton,
                      source.relation,
                      terms[0],
                      key,
                      source.comparison.kind == spec::Lambda::Kind::kTrue,
                      source.projection == spec::Query::Projection::kPathAndDatum,
                      query.shadows_by_first_leaf};
  QueryTests tests(*this, query, terms);
  const size_t first_answer = answers_.size();
  if (!resolver_.Resolve(lookup, tests, answers_, blockers_)) return Verdict::kWait;
  if (source.relation) NoteKeyed(query, filter_terms, key, first_answer);
  const TermId result = CollectAnswers(query, first_answer);
  answers_.resize(first_answer);
  if (tabled && !terms_.has_mark()) table_.Add(*tabled, result, budget_.steps() - steps);
  return Equal(terms[1], result);
}

void Solver::ReportProbe(const CompiledQuery& query, std::span<const TermId> terms, TermId key) {
  const auto is_probe = [this](TermId capture) { return KeyLeaf(terms_, capture, {}) == probe_; };
  if (key == probe_ || std::any_of(terms.begin() + kFirstCapture, terms.end(), is_probe)) {
    probe_listener_(query, terms, key == probe_);
  }
}

bool Solver::MayAccept(const CompiledQuery& query, std::span<const TermId> terms, TermId datum) {
  const spec::Lambda& filter = query.source->filter;
  LambdaArguments arguments(terms.begin() + kFirstCapture, terms.end());
  for (uint32_t index = 0; index < filter.captures; ++index) {
    const auto path = index == query.key_capture ? query.key_path : std::span<const uint32_t>();
    if (KeyLeaf(terms_, arguments[index], path) == probe_) arguments[index] = terms_.NewVariable();
  }
  arguments.push_back(LambdaView(query, datum));
  const CompiledPredicate& predicate = code_.predicates[filter.predicate];
  return MatchHead(predicate.rules[0], predicate.arity, arguments.data()) != Fit::kClash;
}

// Lambdas see only the inputs of a functional relation.
TermId Solver::LambdaView(const CompiledQuery& query, TermId datum) {
  if (!query.source->relation) return datum;
  const spec::Label& relation = code_.spec->labels[*query.source->relation];
  if (relation.inputs == relation.columns) return datum;
  if (relation.inputs == 1) return terms_.Argument(datum, 0);
  LambdaArguments inputs;
  for (uint32_t index = 0; index < relation.inputs; ++index) {
    inputs.push_back(terms_.Argument(datum, index));
  }
  return terms_.NewApply(query.inputs_tuple, inputs);
}

TermId Solver::CollectAnswers(const CompiledQuery& query, size_t first_answer) {
  using Projection = spec::Query::Projection;
  const Projection projection = query.source->projection;
  const std::span answers = std::span(answers_).subspan(first_answer);
  if (projection != Projection::kDatum) {
    for (Answer& answer : answers) {
      const TermId where = projection == Projection::kPathAndDatum ? answer.path : answer.scope;
      answer.datum = terms_.NewApply(spec::kUnit + 2, {where, answer.datum});
    }
  }
  if (projection != Projection::kPathAndDatum && answers.size() > 1) DropRepeats(answers);
  TermId list = code_.nil;
  for (size_t index = answers.size(); index-- > 0;) {
    if (answers[index].datum != 0)
      list = terms_.NewApply(spec::kCons, {answers[index].datum, list});
  }
  return list;
}

// Clears the datum of each answer that equals an earlier one.
void Solver::DropRepeats(std::span<Answer> answers) {
  const auto drop_if_equal = [this](TermId earlier, TermId& datum) {
    if (earlier != 0 && datum != 0 && unifier_.Compare(earlier, datum) == Fit::kMatch) datum = 0;
  };
  if (answers.size() <= kFewAnswers) {
    for (size_t later = 1; later < answers.size(); ++later) {
      for (const Answer& earlier : answers.first(later)) {
        drop_if_equal(earlier.datum, answers[later].datum);
      }
    }
    return;
  }
  // Each hash with its answer's index.
  std::vector<std::pair<uint64_t, size_t>> order;
  order.reserve(answers.size());
  for (const Answer& answer : answers)
    order.emplace_back(ShallowHash(terms_, terms_.Deref(answer.datum), 3), order.size());
  std::ranges::sort(order);
  for (size_t later = 1, first = 0; later < order.size(); ++later) {
    if (order[later].first != order[first].first) first = later;
    TermId& datum = answers[order[later].second].datum;
    for (size_t earlier = first; earlier < later && datum != 0; ++earlier)
      drop_if_equal(answers[order[earlier].second].datum, datum);
  }
}

// A filter that calls a predicate on a name has no key, so then the first name that it mentions is
// taken to be what it looks up.
void Solver::NoteKeyed(const CompiledQuery& query, std::span<const TermId> terms, TermId key,
                       size_t first_answer) {
  TermId name = key != 0 && terms_.IsSourceToken(key) ? key : 0;
  for (size_t at = kFirstCapture; options_.keyed_facts && name == 0 && at < terms.size(); ++at) {
    const TermId leaf = KeyLeaf(terms_, terms[at], {});
    if (terms_.IsSourceToken(leaf)) name = leaf;
  }
  if (name == 0) return;
  if (terms_.Has(name, header::kWatched)) touched_.push_back(name);
  if (!options_.keyed_facts) return;
  const std::vector<uint32_t>& path = code_.vocabulary.KeyPath(*query.source->relation);
  const auto note = [&](TermId token, TermId declared) {
    AddFact(terms_, token, kKeyedFact, declared);
    AddFact(terms_, token, kFoundInFact,
            terms_.NewAtom(TermKind::kInteger, *query.source->relation));
  };
  TermId whole = 0;
  for (size_t at = kFirstCapture; whole == 0 && at < terms.size(); ++at) {
    whole = CompoundNameAround(terms_, terms[at], name);
  }
  for (const Answer& answer : std::span(answers_).subspan(first_answer)) {
    TermId declared = name == key ? KeyLeaf(terms_, answer.datum, path) : 0;
    if (declared == 0) {
      ForEachLeaf(terms_, answer.datum, [&](TermId leaf) {
        if (declared == 0 && terms_.SameHead(name, leaf)) declared = leaf;
      });
    }
    if (declared == 0 || declared == name) continue;
    note(name, declared);
    const TermId other = whole == 0 ? 0 : CompoundNameAround(terms_, answer.datum, declared);
    for (uint32_t index = 1; other != 0 && index < terms_.Arity(other); ++index) {
      if (index < terms_.Arity(whole) &&
          terms_.SameHead(terms_.Argument(whole, index), terms_.Argument(other, index))) {
        note(terms_.Argument(whole, index), terms_.Argument(other, index));
      }
    }
  }
}

}  // namespace refsynth
