#include "engine/refactor/rename_plan.h"

#include <algorithm>
#include <map>

#include "engine/binding/lock_taker.h"
#include "engine/binding/open_locks.h"
#include "engine/binding/relations.h"
#include "engine/repair/error_check.h"
#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

class RenamePlanner {
 public:
  RenamePlanner(const Workspace& workspace, const std::vector<Renaming>& renamings)
      : workspace_(workspace), renamings_(renamings), wording_(workspace) {}

  RenamePlan Run() {
    for (const Renaming& renaming : renamings_) Locate(renaming);
    if (!plan_.refusals.empty()) return std::move(plan_);
    // A use may be an alias, whose declaration's name then has to come into focus too.
    for (size_t names = 0; names != plan_.focus.size();) {
      names = plan_.focus.size();
      analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{.focus = &plan_.focus});
      for (const Site site : sites_) {
        const Target target = ReferenceAt(*analysis_, site).target;
        if (target.name) plan_.focus.insert(NameOfTarget(workspace_, target));
      }
    }
    plan_.locks = TakeLocks(*analysis_, &plan_.focus);
    const Relations relations(*analysis_, &plan_.focus);
    for (size_t index = 0; index < sites_.size(); ++index) {
      AddFamily(relations, sites_[index], renamings_[index].new_name);
    }
    ChangeNames();
    plan_.errors = ErrorsOf(*analysis_);
    return std::move(plan_);
  }

 private:
  void Locate(const Renaming& renaming) {
    const Span span = workspace_.FromFile({renaming.file, renaming.offset, renaming.offset});
    const std::optional<NodeId> name = workspace_.syntax(span.file).NameAround(span.start);
    if (!name) {
      throw Error(ErrorKind::kBadLock, "there is no name to rename here", workspace_.ToFile(span));
    }
    sites_.push_back({span.file, *name});
    plan_.focus.emplace(workspace_.NameAt(sites_.back()));
    plan_.focus.insert(renaming.new_name);
    const FrontEnd* front_end = workspace_.language().front_end.get();
    if (renaming.new_name.empty() || !IsValidUtf8(renaming.new_name) ||
        (front_end != nullptr && !front_end->IsName(renaming.new_name))) {
      plan_.refusals.push_back(Refusals::NoName(renaming.new_name));
    }
  }

  bool IsDeclaration(Span span) const {
    return std::ranges::binary_search(plan_.locks.declarations, span, {}, &DeclarationLock::token);
  }

  void AddFamily(const Relations& relations, Site site, const std::string& new_name) {
    const Span span = workspace_.SpanOf(site);
    const TermId token = analysis_->TermAt(site);
    Target declaration = ReferenceAt(*analysis_, site).target;
    if (!analysis_->bindings().IsReference(token) || !declaration.known()) {
      if (analysis_->Has(token, analysis_->properties().other)) {
        throw Error(ErrorKind::kBadLock, "this name is not of a kind that can be renamed",
                    workspace_.ToFile(span));
      }
      if (!IsDeclaration(span)) {
        return plan_.refusals.push_back(wording_.Unknown(span, analysis_->ErrorAt(token)));
      }
      declaration = {span};
    }
    if (NameOfTarget(workspace_, declaration) == new_name) return;
    for (const Target& member : relations.FamilyOf(declaration)) {
      if (!member.known()) return plan_.refusals.push_back(wording_.MayOverride(declaration));
      if (!member.name) return plan_.refusals.push_back(wording_.InLibrary(declaration, member));
      if (new_names_.try_emplace(*member.name, new_name).first->second != new_name) {
        throw Error(ErrorKind::kBadInput, "one declaration is given two new names",
                    workspace_.ToFile(span));
      }
    }
  }

  void ChangeNames() {
    std::map<Span, std::string> changed = new_names_;
    for (const UseLock& use : plan_.locks.uses) {
      if (use.kind != UseLock::Kind::kReference || use.target.empty()) continue;
      workspace_.budget().Step();
      const Target target =
          analysis_->TargetOf(analysis_->bindings().Of(analysis_->TokenAt(use.token)));
      const auto renamed = new_names_.find(target.name.value_or(Span{}));
      if (renamed != new_names_.end() &&
          NameOfTarget(workspace_, {use.token}) == NameOfTarget(workspace_, target)) {
        changed.emplace(use.token, renamed->second);
      }
    }
    for (const auto& [span, name] : changed) {
      if (auto refusal = ChangeName(workspace_, span, name, plan_.changes)) {
        plan_.refusals.push_back(*refusal);
      }
    }
  }

  const Workspace& workspace_;
  const std::vector<Renaming>& renamings_;
  Refusals wording_;
  RenamePlan plan_;
  std::vector<Site> sites_;
  std::unique_ptr<Analysis> analysis_;
  std::map<Span, std::string> new_names_;
};

}  // namespace

RenamePlan PlanRename(const Workspace& workspace, const std::vector<Renaming>& renamings) {
  return RenamePlanner(workspace, renamings).Run();
}

}  // namespace refsynth
