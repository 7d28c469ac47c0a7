#include "engine/binding/namesakes.h"

#include <algorithm>

#include "engine/binding/generated.h"
#include "engine/solver/facts.h"

namespace refsynth {
namespace {

// What a use may mean to reach a local declaration that has no kind.
constexpr std::string_view kLocalKind = "local";

// A kind is a string, a number, or a tuple of those.
bool AreSameKind(const Terms& terms, TermId a, TermId b) {
  bool same = terms.SameHead(a, b);
  for (uint32_t index = 0; same && index < terms.Arity(a); ++index) {
    same = terms.SameHead(terms.Argument(a, index), terms.Argument(b, index));
  }
  return same;
}

}  // namespace

const std::vector<TermId>& Namesakes::Named(std::string_view name) {
  const Workspace& workspace = analysis_.workspace();
  if (!by_name_) {
    by_name_.emplace();
    for (uint32_t file = 0; file < workspace.size(); ++file) {
      workspace.budget().Poll();
      // Which of its members are solved differs between analyses, and no edit has changed them.
      if (focus_ == nullptr && workspace.IsAsleep(file)) continue;
      const Syntax& syntax = workspace.syntax(file);
      const Tree& tree = syntax.tree();
      for (const NodeId node : focus_ == nullptr ? syntax.names() : syntax.NamesSpelled(*focus_)) {
        const TermId token = analysis_.TermAt({file, node});
        if (analysis_.IsDeclaration(token) && !IsLocal(token))
          (*by_name_)[tree.Text(node)].push_back(token);
      }
      for (const GeneratedMember& member : GeneratedIn(analysis_, file)) {
        const NodeId node = analysis_.SiteOf(member.name).value_or(Site{}).node;
        (*by_name_)[tree.Text(node)].push_back(member.name);
      }
    }
  }
  static const std::vector<TermId> none;
  const auto found = by_name_->find(name);
  return found == by_name_->end() ? none : found->second;
}

uint32_t Namesakes::Of(TermId use) {
  return std::ranges::count_if(Named(analysis_.solver().terms().Text(use)),
                               [&](TermId declaration) { return CouldMean(use, declaration); });
}

bool Namesakes::CouldMean(TermId use, TermId declaration) {
  const Terms& terms = analysis_.solver().terms();
  const PropertyIds& properties = analysis_.properties();
  analysis_.workspace().budget().Step();
  const auto file_of = [&](TermId token) { return analysis_.SiteOf(token).value_or(Site{}).file; };
  if (analysis_.Has(declaration, properties.confined) && file_of(use) != file_of(declaration)) {
    return false;
  }
  const bool has_kind = analysis_.Has(declaration, properties.kind);
  if (!analysis_.Has(use, properties.may_mean) || (!has_kind && !IsLocal(declaration))) return true;
  bool could = false;
  ForEachFact(terms, use, properties.may_mean, [&](TermId meant) {
    if (terms.IsToken(meant)) {
      could |= meant == declaration;
    } else if (!has_kind) {
      could |= terms.IsString(meant) && terms.Text(meant) == kLocalKind;
    } else {
      ForEachFact(terms, declaration, properties.kind,
                  [&](TermId kind) { could |= AreSameKind(terms, meant, kind); });
    }
  });
  return could;
}

uint32_t Namesakes::OfCall(TermId token) {
  const Identity site = analysis_.NameIn(token, analysis_.properties().site);
  // A rename adds and deletes nothing.
  if (site == 0 || (site & kLibraryIdentity) != 0 || focus_ != nullptr) return 0;
  return Named(analysis_.solver().terms().Text(site)).size();
}

// One of two that clash may be missing from the graph.
bool Namesakes::IsLocal(TermId declaration) {
  if (!scopes_) scopes_.emplace(analysis_.solver());
  return !scopes_->IsQualifiable(declaration) &&
         !analysis_.Has(declaration, analysis_.properties().duplicate);
}

}  // namespace refsynth
