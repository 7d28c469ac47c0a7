#include "engine/review/review.h"

#include <algorithm>
#include <map>

#include "engine/binding/instances.h"
#include "engine/binding/missing.h"
#include "engine/repair/dispatch_check.h"
#include "engine/repair/error_check.h"
#include "engine/repair/file_moves.h"
#include "engine/repair/refusals.h"
#include "engine/repair/retargeting.h"
#include "engine/repair/unknown_check.h"
#include "engine/review/acceptance.h"
#include "engine/review/causes.h"
#include "engine/review/intent.h"
#include "engine/review/wording.h"

namespace refsynth {
namespace {

class Reviewer {
 public:
  explicit Reviewer(Comparison& comparison)
      : comparison_(comparison),
        analysis_(comparison.analysis),
        workspace_(comparison.workspace),
        judge_(comparison.judge) {}

  Review Run() && {
    ChooseCopies(judge_);
    FollowCounterparts(judge_);
    for (const LockJudge::Broken& broken : judge_.FindBroken()) ReviewBroken(broken);
    ReviewUnknown();
    for (const Refusal& refusal : RefuseChangedDispatch(judge_)) ReviewDispatch(refusal);
    for (const Refusal& refusal : RefuseNewErrors(analysis_, comparison_.ledger))
      ReviewError(refusal);
    for (const Refusal& refusal : RefuseNewClashes(analysis_, comparison_.ledger, nullptr))
      ReviewError(refusal);
    ReviewFileNames();
    for (auto& [place, suspicion] : suspicions_) {
      if (HasSuspectQualifier(place)) suspicion.weight = Suspicion::Weight::kConsequence;
      if (IsAccepted(workspace_, place) ||
          IsAccepted(
              workspace_,
              workspace_.AfterEdits(workspace_.FromFile(suspicion.finding.edit)).value_or(place))) {
        review_.Dismiss(suspicion);
        ++review_.accepted;
      } else {
        review_.suspicions.push_back(suspicion);
      }
    }
    review_.checked = comparison_.ledger.uses().size() + comparison_.ledger.unknown_uses().size();
    return std::move(review_);
  }

 private:
  // One place has one finding, which is the first.
  Suspicion& Add(Span place, Finding finding, const Cause& cause,
                 Suspicion::Weight weight = Suspicion::Weight::kCause) {
    finding.place = workspace_.ToFile(place);
    finding.edit = workspace_.ToFile(workspace_.AfterEdits(cause.edit).value_or(place));
    finding.cause = cause.what;
    return suspicions_.try_emplace(place, Suspicion{std::move(finding), weight}).first->second;
  }

  void ReviewBroken(const LockJudge::Broken& broken) {
    const OpenLock& lock = *broken.lock;
    const TermId token = analysis_.TokenAt(lock.name);
    const bool has_error = analysis_.ErrorAt(token).has_value();
    const bool is_soft = analysis_.Has(token, comparison_.properties.soft);
    const bool is_unknown =
        broken.fault == LockJudge::Fault::kTarget && !has_error && judge_.ActualTarget(lock) == 0;
    for (const Target& target : {lock.target, analysis_.TargetOf(judge_.ActualTarget(lock))}) {
      if (target.name && workspace_.IsAsleep(target.name->file))
        review_.needed_files.insert(target.name->file);
    }
    const bool is_intended = IsIntended(comparison_, broken);
    const std::optional<Cause> cause =
        is_intended ? std::nullopt : CauseOfBroken(comparison_, lock);
    const bool is_meant =
        is_intended || (!cause && !has_error && broken.fault == LockJudge::Fault::kTarget);
    const bool is_unseen = is_unknown && !is_soft && !comparison_.IsRenamed(lock.target) &&
                           (is_meant || MayLackSomething(lock.name));
    // A link is worth a word only if it can be mended.
    const bool is_dead_link = is_soft && !HasNewPlace(lock);
    if (is_meant || is_unseen || is_dead_link) {
      review_.unseen += is_unseen ? 1 : 0;
      review_.released.insert(lock.index.value_or(0));
      return;
    }
    const bool follows =
        is_unknown || (broken.fault == LockJudge::Fault::kError && !has_error) || !cause;
    Add(lock.name, DescribeBroken(comparison_, broken),
        cause ? *cause : CauseAt(comparison_, lock.name, lock.target, {}),
        is_soft   ? Suspicion::Weight::kSlight
        : follows ? Suspicion::Weight::kConsequence
                  : Suspicion::Weight::kCause)
        .locks.push_back(lock.index.value_or(0));
  }

  bool HasNewPlace(const OpenLock& lock) {
    return lock.target.known() &&
           (comparison_.IsRenamed(lock.target) || comparison_.HasMoved(lock) ||
            judge_.hierarchy().HasMoved(analysis_.IdentityOf(lock.target)) ||
            std::ranges::any_of(judge_.hosts().Around(lock.name),
                                [this](TermId host) { return judge_.hierarchy().HasMoved(host); }));
  }

  bool MayLackSomething(Span name) {
    const auto [entry, is_new] = files_that_lack_.try_emplace(name.file);
    if (is_new) entry->second = !MissingBehind(analysis_, name).empty();
    return entry->second || comparison_.LacksSomething(analysis_.TokenAt(name));
  }

  // Whatever such a use meant, it was not a local that the edit has added.
  void ReviewUnknown() {
    for (const OpenLock& lock : comparison_.ledger.unknown_uses()) {
      ++review_.unseen;
      if (lock.locked->kind != UseLock::Kind::kReference || lock.locked->faulty) continue;
      const Target means = analysis_.TargetOf(judge_.ActualTarget(lock));
      if (!means.name || !comparison_.IsLocal(means) || comparison_.HasMoved(lock) ||
          !(comparison_.IsNew(*means.name) || comparison_.IsRenamed(means)) ||
          HidesKnowingly(comparison_, *means.name, {})) {
        continue;
      }
      Add(lock.name, DescribeCapturedUnknown(comparison_, lock.name, means),
          CauseAt(comparison_, lock.name, {}, means));
    }
    Spellings old_names;
    for (const Ledger::Entry& entry : comparison_.ledger.declarations()) {
      if (comparison_.ledger.IsRenamed(entry)) old_names.insert(entry.locked->spelling);
    }
    if (old_names.empty()) return;
    for (Refusal& refusal : RefuseAffectedUnknowns(judge_)) {
      const Span name = NameAt(refusal);
      if (old_names.contains(NameOfTarget(workspace_, {name})) && !IsAccepted(workspace_, name)) {
        review_.doubts.push_back(std::move(refusal));
      }
    }
  }

  // A method whose own declaration was edited, or whose class has dropped the supertype, is meant
  // to stop overriding.
  void ReviewDispatch(const Refusal& refusal) {
    const Span place = NameAt(refusal);
    const Target method = Current(refusal.target);
    const Target other = Current(refusal.culprit);
    bool is_meant = refusal.reason != Refusal::Reason::kOverrideChanged;
    if (!is_meant && !refusal.reference && !comparison_.IsRenamed(method) &&
        !comparison_.IsRenamed(other)) {
      Hierarchy& hierarchy = judge_.hierarchy();
      const TermId token = analysis_.TokenAt(place);
      const std::string owner = hierarchy.OwnerThen(comparison_.ledger.IdOf(other));
      const bool has_left_supertype =
          comparison_.properties.owner != kNoFact && !hierarchy.HasMoved(token) &&
          !hierarchy.HasMoved(analysis_.IdentityOf(other)) &&
          !hierarchy.AncestorsNow(hierarchy.OwnerNow(token)).contains(owner);
      is_meant = has_left_supertype ||
                 (comparison_.difference.HasNewHeader(workspace_.BeforeEdits(place)) &&
                  !hierarchy.HasMoved(token));
    }
    if (is_meant || (refusal.reference && HasGivenUp(analysis_.TokenAt(place), method)) ||
        HadUnknownHeader(other)) {
      review_.tolerated.insert(Review::KeyOf(refusal));
      return;
    }
    Add(place, DescribeRefusal(refusal), CauseAt(comparison_, place, method, other))
        .refusals.push_back(refusal);
  }

  // Then nothing is known of what it overrode.
  bool HadUnknownHeader(const Target& method) const {
    const std::optional<Site> site = method.name ? workspace_.FindName(*method.name) : std::nullopt;
    if (!site || comparison_.IsRenamed(method)) return false;
    const Syntax& syntax = workspace_.syntax(site->file);
    const NodeId whole = syntax.Parent(site->node).value_or(site->node + 1);
    const Range header{workspace_.SpanOf(*site).start, syntax.tree()[whole - 1].range.start};
    return std::ranges::any_of(comparison_.ledger.unknown_uses(), [&](const OpenLock& lock) {
      return lock.name.file == site->file && header.Contains(lock.name.range()) &&
             judge_.ActualTarget(lock) != 0;
    });
  }

  // Whether what the class ran is deleted, or lies in a supertype that the class no longer has.
  bool HasGivenUp(TermId type, const Target& ran) {
    Hierarchy& hierarchy = judge_.hierarchy();
    const std::string id = hierarchy.IdOf(type);
    const std::string name = NameOfTarget(workspace_, ran);
    const std::string owner = hierarchy.OwnerThen(comparison_.ledger.IdOf(ran));
    if (!owner.empty() && !hierarchy.HasMoved(analysis_.IdentityOf(ran)) &&
        !hierarchy.AncestorsNow(id).contains(owner)) {
      return true;
    }
    return std::ranges::any_of(comparison_.carried.deleted, [&](const auto& entry) {
      return entry.second.name == name && hierarchy.AncestorsThen(id).contains(entry.second.owner);
    });
  }

  void ReviewError(const Refusal& refusal) {
    const Span place = NameAt(refusal);
    if (const auto found = suspicions_.find(place); found != suspicions_.end()) {
      return found->second.refusals.push_back(refusal);
    }
    const TermId token = analysis_.TokenAt(place);
    const bool is_clash = refusal.reason == Refusal::Reason::kDuplicate;
    const bool lacks = comparison_.LacksSomething(token) && !IsOutOfReach(place);
    const bool is_old =
        std::ranges::any_of(comparison_.carried.errors, [&](const std::string& message) {
          return refusal.message.starts_with(message) && comparison_.IsEdited(place);
        });
    if (workspace_.IsAsleep(place.file) || lacks || is_old) {
      review_.tolerated.insert(Review::KeyOf(refusal));
      return;
    }
    if (!is_clash && comparison_.IsEdited(place) && !analysis_.IsDeclaration(token)) {
      if (!IsAccepted(workspace_, place)) review_.doubts.push_back(refusal);
      review_.tolerated.insert(Review::KeyOf(refusal));
      return;
    }
    Add(place, DescribeRefusal(refusal),
        CauseAt(comparison_, place, Current(refusal.target), Current(refusal.culprit)),
        is_clash ? Suspicion::Weight::kCause : Suspicion::Weight::kConsequence)
        .refusals.push_back(refusal);
  }

  // What a name fails to find is no missing library's if the program declares it, unless a
  // qualifier leads elsewhere.
  bool IsOutOfReach(Span name) {
    if (!analysis_.ErrorAt(analysis_.TokenAt(name))) return false;
    if (declared_.empty()) {
      for (const Ledger::Entry& entry : comparison_.ledger.declarations())
        declared_.insert(entry.locked->spelling);
    }
    if (!declared_.contains(NameOfTarget(workspace_, {name}))) return false;
    const Site site = workspace_.FindName(name).value_or(Site{});
    const Syntax& syntax = workspace_.syntax(site.file);
    const NodeId parent = syntax.Parent(site.node).value_or(site.node);
    for (NodeId node = syntax.tree().First(parent); node < site.node; ++node) {
      if (syntax.tree()[node].kind == NodeKind::kName &&
          !declared_.contains(syntax.tree().Text(node)) &&
          comparison_.LacksSomething(analysis_.TermAt({site.file, node}))) {
        return false;
      }
    }
    return true;
  }

  void ReviewFileNames() {
    std::vector<Refusal> refusals;
    for (const FileMove& move : PlanFileMoves(comparison_.ledger, analysis_, refusals)) {
      for (const Ledger::Entry& entry : comparison_.ledger.declarations()) {
        if (entry.name.file != move.file || !comparison_.ledger.IsRenamed(entry) ||
            !analysis_.Has(analysis_.TokenAt(entry.name), comparison_.properties.names_file)) {
          continue;
        }
        Add(entry.name, DescribeMisfiled(move.new_name), CauseAt(comparison_, entry.name, {}, {}),
            Suspicion::Weight::kSlight);
      }
    }
    for (const Refusal& refusal : refusals) {
      if (refusal.target.name) ReviewError(refusal);
    }
  }

  bool HasSuspectQualifier(Span name) const {
    const Site site = workspace_.FindName(name).value_or(Site{});
    const Syntax& syntax = workspace_.syntax(site.file);
    const NodeId parent = syntax.Parent(site.node).value_or(site.node);
    if (syntax.RoleOf(parent) == Grammar::Role::kNone) return false;
    const auto first =
        suspicions_.lower_bound({name.file, workspace_.SpanOf({site.file, parent}).start, 0});
    return first != suspicions_.end() && first->first < name;
  }

  // From a place in the files as they were sent.
  Target Current(Target target) const {
    if (target.name) target.name = workspace_.AfterEdits(workspace_.FromFile(*target.name));
    return target.name && !workspace_.FindName(*target.name) ? Target{} : target;
  }

  // The first name at or after the refusal's place.
  Span NameAt(const Refusal& refusal) const {
    const Span sent =
        workspace_.FromFile(refusal.reference.value_or(refusal.target.name.value_or(Span{})));
    const Span span = workspace_.AfterEdits(sent).value_or(sent);
    const std::vector<NodeId>& names = workspace_.syntax(span.file).names();
    const auto next = std::ranges::partition_point(names, [&](NodeId name) {
      return workspace_.tree(span.file)[name].range.start < span.start;
    });
    return names.empty()
               ? span
               : workspace_.SpanOf({span.file, next == names.end() ? names.back() : *next});
  }

  Comparison& comparison_;
  Analysis& analysis_;
  const Workspace& workspace_;
  LockJudge& judge_;
  std::map<Span, Suspicion> suspicions_;
  std::map<uint32_t, bool> files_that_lack_;
  Spellings declared_;
  Review review_;
};

}  // namespace

void Review::Dismiss(const Suspicion& suspicion) {
  released.insert(suspicion.locks.begin(), suspicion.locks.end());
  for (const Refusal& refusal : suspicion.refusals) tolerated.insert(KeyOf(refusal));
}

Review ReviewEdit(Comparison& comparison) { return Reviewer(comparison).Run(); }

}  // namespace refsynth
