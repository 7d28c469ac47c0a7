#include "engine/refactor/references.h"

#include <algorithm>
#include <set>

#include "engine/binding/generated.h"
#include "engine/binding/namesakes.h"
#include "engine/binding/relations.h"
#include "engine/binding/subjects.h"
#include "engine/editing/editor.h"
#include "engine/program/doubts.h"

namespace refsynth {
namespace {

class UseFinder {
 public:
  UseFinder(Workspace& workspace, const Subject& subject)
      : workspace_(workspace), subject_(subject) {}

  Uses Run() && {
    workspace_.PutAllToSleep();
    if (subject_.symbol.empty()) workspace_.Parse(workspace_.FromFile({subject_.file}).file);
    focus_.insert(subject_.symbol.empty() ? std::string(workspace_.NameAt(Position()))
                                          : editor().NameIn(subject_.symbol));
    // An alias and a generated member have other names than the declaration.
    for (size_t names = 0; names != focus_.size();) {
      names = focus_.size();
      workspace_.Report("solve", 0, 1);
      analysis_ = nullptr;
      workspace_.Wake(focus_);
      workspace_.Parse();
      analysis_ = std::make_unique<Analysis>(workspace_, Analysis::Options{.focus = &focus_});
      FindDeclarations();
    }
    uses_.warnings = DoubtsAbout(workspace_);
    if (declarations_.empty()) {
      for (const Span span : editor().MentionsOf(*analysis_, subject_.symbol)) {
        uses_.references.push_back({workspace_.ToFile(span), {.symbol = subject_.symbol}});
      }
      return std::move(uses_);
    }
    Namesakes namesakes(*analysis_, &focus_);
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      for (const NodeId name : workspace_.syntax(file).NamesSpelled(focus_)) {
        Consider({file, name}, namesakes);
      }
    }
    std::ranges::sort(uses_.references, {}, &Reference::name);
    std::ranges::sort(uses_.unknown);
    return std::move(uses_);
  }

 private:
  const Editor& editor() const { return RequireEditor(workspace_, "a symbol"); }
  Site Position() const { return NameAtByte(workspace_, subject_); }

  void FindDeclarations() {
    declarations_.clear();
    const Relations relations(*analysis_, &focus_);
    for (const Target& found : subject_.symbol.empty()
                                   ? std::vector{DeclarationNamedBy(*analysis_, Position())}
                                   : editor().Find(workspace_, subject_.symbol, analysis_.get())) {
      const Identity own = analysis_->IdentityOf(found);
      Add(found);
      // A class has a family only through what is generated from it.
      if (analysis_->Has(own, analysis_->properties().is_class)) continue;
      for (const auto& [method, other] : relations.overrides()) {
        if (other == found) AddAll(relations.FamilyOf(method));
      }
      AddAll(relations.FamilyOf(found));
    }
  }

  void AddAll(const std::vector<Target>& family) {
    for (const Target& member : family) {
      if (member.known()) Add(member);
    }
  }

  void Add(const Target& declaration) {
    if (!declarations_.insert(analysis_->IdentityOf(declaration)).second || !declaration.name)
      return;
    focus_.insert(NameOfTarget(workspace_, declaration));
    if (analysis_->Has(analysis_->TokenAt(*declaration.name), analysis_->properties().is_class))
      return;
    for (const GeneratedMember& member : GeneratedFrom(*analysis_, *declaration.name)) {
      focus_.emplace(analysis_->solver().terms().Text(member.name));
    }
  }

  void Consider(Site site, Namesakes& namesakes) {
    workspace_.budget().Step();
    const TermId token = analysis_->TermAt(site);
    const PropertyIds& properties = analysis_->properties();
    const Span span = workspace_.ToFile(workspace_.SpanOf(site));
    for (const Identity declaration : declarations_) {
      if (!analysis_->bindings().IsBoundTo(token, declaration)) continue;
      uses_.references.push_back({span, analysis_->ToFile(analysis_->TargetOf(declaration))});
      return;
    }
    if (analysis_->bindings().Of(token) != 0 || !analysis_->bindings().IsReference(token) ||
        analysis_->Has(token, properties.other) || analysis_->Has(token, properties.soft)) {
      return;
    }
    const auto could_mean = [&](Identity declaration) {
      if ((declaration & kLibraryIdentity) != 0) return true;
      const bool is_elsewhere = analysis_->SiteOf(declaration).value_or(site).file != site.file;
      const Terms& terms = analysis_->solver().terms();
      return !terms.SameHead(token, declaration) ||
             (namesakes.CouldMean(token, declaration) &&
              !(is_elsewhere && namesakes.IsLocal(declaration)));
    };
    if (std::ranges::any_of(declarations_, could_mean)) uses_.unknown.push_back(span);
  }

  Workspace& workspace_;
  const Subject& subject_;
  Focus focus_;
  std::unique_ptr<Analysis> analysis_;
  std::set<Identity> declarations_;
  Uses uses_;
};

}  // namespace

Uses FindUses(const Language& language, const Program& program, const Subject& subject,
              Budget& budget, const Progress& progress) {
  Workspace workspace(language, program, budget, progress);
  return UseFinder(workspace, subject).Run();
}

}  // namespace refsynth
