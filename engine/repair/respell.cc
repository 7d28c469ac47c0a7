#include "engine/repair/respell.h"

#include <algorithm>
#include <numeric>

#include "engine/synthesis/agenda.h"
#include "engine/synthesis/search.h"
#include "engine/term/profile.h"

namespace refsynth {
namespace {

constexpr uint32_t kMaxRepairNames = 32;
// For one form of one lock. An import's hole may have a whole file waiting for it.
constexpr uint64_t kRepairSteps = 20'000'000;

std::vector<Site> HolesOf(const std::vector<BrokenLock>& broken) {
  std::vector<Site> holes;
  holes.reserve(broken.size());
  for (const BrokenLock& lock : broken) holes.push_back(lock.site.hole());
  return holes;
}

// Any one name is tried for each `_`, but longer qualifiers are made of the target's owners alone.
// That keeps the search for a fully qualified name from wandering through a whole library.
uint32_t MaxFreeNames(const Form& form) {
  return 1 + std::count_if(form.begin(), form.end(),
                           [](const Piece& piece) { return piece.kind == Piece::Kind::kOpen; });
}

class Respeller {
 public:
  Respeller(const Workspace& workspace, const std::vector<BrokenLock>& broken)
      : workspace_(workspace),
        broken_(broken),
        analysis_(workspace, {HolesOf(broken), &only_holes_}),
        holes_(analysis_.solver(), analysis_.bindings(), workspace.language().grammar,
               Shapes::Choice::kPlain) {
    SymbolTable& symbols = holes_.solver.terms().symbols();
    for (const auto& [lock, demand, site] : broken) {
      analysis_.Declare(lock->target);
      for (const Target& member : demand.stand_ins) analysis_.Declare(member);
      const Site name = workspace.FindName(lock->name).value_or(Site{});
      holes_.all.push_back({.variable = analysis_.HoleAt(site.hole()),
                            .target = analysis_.IdentityOf(lock->target),
                            .names = {symbols.Intern(workspace.NameAt(name))}});
      for (const Target& member : demand.stand_ins) {
        holes_.all.back().stand_ins.push_back(analysis_.IdentityOf(member));
      }
    }
  }

  Changes Run() {
    std::vector<HoleId> open(broken_.size());
    std::iota(open.begin(), open.end(), 0);
    for (;;) {
      open = WorkThrough(holes_.solver, open, [this](HoleId hole) { return Mend(hole, true); });
      if (open.empty()) return std::move(changes_);
      // They wait for each other, or for something unknown. One has to go first.
      Mend(open.front(), false);
      open.erase(open.begin());
    }
  }

 private:
  std::optional<std::vector<Blocker>> Mend(HoleId hole, bool may_wait) {
    const RepairSite& site = broken_[hole].site;
    // An error elsewhere that filling the hole brings to light may have been there all along.
    for (const bool tolerant : {false, true}) {
      for (size_t index = 0; index <= site.options().size(); ++index) {
        const RepairSite::Option* option = index == 0 ? nullptr : &site.options()[index - 1];
        const Form form =
            option == nullptr ? site.ExistingForm(analysis_) : site.FormOf(*option, analysis_);
        Search search(holes_, hole, form,
                      {.stops_when_blocked = may_wait,
                       .tolerates_outer_errors = tolerant,
                       .max_free_names = MaxFreeNames(form),
                       .max_names = kMaxRepairNames,
                       .accepts = [&](TermId token) { return Accepts(hole, option, token); }});
        const Search::Stop stop =
            search.RunLevels(kRepairSteps, [&](const Spelling& spelling, auto) {
              return option == nullptr || Edit(hole, *option, spelling);
            });
        if (stop == Search::Stop::kBlocked) return search.blockers();
        if (stop != Search::Stop::kKept) continue;
        workspace_.Report("repair", ++mended_, broken_.size());
        return std::nullopt;
      }
    }
    holes_.solver.Fill(holes_.all[hole].variable, analysis_.TermAt(site.hole()));
    holes_.solver.Solve();
    return std::nullopt;
  }

  bool Accepts(HoleId hole, const RepairSite::Option* option, TermId token) const {
    if (!broken_[hole].demand.IsMetBy(analysis_, token)) return false;
    if (option == nullptr || option->rule == nullptr) return true;
    const std::vector<uint32_t>& required = option->rule->required();
    const auto is_set = [&](uint32_t property) { return analysis_.Property(token, property) != 0; };
    return std::all_of(required.begin(), required.end(), is_set);
  }

  bool Edit(HoleId hole, const RepairSite::Option& option, const Spelling& spelling) {
    const auto& [lock, demand, site] = broken_[hole];
    const auto edits = site.Edit(option, spelling, holes_, analysis_);
    if (!edits) return false;
    for (const Replacement& edit : *edits) changes_[lock->name.file].push_back(edit);
    return true;
  }

  const Workspace& workspace_;
  const std::vector<BrokenLock>& broken_;
  const Focus only_holes_;
  Analysis analysis_;
  Holes holes_;
  Changes changes_;
  uint64_t mended_ = 0;
};

}  // namespace

Changes Respell(const Workspace& workspace, const std::vector<BrokenLock>& broken) {
  const PhaseTimer timer(workspace.budget(), Phase::kSearch);
  return Respeller(workspace, broken).Run();
}

}  // namespace refsynth
