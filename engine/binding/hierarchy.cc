#include "engine/binding/hierarchy.h"

#include "engine/binding/lock_taker.h"
#include "engine/solver/facts.h"

namespace refsynth {

Hierarchy::Hierarchy(const Ledger& ledger, const Analysis& analysis)
    : ledger_(ledger), analysis_(analysis) {
  if (!ledger.is_complete() || analysis.properties().owner == kNoFact) return;
  for (const Ledger::Entry& entry : ledger.declarations()) {
    analysis.workspace().budget().Step();
    if (!entry.has_history()) continue;
    const DeclarationLock& locked = *entry.locked;
    if (!locked.supertypes.empty()) then_.supertypes[locked.id] = locked.supertypes;
    const TermId token = analysis.TokenAt(entry.name);
    if (OwnerNow(token) != locked.owner) moved_.insert(token);
  }
}

std::string Hierarchy::IdOf(Identity declaration) const {
  if (declaration == 0) return "";
  const std::string id = ledger_.IdOf(analysis_.TargetOf(declaration));
  return id.empty() ? "new " + std::to_string(declaration) : id;
}

std::string Hierarchy::IdIn(TermId token, uint32_t property) const {
  return IdOf(analysis_.NameIn(token, property));
}

bool Hierarchy::IsNew(Identity declaration) const {
  const std::optional<Span> name = analysis_.TargetOf(declaration).name;
  return name && ledger_.At(*name) == nullptr && !analysis_.workspace().IsAsleep(name->file);
}

std::string Hierarchy::OwnerThen(const std::string& id) const {
  if (const std::optional<std::string_view> symbol = SymbolIn(id)) {
    const Library* library = analysis_.workspace().program().library.get();
    const std::string owner = library == nullptr ? "" : library->OwnerOf(*symbol);
    return owner.empty() ? "" : LibraryId(owner);
  }
  const auto copies = ledger_.CopiesOf(id);
  return copies.empty() ? "" : copies[0]->locked->owner;
}

std::string Hierarchy::OwnerNow(TermId token) const {
  const std::string owner = IdIn(token, analysis_.properties().owner);
  return owner.empty() ? IdOfHome(analysis_, token) : owner;
}

Hierarchy::Ids Hierarchy::OwnersNow(const std::string& id) const {
  if (SymbolIn(id)) return {OwnerThen(id)};
  Ids owners;
  for (const Ledger::Entry* copy : ledger_.CopiesOf(id)) {
    owners.insert(OwnerNow(analysis_.TokenAt(copy->name)));
  }
  return owners;
}

const Hierarchy::Ids& Hierarchy::AncestorsThen(const std::string& id) {
  return Ancestors(then_, id);
}

const Hierarchy::Ids& Hierarchy::AncestorsNow(const std::string& id) {
  if (now_) return Ancestors(*now_, id);
  Graph& graph = now_.emplace();
  const Workspace& workspace = analysis_.workspace();
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    for (const NodeId name : workspace.syntax(file).names()) {
      const TermId token = analysis_.TermAt({file, name});
      ForEachFact(analysis_.solver().terms(), token, analysis_.properties().supertype,
                  [&](TermId value) {
                    const Identity supertype = analysis_.NameIn(value);
                    if (supertype != 0) graph.supertypes[IdOf(token)].push_back(IdOf(supertype));
                  });
    }
  }
  return Ancestors(graph, id);
}

bool Hierarchy::AreRelated(const std::string& a, const std::string& b) {
  return a == b || AncestorsNow(a).contains(b) || AncestorsNow(b).contains(a) ||
         AncestorsThen(a).contains(b) || AncestorsThen(b).contains(a);
}

const Hierarchy::Ids& Hierarchy::Ancestors(Graph& graph, const std::string& id) const {
  const auto [entry, is_new] = graph.ancestors.try_emplace(id);
  for (std::vector<std::string> pending(is_new ? 1 : 0, id); !pending.empty();) {
    analysis_.workspace().budget().Step();
    const std::string next = std::move(pending.back());
    pending.pop_back();
    const auto above = graph.supertypes.find(next);
    if (!entry->second.insert(next).second || above == graph.supertypes.end()) continue;
    pending.insert(pending.end(), above->second.begin(), above->second.end());
  }
  return entry->second;
}

}  // namespace refsynth
