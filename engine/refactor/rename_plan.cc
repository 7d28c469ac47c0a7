#include "engine/refactor/rename_plan.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/binding/generated.h"
#include "engine/binding/lock_taker.h"
#include "engine/binding/open_locks.h"
#include "engine/binding/relations.h"
#include "engine/binding/subjects.h"
#include "engine/repair/error_check.h"
#include "engine/repair/pins.h"
#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

class RenamePlanner {
 public:
  RenamePlanner(Workspace& workspace, const std::vector<Renaming>& renamings)
      : workspace_(workspace), renamings_(renamings), wording_(workspace) {}

  RenamePlan Run() {
    for (const Renaming& renaming : renamings_) Locate(renaming);
    if (!plan_.refusals.empty()) return std::move(plan_);
    // A use may be an alias, and a declaration may have generated members. Their names have to come
    // into focus too.
    for (size_t names = 0; names != plan_.focus.size();) {
      names = plan_.focus.size();
      Solve();
      for (const Site site : sites_) {
        const Target target = ReferenceAt(*analysis_, site).target;
        if (target.name) plan_.focus.insert(NameOfTarget(workspace_, target));
      }
      if (names == plan_.focus.size()) FindFamilies();
    }
    if (!plan_.refusals.empty()) return std::move(plan_);
    FollowGeneratedNames();
    ChangeNames();
    plan_.errors = ErrorsOf(*analysis_);
    return std::move(plan_);
  }

 private:
  void Solve() {
    analysis_ = nullptr;
    workspace_.Wake(plan_.focus);
    workspace_.Parse();
    analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{.focus = &plan_.focus});
  }

  void Locate(const Renaming& renaming) {
    const Span span = workspace_.FromFile({renaming.file, renaming.offset, renaming.offset});
    workspace_.Parse(span.file);
    if (const std::optional<Error>& error = workspace_.WhyLeftOut(span.file)) throw Error(*error);
    const std::optional<NodeId> name = workspace_.syntax(span.file).NameAround(span.start);
    if (!name) {
      throw Error(ErrorKind::kBadLock, "there is no name to rename here", workspace_.ToFile(span));
    }
    sites_.push_back({span.file, *name});
    RequireName(workspace_, sites_.back(), renaming.old_name);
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

  void FindFamilies() {
    plan_.refusals.clear();
    plan_.locks = TakeLocks(*analysis_, &plan_.focus);
    // What is generated from a class and overrides something keeps its name.
    std::vector<Relations::Pair> pairs = Relations(*analysis_, &plan_.focus).overrides();
    std::erase_if(pairs, [this](const Relations::Pair& pair) {
      return IsClass(pair.first) || IsClass(pair.second);
    });
    const Relations relations(std::move(pairs));
    for (size_t index = 0; index < sites_.size(); ++index) {
      AddFamily(relations, sites_[index], renamings_[index].new_name);
    }
    for (const auto& [declaration, name] : new_names_) {
      for (const GeneratedMember& member : GeneratedFrom(*analysis_, declaration)) {
        plan_.focus.emplace(analysis_->solver().terms().Text(member.name));
      }
    }
  }

  bool IsClass(const Target& target) const {
    return target.name &&
           analysis_->Has(analysis_->TokenAt(*target.name), analysis_->properties().is_class);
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
        return plan_.refusals.push_back(wording_.Unknown(span, *analysis_));
      }
      declaration = {span};
    }
    if (analysis_->bindings().GeneratedTarget(token) != 0) {
      return plan_.refusals.push_back(
          wording_.Generated(NameOfTarget(workspace_, {span}), declaration));
    }
    const std::string old_name = NameOfTarget(workspace_, declaration);
    if (old_name == new_name) return;
    for (const Target& member : relations.FamilyOf(declaration)) {
      if (!member.known()) {
        return plan_.refusals.push_back(wording_.MayOverride(declaration, *analysis_));
      }
      if (!member.name) return plan_.refusals.push_back(wording_.InLibrary(declaration, member));
      if (auto refusal = RefuseIfPinned(*analysis_, *member.name)) {
        return plan_.refusals.push_back(*refusal);
      }
      if (NameOfTarget(workspace_, member) != old_name &&
          IsLinkedByGenerated(declaration, member)) {
        continue;
      }
      if (new_names_.try_emplace(*member.name, new_name).first->second != new_name) {
        throw Error(ErrorKind::kBadInput, "one declaration is given two new names",
                    workspace_.ToFile(span));
      }
    }
  }

  // For two of a family that have different names. A name follows from the one that it is generated
  // from, but not the other way round.
  bool IsLinkedByGenerated(const Target& declaration, const Target& member) {
    if (!declaration.name || !member.name) return false;
    if (!GeneratedFrom(*analysis_, *declaration.name).empty()) {
      like_generated_.insert(*member.name);
      return true;
    }
    if (GeneratedFrom(*analysis_, *member.name).empty()) return false;
    plan_.refusals.push_back(wording_.Generated(NameOfTarget(workspace_, declaration), member));
    return true;
  }

  void FollowGeneratedNames() {
    const std::map<std::string, std::string> generated =
        FindGeneratedRenamings(*analysis_, new_names_);
    for (const Span method : like_generated_) {
      const auto found = generated.find(NameOfTarget(workspace_, {method}));
      if (found != generated.end()) new_names_.insert({method, found->second});
    }
    const size_t names = plan_.focus.size();
    for (const auto& [old_name, new_name] : generated) plan_.focus.insert(new_name);
    for (const std::string& name : FindComingAndGoing(*analysis_, new_names_)) {
      plan_.focus.insert(name);
    }
    if (names == plan_.focus.size()) return;
    Solve();
    plan_.locks = TakeLocks(*analysis_, &plan_.focus);
  }

  void ChangeNames() {
    std::map<Span, std::string> changed = new_names_;
    for (const UseLock& use : plan_.locks.uses) {
      if (use.kind != UseLock::Kind::kReference || use.target.empty()) continue;
      workspace_.budget().Step();
      const Site site = workspace_.FindName(use.token).value_or(Site{});
      // The repair gives these their names.
      if (analysis_->bindings().GeneratedTarget(analysis_->TermAt(site)) != 0) continue;
      const Target target = analysis_->TargetOf(analysis_->ChosenTarget(site));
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

  Workspace& workspace_;
  const std::vector<Renaming>& renamings_;
  Refusals wording_;
  RenamePlan plan_;
  std::vector<Site> sites_;
  std::unique_ptr<Analysis> analysis_;
  std::map<Span, std::string> new_names_;
  // The methods that a generated member overrides, and the rest of their families.
  std::set<Span> like_generated_;
};

}  // namespace

RenamePlan PlanRename(Workspace& workspace, const std::vector<Renaming>& renamings) {
  return RenamePlanner(workspace, renamings).Run();
}

}  // namespace refsynth
