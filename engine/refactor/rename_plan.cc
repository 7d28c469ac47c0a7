#include "engine/refactor/rename_plan.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/repair/file_moves.h"
#include "engine/repair/repair.h"
#include "engine/solver/facts.h"
#include "engine/synthesis/survey.h"

namespace refsynth {
namespace {

class RenamePlanner {
 public:
  RenamePlanner(const Workspace& workspace, const std::vector<Renaming>& renamings)
      : workspace_(workspace),
        properties_(workspace.language().properties),
        renamings_(renamings),
        wording_(workspace) {}

  RenamePlan Run() {
    for (const Renaming& renaming : renamings_) Locate(renaming);
    if (!plan_.refusals.empty()) return std::move(plan_);
    // A use may be an alias, whose declaration's name then has to come into focus too.
    for (size_t names = 0; names != plan_.focus.size();) {
      names = plan_.focus.size();
      analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{.focus = &plan_.focus});
      for (const Site site : sites_) {
        const Target target = LockAt(workspace_, *analysis_, site).target;
        if (target.name) plan_.focus.insert(NameOfTarget(workspace_, target));
      }
    }
    const Relations& relations = plan_.relations.emplace(workspace_, *analysis_, &plan_.focus);
    CollectLocks();
    for (size_t index = 0; index < sites_.size(); ++index) {
      AddFamily(relations, sites_[index], renamings_[index].new_name);
    }
    ChangeNames();
    RefuseUnknown();
    plan_.unbound.insert(plan_.unbound.end(), others_.begin(), others_.end());
    MoveFiles();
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

  void CollectLocks() {
    std::vector<Site> unclassified;
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      for (const NodeId name : workspace_.syntax(file).NamesSpelled(plan_.focus)) {
        workspace_.budget().Step();
        const TermId token = analysis_->TermAt({file, name});
        Reference lock = LockAt(workspace_, *analysis_, {file, name});
        if (lock.target.known() && analysis_->bindings().IsReference(token)) {
          if (lock.target.name) declarations_.insert(*lock.target.name);
          plan_.locks.push_back({std::move(lock)});
        } else if (Has(token, properties_.other)) {
          LockQualified({file, name});
          if (!Has(token, properties_.soft)) others_.push_back(lock.name);
        } else if (Has(token, kHomeFact) && !analysis_->bindings().IsReference(token)) {
          declarations_.insert(lock.name);
        } else if (!Has(token, properties_.soft)) {
          unclassified.push_back({file, name});
        }
      }
    }
    for (const Site site : unclassified) {
      const Span span = workspace_.SpanOf(site);
      if (!declarations_.contains(span)) plan_.unbound.push_back(span);
    }
  }

  // A name that refers to nothing, such as a namespace's, can be captured too. That shows in the
  // first reference that it qualifies.
  void LockQualified(Site qualifier) {
    const Syntax& syntax = workspace_.syntax(qualifier.file);
    for (std::optional<NodeId> node = syntax.Parent(qualifier.node);
         node && syntax.RoleOf(*node) == Grammar::Role::kReference; node = syntax.Parent(*node)) {
      const Site last{qualifier.file, *node - 1};
      if (last.node == qualifier.node) continue;
      if (syntax.tree()[last.node].kind != NodeKind::kName) return;
      if (plan_.focus.contains(workspace_.NameAt(last))) return;  // It gets its own turn.
      Reference lock = LockAt(workspace_, *analysis_, last);
      if (lock.target.known()) return plan_.locks.push_back({std::move(lock)});
    }
  }

  void AddFamily(const Relations& relations, Site site, const std::string& new_name) {
    const Span span = workspace_.SpanOf(site);
    const TermId token = analysis_->TermAt(site);
    Target declaration = LockAt(workspace_, *analysis_, site).target;
    if (!analysis_->bindings().IsReference(token) || !declaration.known()) {
      if (!declarations_.contains(span)) return RefuseNonDeclaration(span, token);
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

  void RefuseNonDeclaration(Span span, TermId token) {
    if (Has(token, properties_.other)) {
      throw Error(ErrorKind::kBadLock, "this name is not of a kind that can be renamed",
                  workspace_.ToFile(span));
    }
    plan_.refusals.push_back(wording_.Unknown(span, analysis_->ErrorAt(token)));
  }

  void ChangeNames() {
    std::map<Span, std::string> changed = new_names_;
    for (const OpenLock& lock : plan_.locks) {
      const Reference& use = lock.reference;
      const auto renamed = new_names_.find(use.target.name.value_or(Span{}));
      if (renamed == new_names_.end()) continue;
      if (NameOfTarget(workspace_, {use.name}) == NameOfTarget(workspace_, use.target)) {
        changed.emplace(use.name, renamed->second);
      }
    }
    for (const auto& [span, name] : changed) {
      if (auto refusal = ChangeName(workspace_, span, name, plan_.changes)) {
        plan_.refusals.push_back(*refusal);
      }
    }
  }

  // An unknown reference might have meant the declaration, or come to mean it. It cannot if the
  // declaration is local to another file. Where the spec says that it finds nothing, it cannot have
  // meant a local declaration either, and the final check sees whether it comes to mean any.
  void RefuseUnknown() {
    if (plan_.unbound.empty()) return;
    const QualifiableScopes scopes(analysis_->solver());
    for (const auto& [declaration, new_name] : new_names_) {
      const Identity identity = analysis_->IdentityOf({declaration});
      const bool is_local =
          !scopes.IsQualifiable(identity) && !Has(identity, properties_.duplicate);
      const std::string old_name = NameOfTarget(workspace_, {declaration});
      for (const Span span : plan_.unbound) {
        const std::string name = NameOfTarget(workspace_, {span});
        if ((name != old_name && name != new_name) || (is_local && span.file != declaration.file)) {
          continue;
        }
        const auto error = analysis_->ErrorAt(analysis_->IdentityOf({span}));
        if (error && (is_local || name == new_name)) continue;
        plan_.refusals.push_back(wording_.Unknown(span, error));
        if (plan_.refusals.size() > kMaxUnknown) return;
      }
    }
  }

  void MoveFiles() {
    std::vector<NameChange> changes;
    for (const auto& [declaration, new_name] : new_names_) {
      changes.push_back({declaration, NameOfTarget(workspace_, {declaration}), new_name});
    }
    plan_.moves = PlanFileMoves(workspace_, *analysis_, changes, plan_.refusals);
  }

  bool Has(TermId token, uint32_t fact) const { return analysis_->Property(token, fact) != 0; }

  // More than are ever shown.
  static constexpr size_t kMaxUnknown = 100;

  const Workspace& workspace_;
  const PropertyIds& properties_;
  const std::vector<Renaming>& renamings_;
  Refusals wording_;
  RenamePlan plan_;
  std::vector<Site> sites_;
  std::unique_ptr<Analysis> analysis_;
  std::set<Span> declarations_;
  std::vector<Span> others_;
  std::map<Span, std::string> new_names_;
};

}  // namespace

RenamePlan PlanRename(const Workspace& workspace, const std::vector<Renaming>& renamings) {
  return RenamePlanner(workspace, renamings).Run();
}

}  // namespace refsynth
