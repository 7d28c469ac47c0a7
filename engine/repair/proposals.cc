#include "engine/repair/proposals.h"

#include <algorithm>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "engine/solver/facts.h"
#include "engine/solver/reports.h"

namespace refsynth {
namespace {

// A second try may take a qualifier's cast and the arguments' in turn. More means that they do not
// help.
constexpr uint8_t kMaxProposals = 2;

// The values of the token's `use` property, oldest first. None if the target is gone.
std::vector<TermId> UsesOf(Analysis& analysis, const OpenLock& lock) {
  std::vector<TermId> uses;
  if (analysis.IdentityOf(lock.target) == 0) return uses;
  ForEachFact(analysis.solver().terms(), analysis.TokenAt(lock.name), analysis.properties().use,
              [&](TermId use) { uses.insert(uses.begin(), use); });
  return uses;
}

struct Offer {
  Proposals edits;
  // Around all the nodes that it replaces.
  Span extent;
  Span token;
};

// Asks the spec about a use, and forgets the answer when it ends.
class Question {
 public:
  Question(Analysis& analysis, const OpenLock& lock, TermId use)
      : solver_(analysis.solver()),
        mark_(solver_.NewMark()),
        target_(analysis.IdentityOf(lock.target)) {
    // A library's declaration has no properties.
    const TermId about = analysis.Property(target_, analysis.properties().about);
    const TermId none = solver_.code().nil;
    arguments_ = {use, analysis.TokenAt(lock.name),
                  about == 0 ? none : solver_.terms().NewApply(spec::kCons, {about, none})};
  }
  Question(const Question&) = delete;
  Question& operator=(const Question&) = delete;
  ~Question() { solver_.Undo(mark_); }

  // The list of edits. Without an instance, the spec gets the token's own index.
  TermId Edits(spec::PredicateId predicate, Identity instance) {
    arguments_.push_back(IndexOf(target_));
    arguments_.push_back(IndexOf(instance != 0 ? instance : arguments_[1]));
    arguments_.push_back(solver_.terms().NewVariable());
    solver_.Ask(predicate, arguments_);
    return solver_.terms().Deref(arguments_.back());
  }

  std::string FirstMessage(spec::PredicateId predicate) {
    solver_.Ask(predicate, arguments_);
    if (solver_.failures().size() == mark_.failures) return "";
    return Reporter(solver_).Failure(solver_.failures()[mark_.failures]).message;
  }

 private:
  TermId IndexOf(Identity node) { return solver_.terms().NewAtom(TermKind::kAstId, node); }

  Solver& solver_;
  Solver::Mark mark_;
  Identity target_;
  std::vector<TermId> arguments_;
};

// Turns one lock's edits into replacements. An edit is a node of the program and the term to write
// in its place, whose leaves are read from left to right: a string of the spec is text, a node
// inside the replaced one keeps its text, and any other name is a declaration's.
class EditWriter {
 public:
  EditWriter(const Analysis& analysis, Span token)
      : analysis_(analysis), terms_(analysis.solver().terms()), token_(token), file_(token.file) {}

  std::optional<Offer> Write(TermId edits) && {
    for (; terms_.Arity(edits) == 2; edits = terms_.Argument(edits, 1)) {
      const TermId edit = terms_.Argument(edits, 0);
      if (terms_.Arity(edit) != 2 ||
          !WriteEdit(terms_.Argument(edit, 0), terms_.Argument(edit, 1))) {
        return std::nullopt;
      }
    }
    if (result_.changes.empty()) return std::nullopt;
    return Offer{std::move(result_), {file_, extent_.start, extent_.end}, token_};
  }

 private:
  std::optional<Range> RangeOf(TermId term) const {
    const std::optional<Site> site = analysis_.SiteOf(term);
    if (!site || site->file != file_) return std::nullopt;
    return analysis_.workspace().SpanOf(*site).range();
  }

  bool WriteEdit(TermId node, TermId text) {
    const Range whole = RangeOf(node).value_or(Range{});
    extent_ = {std::min(extent_.start, whole.start), std::max(extent_.end, whole.end)};
    gap_start_ = whole.start;
    for (std::vector<TermId> pending = {text}; !pending.empty() && !whole.empty();) {
      const TermId term = pending.back();
      pending.pop_back();
      if (const std::optional<Range> kept = RangeOf(term); kept && whole.Contains(*kept)) {
        if (!CloseGap(kept->start)) return false;
        gap_start_ = kept->end;
      } else if (terms_.IsString(term)) {
        AddString(term);
      } else if (!terms_.IsApply(term)) {
        return false;
      } else {
        for (uint32_t index = terms_.Arity(term); index-- > 0;)
          pending.push_back(terms_.Argument(term, index));
      }
    }
    return !whole.empty() && CloseGap(whole.end);
  }

  void AddString(TermId string) {
    const auto start = static_cast<uint32_t>(text_.size());
    text_ += terms_.Text(string);
    if (const Identity declaration = analysis_.NameIn(string)) {
      names_.push_back(
          {{}, {start, static_cast<uint32_t>(text_.size())}, analysis_.TargetOf(declaration)});
    }
  }

  bool CloseGap(uint32_t end) {
    const Workspace& workspace = analysis_.workspace();
    if (end < gap_start_ || !workspace.CanEncode(file_, text_)) return false;
    for (Proposals::Name& name : std::exchange(names_, {})) {
      const std::string written = text_.substr(name.range.start, name.range.end - name.range.start);
      if (!workspace.language().front_end->IsName(written)) return false;
      name.replaced = {file_, gap_start_, end};
      result_.names.push_back(std::move(name));
    }
    if (end > gap_start_ || !text_.empty()) {
      result_.changes[file_].push_back({{gap_start_, end}, std::exchange(text_, {})});
    }
    return true;
  }

  const Analysis& analysis_;
  const Terms& terms_;
  Span token_;
  uint32_t file_;
  Range extent_{UINT32_MAX, 0};
  Proposals result_;
  // Where the text that is being replaced starts, and what is to stand there.
  uint32_t gap_start_ = 0;
  std::string text_;
  std::vector<Proposals::Name> names_;
};

std::optional<Offer> OfferFor(const OpenLock& lock, spec::PredicateId predicate, LockJudge& judge) {
  Analysis& analysis = judge.analysis();
  const std::optional<Target> instance = judge.DemandOf(lock).instance;
  if (analysis.workspace().program().files[lock.name.file].is_aterm ||
      lock.proposals >= kMaxProposals || (instance && !instance->known())) {
    return std::nullopt;
  }
  for (const TermId use : UsesOf(analysis, lock)) {
    Question question(analysis, lock, use);
    const TermId edits = question.Edits(predicate, instance ? analysis.IdentityOf(*instance) : 0);
    if (std::optional<Offer> offer = EditWriter(analysis, lock.name).Write(edits)) return offer;
  }
  return std::nullopt;
}

}  // namespace

Proposals Propose(LockJudge& judge, const std::vector<LockJudge::Broken>& broken) {
  const auto predicate = judge.analysis().workspace().language().entry_points.proposal;
  if (!predicate) return {};
  std::vector<Offer> offers;
  for (const auto& [lock, fault] : broken) {
    if (auto offer = OfferFor(*lock, *predicate, judge)) offers.push_back(std::move(*offer));
  }
  // An inner one goes first, and may make the one around it needless.
  std::ranges::stable_sort(offers, {}, [](const Offer& offer) {
    return std::tuple(offer.extent.file, offer.extent.end, ~offer.extent.start);
  });
  Proposals all;
  std::set<Span> edited;
  std::optional<Span> last;
  for (auto& [edits, extent, token] : offers) {
    if (last && last->file == extent.file && extent.start <= last->end) continue;
    last = extent;
    std::ranges::move(edits.changes[token.file], std::back_inserter(all.changes[token.file]));
    std::ranges::move(edits.names, std::back_inserter(all.names));
    edited.insert(token);
  }
  for (OpenLock& lock : judge.ledger().uses()) lock.proposals += edited.contains(lock.name) ? 1 : 0;
  return all;
}

std::string Explain(Analysis& analysis, const OpenLock& lock) {
  const auto predicate = analysis.workspace().language().entry_points.explanation;
  if (!predicate) return "";
  for (const TermId use : UsesOf(analysis, lock)) {
    std::string message = Question(analysis, lock, use).FirstMessage(*predicate);
    if (!message.empty()) return message;
  }
  return "";
}

}  // namespace refsynth
