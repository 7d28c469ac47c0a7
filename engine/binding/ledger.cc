#include "engine/binding/ledger.h"

#include <algorithm>

namespace refsynth {
namespace {

template <typename Item>
void MoveNames(const Revisions& revisions, std::vector<Item>& items) {
  for (Item& item : items) item.name = Forward(revisions, item.name).value_or(Span{});
  std::erase_if(items, [](const Item& item) { return item.name.range().empty(); });
}

}  // namespace

Ledger::Ledger(const Workspace& workspace, Locks locks, bool is_complete)
    : workspace_(workspace), locks_(std::move(locks)), is_complete_(is_complete) {
  for (DeclarationLock& lock : locks_.declarations) {
    workspace.budget().Step();
    if (At(lock.token) != nullptr) continue;
    declarations_.push_back({lock.token, &lock});
    Index(declarations_.size() - 1);
  }
  for (uint32_t index = 0; index < locks_.uses.size(); ++index) {
    workspace.budget().Step();
    const UseLock& lock = locks_.uses[index];
    if (lock.token.range().empty()) continue;
    if (lock.kind == UseLock::Kind::kOverride) {
      AddOverride(lock);
      continue;
    }
    (lock.target.empty() ? unknown_uses_ : uses_)
        .push_back({lock.token, TargetOf(lock.target), &lock, index});
  }
}

void Ledger::AddOverride(const UseLock& lock) {
  if (At(lock.token) == nullptr) {
    implied_declarations_.push_back({lock.token, "override " + std::to_string(overrides_.size())});
    declarations_.push_back({lock.token, &implied_declarations_.back()});
    Index(declarations_.size() - 1);
  }
  overrides_.emplace_back(At(lock.token)->locked->id, lock.target);
}

void Ledger::Index(uint32_t entry) {
  const auto& [name, locked] = declarations_[entry];
  by_place_.try_emplace({name.file, name.end}, entry);
  by_id_[locked->id].push_back(entry);
}

const Ledger::Entry* Ledger::At(Span name) const {
  const auto found = by_place_.find({name.file, name.end});
  return found == by_place_.end() ? nullptr : &declarations_[found->second];
}

absl::InlinedVector<const Ledger::Entry*, 1> Ledger::CopiesOf(std::string_view id) const {
  absl::InlinedVector<const Entry*, 1> copies;
  if (const auto found = by_id_.find(id); found != by_id_.end()) {
    for (const uint32_t entry : found->second) copies.push_back(&declarations_[entry]);
  }
  return copies;
}

Target Ledger::TargetOf(std::string_view id) const {
  if (const auto symbol = SymbolIn(id)) return {.symbol = std::string(*symbol)};
  const auto copies = CopiesOf(id);
  return copies.empty() ? Target{} : Target{copies[0]->name};
}

std::string Ledger::IdOf(const Target& declaration) const {
  if (!declaration.name) return declaration.known() ? LibraryId(declaration.symbol) : "";
  const Entry* entry = At(*declaration.name);
  return entry == nullptr ? "" : entry->locked->id;
}

bool Ledger::IsRenamed(const Entry& entry) const {
  return entry.has_history() && entry.locked->spelling != NameOfTarget(workspace_, {entry.name});
}

void Ledger::Add(Span name, Target target) { Add(UseLock{.token = name}, std::move(target)); }

void Ledger::Add(UseLock lock, Target target) {
  ForEachId(lock, [](std::string& id) { id.clear(); });
  lock.target = IdOf(target);
  const UseLock& added = added_uses_.emplace_back(std::move(lock));
  uses_.push_back({added.token, std::move(target), &added});
}

void Ledger::Move(const Revisions& revisions) {
  if (revisions.empty()) return;
  MoveNames(revisions, uses_);
  for (OpenLock& lock : uses_) {
    if (lock.target.name) lock.target.name = Forward(revisions, *lock.target.name);
  }
  MoveNames(revisions, unknown_uses_);
  MoveNames(revisions, declarations_);
  by_place_.clear();
  by_id_.clear();
  for (uint32_t entry = 0; entry < declarations_.size(); ++entry) Index(entry);
}

std::string LibraryId(std::string_view symbol) {
  return std::string(kLibraryIdPrefix).append(symbol);
}

std::optional<std::string_view> SymbolIn(std::string_view id) {
  if (!id.starts_with(kLibraryIdPrefix)) return std::nullopt;
  return id.substr(kLibraryIdPrefix.size());
}

std::string NameOfTarget(const Workspace& workspace, const Target& target) {
  if (target.name) {
    const std::optional<Site> site = workspace.FindName(*target.name);
    return site ? std::string(workspace.NameAt(*site)) : "";
  }
  const Library* library = workspace.program().library.get();
  if (!target.known()) return "";
  if (library != nullptr) return library->NameOf(target.symbol).value_or("");
  return workspace.language().code.symbols.Find(target.symbol) ? target.symbol : "";
}

}  // namespace refsynth
