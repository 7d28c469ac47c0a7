#include "engine/binding/shared_analysis.h"

#include <algorithm>
#include <iterator>

#include "engine/program/doubts.h"
#include "engine/program/parallel.h"
#include "engine/solver/facts.h"
#include "engine/term/profile.h"
#include "engine/term/supervisor.h"

namespace refsynth {
namespace {

// Each share repeats the declarations, in time and in memory.
constexpr size_t kMostShares = 4;
constexpr size_t kLeastNodesOfShare = 30'000;
// Neighbouring files need the same members, but one long run would be unlike the next in cost.
constexpr uint32_t kFilesInRun = 8;

size_t CountShares(const Workspace& workspace) {
  const Profile* profile = workspace.budget().profile();
  // Only such a spec promises that a check tells of no names but its own.
  if (!workspace.language().explicit_refs || (profile != nullptr && profile->counts_predicates))
    return 1;
  size_t nodes = 0;
  for (uint32_t file = 0; file < workspace.size(); ++file) nodes += workspace.tree(file).size();
  const size_t most =
      std::min({size_t{workspace.budget().limits().threads}, kMostShares,
                nodes / kLeastNodesOfShare, size_t{workspace.size() / kFilesInRun}});
  return std::max<size_t>(most, 1);
}

}  // namespace

// A budget counts the steps of one thread, so a helper has its own, which passes all else on.
class SharedAnalysis::Share final : public Supervisor {
 public:
  explicit Share(Budget& job) : job_(job), own_({.steps = job.limits().steps}) {
    own_.set_supervisor(this);
  }

  void Solve(const Workspace& workspace, std::function<bool(uint32_t)> owns, bool is_helper) {
    analysis_ = std::make_unique<Analysis>(
        workspace,
        Analysis::Options{.owns = std::move(owns), .budget = is_helper ? &own_ : nullptr});
  }
  Analysis& analysis() const { return *analysis_; }
  uint64_t own_steps() const { return own_.steps(); }

  void Poll(std::chrono::steady_clock::time_point /*now*/) override { job_.Poll(); }
  void CountRawMemory(int64_t bytes) override {
    bytes > 0 ? job_.Allocate(bytes) : job_.Free(-bytes);
    if (job_.supervisor() != nullptr) job_.supervisor()->CountRawMemory(bytes);
  }
  void RunHelper(const std::function<void()>& work) override { work(); }

 private:
  Budget& job_;
  Budget own_;
  std::unique_ptr<Analysis> analysis_;
};

SharedAnalysis::SharedAnalysis(const Workspace& workspace, bool is_whole) : workspace_(workspace) {
  Solve(is_whole ? 1 : CountShares(workspace));
  for (size_t share = 0; share < size() && size() > 1; ++share) {
    if (DependsOnOthers((*this)[share])) Solve(1);
  }
}

// What is left unsolved may have waited for another share's check. A clash makes the uses of its
// declaration faulty in every file, and so does an error that a check puts into another file.
bool SharedAnalysis::DependsOnOthers(const Analysis& share) const {
  const auto is_shared = [&](Address failure) {
    const Task task = share.solver().task(failure);
    const TermId position = Reporter(share.solver()).Position(task);
    const TermId token = position == 0 ? 0 : TokenOf(share.solver().terms(), position);
    const std::optional<Site> site = share.SiteOf(token);
    if (!site || !share.solver().terms().IsSourceToken(token)) return false;
    const Analysis& owner = OwnerOf(site->file);
    return share.Has(token, share.properties().duplicate) ||
           (&owner != &share && task.goal().is_error && !owner.ErrorAt(owner.TermAt(*site)));
  };
  return share.solver().unsolved() != 0 ||
         std::ranges::any_of(share.solver().failures(), is_shared);
}

SharedAnalysis::~SharedAnalysis() = default;

Analysis& SharedAnalysis::operator[](size_t share) const { return shares_[share]->analysis(); }

size_t SharedAnalysis::ShareOf(uint32_t file) const { return file / kFilesInRun % size(); }

void SharedAnalysis::Solve(size_t count) {
  Budget& budget = workspace_.budget();
  shares_.clear();
  while (size() < count) shares_.push_back(std::make_unique<Share>(budget));
  if (count == 1) return shares_[0]->Solve(workspace_, {}, false);
  const PhaseTimer timer(budget, Phase::kBodies);
  const auto solve = [this](size_t share) {
    shares_[share]->Solve(
        workspace_, [this, share](uint32_t file) { return ShareOf(file) == share; }, true);
  };
  ForEachInParallel(count, count, budget, solve, {});
  for (const std::unique_ptr<Share>& share : shares_) budget.AddSteps(share->own_steps());
}

void SharedAnalysis::ForEachFile(const std::function<void(const Analysis&, uint32_t)>& work) const {
  const auto read = [&](size_t share) {
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      if (ShareOf(file) == share) work((*this)[share], file);
    }
  };
  ForEachInParallel(size(), size(), workspace_.budget(), read, {});
}

std::vector<Diagnostic> SharedAnalysis::Diagnostics() const {
  std::vector<Diagnostic> diagnostics;
  for (size_t share = 0; share < size(); ++share) {
    std::ranges::move((*this)[share].Diagnostics(), std::back_inserter(diagnostics));
  }
  SortWithoutRepeats(diagnostics);
  std::erase_if(diagnostics, [this](const Diagnostic& diagnostic) {
    return diagnostic.span && workspace_.IsReadOnly(diagnostic.span->file);
  });
  std::ranges::move(DoubtsAbout(workspace_), std::back_inserter(diagnostics));
  std::ranges::stable_sort(diagnostics, {}, &Diagnostic::span);
  return diagnostics;
}

}  // namespace refsynth
