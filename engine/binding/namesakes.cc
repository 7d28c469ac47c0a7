#include "engine/binding/namesakes.h"

namespace refsynth {

uint32_t Namesakes::Of(std::string_view name) {
  const Workspace& workspace = analysis_.workspace();
  if (!counts_) {
    counts_.emplace();
    for (uint32_t file = 0; file < workspace.size(); ++file) {
      workspace.budget().Poll();
      const Syntax& syntax = workspace.syntax(file);
      for (const NodeId node : focus_ == nullptr ? syntax.names() : syntax.NamesSpelled(*focus_)) {
        const TermId token = analysis_.TermAt({file, node});
        if (analysis_.IsDeclaration(token) && !IsLocal(token))
          ++(*counts_)[syntax.tree().Text(node)];
      }
    }
  }
  const auto found = counts_->find(name);
  return found == counts_->end() ? 0 : found->second;
}

uint32_t Namesakes::OfCall(TermId token) {
  const Identity site = analysis_.NameIn(token, analysis_.properties().site);
  // A rename adds and deletes nothing.
  if (site == 0 || (site & kLibraryIdentity) != 0 || focus_ != nullptr) return 0;
  return Of(analysis_.solver().terms().Text(site));
}

// One of two that clash may be missing from the graph.
bool Namesakes::IsLocal(TermId declaration) {
  if (!scopes_) scopes_.emplace(analysis_.solver());
  return !scopes_->IsQualifiable(declaration) &&
         !analysis_.Has(declaration, analysis_.properties().duplicate);
}

}  // namespace refsynth
